/* What release 2.0 added to the header and ABI. This must compile without a warning, and link, against every
 * later one. */
#include <esovm.h>

#define VALUE(name, value) _Static_assert((name) == (value), #name)
#define FIELD(type, name)                                                                        \
    _Static_assert(offsetof(type, name) == offsetof(struct old_##type, name) &&                  \
                       __builtin_types_compatible_p(__typeof__(((type *)0)->name),               \
                                                    __typeof__(((struct old_##type *)0)->name)), \
                   #name)
#define FUNCTION(result, name, ...) result (*const old_##name)(__VA_ARGS__) = name

VALUE(ESOVM_VERSION_NUMBER >= 20000, 1);
VALUE(ESOVM_STYLE_LETTERS, 0);
VALUE(ESOVM_STYLE_BLANKS, 1);
VALUE(ESOVM_STYLE_GRID, 2);
VALUE(ESOVM_STYLE_INDENTED, 3);
VALUE(ESOVM_STYLE_NUMBERS, 4);
VALUE(ESOVM_STYLE_PROSE, 5);
VALUE(ESOVM_STYLE_MNEMONICS, 6);
VALUE(ESOVM_STYLE_STATEMENTS, 7);
VALUE(ESOVM_STYLE_EITHER, 8);
VALUE(ESOVM_CATEGORY_STACK, 0);
VALUE(ESOVM_CATEGORY_VALUE, 1);
VALUE(ESOVM_CATEGORY_FLOW, 2);
VALUE(ESOVM_CATEGORY_IO, 3);
VALUE(ESOVM_CATEGORY_MEMORY, 4);
VALUE(ESOVM_CATEGORY_MATHS, 5);
VALUE(ESOVM_CATEGORY_QUOTED, 6);
VALUE(ESOVM_CATEGORY_COMMENT, 7);
VALUE(ESOVM_STORED_NUMBER, 0);
VALUE(ESOVM_STORED_TEXT, 1);
VALUE(ESOVM_STORED_INPUT, 2);
VALUE(ESOVM_STORED_ABOUT, 3);

struct old_esovm_option {
    const char *name;
    const char *argument;
    const char *choices;
    const char *help;
    const char *label;
};
FIELD(esovm_option, label);

struct old_esovm_instruction {
    const char *name;
    const char *usage;
    const char *spelling;
    const char *effect;
    esovm_category category;
};
FIELD(esovm_instruction, category);

struct old_esovm_span {
    esovm_role role;
    uint32_t line, column;
    uint32_t end_line, end_column;
    const char *meaning;
    const char *detail;
    int32_t instruction;
    esovm_category category;
    const char *hint;
};
FIELD(esovm_span, category);
FIELD(esovm_span, hint);

struct old_esovm_stored {
    esovm_stored_kind kind;
    const char *bytes;
    size_t length;
};
FIELD(esovm_stored, kind);
FIELD(esovm_stored, bytes);
FIELD(esovm_stored, length);
/* A host passes an array of these. */
VALUE(sizeof(esovm_stored), sizeof(struct old_esovm_stored));

FUNCTION(const char *, esovm_language_label, const char *);
FUNCTION(const char *, esovm_language_family, const char *);
FUNCTION(esovm_style, esovm_language_style, const char *);
FUNCTION(const esovm_instruction *, esovm_language_syntax, const char *, size_t);
FUNCTION(const char *, esovm_language_comment, const char *);
FUNCTION(const char *, esovm_result_language, const esovm_result *);
FUNCTION(esovm_status, esovm_store, const void *, size_t, const esovm_stored *, size_t, size_t,
         esovm_result **);
FUNCTION(const esovm_stored *, esovm_program_stored, const esovm_program *, size_t);

int main(void) {
    return 0;
}
