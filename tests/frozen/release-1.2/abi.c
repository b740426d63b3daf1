/* The header and ABI of release 1.2. This must compile without a warning, and link, against every later one.
 */
#include <esovm.h>

#define VALUE(name, value) _Static_assert((name) == (value), #name)
#define FIELD(type, name)                                                                        \
    _Static_assert(offsetof(type, name) == offsetof(struct old_##type, name) &&                  \
                       __builtin_types_compatible_p(__typeof__(((type *)0)->name),               \
                                                    __typeof__(((struct old_##type *)0)->name)), \
                   #name)
#define FUNCTION(result, name, ...) result (*const old_##name)(__VA_ARGS__) = name

VALUE(ESOVM_VERSION_MAJOR, 1);
VALUE(ESOVM_VERSION_NUMBER >= 10200, 1);
VALUE(sizeof ESOVM_VERSION > 5, 1);
VALUE(ESOVM_STACK_SIZE <= (size_t)384 * 1024, 1);
VALUE(ESOVM_NO_BUDGET, UINT64_MAX);
VALUE(ESOVM_OK, 0);
VALUE(ESOVM_PROGRAM_ERROR, 1);
VALUE(ESOVM_INVALID, 2);
VALUE(ESOVM_NO_MEMORY, 3);
VALUE(ESOVM_IO_ERROR, 4);
VALUE(ESOVM_PAUSED, 5);
VALUE(ESOVM_NEEDS_INPUT, 6);
VALUE(ESOVM_STOPPED, 7);
VALUE(ESOVM_BREAKPOINT, 8);
VALUE(ESOVM_ERROR, 0);
VALUE(ESOVM_WARNING, 1);
VALUE(ESOVM_NOTE, 2);
VALUE(ESOVM_INSTRUCTION, 0);
VALUE(ESOVM_OPERAND, 1);
VALUE(ESOVM_LABEL, 2);
VALUE(ESOVM_COMMENT, 3);
VALUE(ESOVM_SYMBOL_LABEL, 0);
VALUE(ESOVM_SYMBOL_MACRO, 1);
VALUE(ESOVM_SYMBOL_VARIABLE, 2);
VALUE(ESOVM_READ_END, 0);
VALUE(ESOVM_READ_LATER, -1);
VALUE(ESOVM_READ_FAILED, -2);
VALUE(ESOVM_STACKS, 0);
VALUE(ESOVM_REGISTERS, 1);
VALUE(ESOVM_VARIABLES, 2);
VALUE(ESOVM_HEAP, 3);
VALUE(ESOVM_CODEBOX, 4);
VALUE(ESOVM_CALLS, 5);

struct old_esovm_diagnostic {
    esovm_severity severity;
    uint32_t line, column;
    uint32_t length;
    const char *message;
    const char *replacement;
};
FIELD(esovm_diagnostic, severity);
FIELD(esovm_diagnostic, line);
FIELD(esovm_diagnostic, column);
FIELD(esovm_diagnostic, length);
FIELD(esovm_diagnostic, message);
FIELD(esovm_diagnostic, replacement);

struct old_esovm_option {
    const char *name;
    const char *argument;
    const char *choices;
    const char *help;
};
FIELD(esovm_option, name);
FIELD(esovm_option, argument);
FIELD(esovm_option, choices);
FIELD(esovm_option, help);

struct old_esovm_instruction {
    const char *name;
    const char *usage;
    const char *spelling;
    const char *effect;
};
FIELD(esovm_instruction, name);
FIELD(esovm_instruction, usage);
FIELD(esovm_instruction, spelling);
FIELD(esovm_instruction, effect);

struct old_esovm_file {
    const char *name;
    const void *bytes;
    size_t length;
};
FIELD(esovm_file, name);
FIELD(esovm_file, bytes);
FIELD(esovm_file, length);

struct old_esovm_span {
    esovm_role role;
    uint32_t line, column;
    uint32_t end_line, end_column;
    const char *meaning;
    const char *detail;
    int32_t instruction;
};
FIELD(esovm_span, role);
FIELD(esovm_span, line);
FIELD(esovm_span, column);
FIELD(esovm_span, end_line);
FIELD(esovm_span, end_column);
FIELD(esovm_span, meaning);
FIELD(esovm_span, detail);
FIELD(esovm_span, instruction);

struct old_esovm_symbol {
    esovm_symbol_kind kind;
    uint32_t line, column, end_line, end_column;
    uint32_t identity;
    int defines;
    const char *name;
};
FIELD(esovm_symbol, kind);
FIELD(esovm_symbol, line);
FIELD(esovm_symbol, column);
FIELD(esovm_symbol, end_line);
FIELD(esovm_symbol, end_column);
FIELD(esovm_symbol, identity);
FIELD(esovm_symbol, defines);
FIELD(esovm_symbol, name);

struct old_esovm_place {
    uint32_t line, column;
};
FIELD(esovm_place, line);
FIELD(esovm_place, column);

/* Hosts make these two, so they cannot grow. */
VALUE(sizeof(esovm_file), sizeof(struct old_esovm_file));
VALUE(sizeof(esovm_place), sizeof(struct old_esovm_place));

FUNCTION(const char *, esovm_version, void);
FUNCTION(const char *, esovm_language, size_t);
FUNCTION(const char *, esovm_language_extension, const char *, size_t);
FUNCTION(const esovm_option *, esovm_language_option, const char *, size_t);
FUNCTION(const esovm_instruction *, esovm_language_instruction, const char *, size_t);
FUNCTION(const char *, esovm_language_legend, const char *);
FUNCTION(esovm_status, esovm_compile, const char *, const void *, size_t, const char *const *, size_t,
         esovm_result **);
typedef const char *esovm_includer(void *, const char *, const char *, esovm_file *);
FUNCTION(esovm_status, esovm_compile_including, const char *, const void *, size_t, const char *const *,
         size_t, esovm_includer *, void *, esovm_result **);
FUNCTION(const char *, esovm_result_file, const esovm_result *, size_t, uint32_t *);
FUNCTION(const char *, esovm_result_bytes, const esovm_result *, size_t *);
FUNCTION(const esovm_diagnostic *, esovm_result_diagnostic, const esovm_result *, size_t);
FUNCTION(const esovm_span *, esovm_result_span, const esovm_result *, size_t);
FUNCTION(const esovm_symbol *, esovm_result_symbol, const esovm_result *, size_t);
FUNCTION(void, esovm_result_free, esovm_result *);
FUNCTION(esovm_status, esovm_load, const void *, size_t, size_t, esovm_program **, char *, size_t);
FUNCTION(void, esovm_program_free, esovm_program *);
FUNCTION(esovm_status, esovm_start, esovm_program *, uint64_t, size_t, esovm_machine **);
FUNCTION(void, esovm_machine_free, esovm_machine *);
FUNCTION(esovm_status, esovm_push_number, esovm_machine *, const char *);
FUNCTION(esovm_status, esovm_push_text, esovm_machine *, const char *, size_t);
FUNCTION(esovm_status, esovm_give_input, esovm_machine *, const void *, size_t);
FUNCTION(void, esovm_end_input, esovm_machine *);
FUNCTION(const char *, esovm_take_output, esovm_machine *, size_t *);
typedef ptrdiff_t esovm_reader(void *, char *, size_t);
FUNCTION(void, esovm_set_reader, esovm_machine *, esovm_reader *, void *);
typedef int esovm_writer(void *, const char *, size_t);
FUNCTION(void, esovm_set_writer, esovm_machine *, esovm_writer *, void *);
FUNCTION(esovm_status, esovm_run, esovm_machine *, uint64_t);
FUNCTION(esovm_status, esovm_step, esovm_machine *);
FUNCTION(void, esovm_stop, esovm_machine *);
FUNCTION(uint64_t, esovm_work, const esovm_machine *);
FUNCTION(size_t, esovm_memory, const esovm_machine *);
FUNCTION(size_t, esovm_peak_memory, const esovm_machine *);
FUNCTION(const esovm_diagnostic *, esovm_machine_diagnostic, const esovm_machine *, size_t);
FUNCTION(void, esovm_position, const esovm_machine *, uint32_t *, uint32_t *);
FUNCTION(esovm_status, esovm_set_breakpoints, esovm_machine *, esovm_place *, size_t);
FUNCTION(size_t, esovm_call_depth, const esovm_machine *);
typedef int esovm_visitor(void *, const char *, const char *);
FUNCTION(esovm_status, esovm_inspect, esovm_machine *, esovm_part, esovm_visitor *, void *);
FUNCTION(esovm_status, esovm_inspect_briefly, esovm_machine *, esovm_part, size_t, esovm_visitor *, void *);

int main(void) {
    return 0;
}
