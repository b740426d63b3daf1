/* libesovm: compiles and runs FFLT, Whitespace, ><>, Fython, Wordy and Moon inside another program.
 *
 *     source --esovm_compile--> bytes --esovm_load--> program --esovm_start--> machine --esovm_run--> output
 *
 * Link with `pkg-config --cflags --libs esovm`. library.md in the manual is the guide.
 *
 * Threads: results and programs never change, so any threads may share them. A machine is for one thread at a
 * time, but for esovm_stop. Nothing else is shared. A thread that calls the library needs ESOVM_STACK_SIZE.
 *
 * Memory: the library copies what it is given. Each `memory_limit` is in bytes, and 0 means 2 GiB. A call
 * that cannot make its object leaves NULL in its place, and each of the three functions that free accepts
 * NULL.
 *
 * A later release may add functions, options, and fields at the end of esovm_diagnostic, esovm_span,
 * esovm_symbol, esovm_option and esovm_instruction. It may reword a message or a meaning, and count work a
 * little differently. It changes nothing else here. */
#ifndef ESOVM_H
#define ESOVM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* The release that this header is from. The build takes every command's and package's version from here. */
#define ESOVM_VERSION_MAJOR 2
#define ESOVM_VERSION_MINOR 0
#define ESOVM_VERSION_PATCH 0

/* Such as 20000 for 2.0.0, for use in #if. CHANGELOG.md says what each release added. */
#define ESOVM_VERSION_NUMBER (ESOVM_VERSION_MAJOR * 10000 + ESOVM_VERSION_MINOR * 100 + ESOVM_VERSION_PATCH)

/* Such as "2.0.0". */
#define ESOVM_VERSION ESOVM_DOTTED_(ESOVM_VERSION_MAJOR, ESOVM_VERSION_MINOR, ESOVM_VERSION_PATCH)
#define ESOVM_DOTTED_(major, minor, patch) \
    ESOVM_QUOTED_(major) "." ESOVM_QUOTED_(minor) "." ESOVM_QUOTED_(patch)
#define ESOVM_QUOTED_(number) #number

/* The bytes of stack that a call may need. GMP keeps its temporaries there: a division of numbers
 * of some 80,000 digits was measured at 210 KiB. Threads have less than this by default with musl, so there
 * use pthread_attr_setstacksize. */
#define ESOVM_STACK_SIZE ((size_t)384 * 1024)

/* The first four are the commands' exit statuses. */
typedef enum esovm_status {
    ESOVM_OK = 0,            /* From a run or a step: the program has ended. */
    ESOVM_PROGRAM_ERROR = 1, /* The program is at fault, at compile time or at run time. */
    ESOVM_INVALID = 2,       /* A bad argument, option or bytecode, or a call at the wrong time. */
    ESOVM_NO_MEMORY = 3,     /* The limit was reached, or the system would give no more. */
    ESOVM_IO_ERROR = 4,      /* The host's reader or writer failed. */

    /* A machine can go on after these four. */
    ESOVM_PAUSED = 5,      /* The budget is spent, or the step is done. */
    ESOVM_NEEDS_INPUT = 6, /* It stands before an instruction that reads more than has come. */
    ESOVM_STOPPED = 7,     /* By esovm_stop. */
    ESOVM_BREAKPOINT = 8   /* It stands before an instruction that has one. */
} esovm_status;

typedef enum esovm_severity { ESOVM_ERROR = 0, ESOVM_WARNING = 1, ESOVM_NOTE = 2 } esovm_severity;

/* Only the library makes these. Each lasts as long as the result or machine that it came from. */
typedef struct esovm_diagnostic {
    esovm_severity severity;
    uint32_t line, column; /* From 1, the column in characters. Both are 0 if it has no place. */
    uint32_t length; /* Of the word or character there, in characters; 0 at run time or if there is none. */
    const char *message;     /* It may quote the source or the input, control characters and all. */
    const char *replacement; /* The spelling that it suggests for those characters, or NULL. */
} esovm_diagnostic;

/* The ESOVM_VERSION of the library that is running, which may be later than the header's. */
const char *esovm_version(void);

/* --- Compiling. A host that calls none of these links no parser. --- */

/* The names that esovm_compile takes, from 0, and then NULL. Each way of writing a language has
 * its own, such as "whitespace" and "whitespace-asm". */
const char *esovm_language(size_t index);

/* Its name for a reader, such as "Whitespace assembly". */
const char *esovm_language_label(const char *language);

/* The first language of its family, such as "fflt". Those of one family convert to one another. */
const char *esovm_language_family(const char *language);

/* What a source is made of, which tells an editor how to treat it. */
typedef enum esovm_style {
    ESOVM_STYLE_LETTERS = 0,
    ESOVM_STYLE_BLANKS = 1,   /* Every space, tab and line feed is code. */
    ESOVM_STYLE_GRID = 2,     /* Each character is a cell. */
    ESOVM_STYLE_INDENTED = 3, /* The shape of the lines is the code. */
    ESOVM_STYLE_NUMBERS = 4,
    ESOVM_STYLE_PROSE = 5,
    ESOVM_STYLE_MNEMONICS = 6,  /* Instructions by their names. */
    ESOVM_STYLE_STATEMENTS = 7, /* The same, one to a line, among lines of prose. */
    ESOVM_STYLE_EITHER = 8      /* Prose or mnemonics, as the text shows. Nothing converts to it. */
} esovm_style;

esovm_style esovm_language_style(const char *language);

/* A language's extensions, such as ".ws", from 0, and then NULL. It may have none. */
const char *esovm_language_extension(const char *language, size_t index);

/* Only the library makes these. */
typedef struct esovm_option {
    const char *name;     /* Such as "--division". */
    const char *argument; /* What the manual calls its value, such as "HOW", or NULL for a switch. */
    const char *choices;  /* Such as "trunc floor euclid", or NULL if the value is not one of a few words. */
    const char *help;     /* What it does, in a few words. */
    const char *label;    /* For a form, such as "At end of input". */
} esovm_option;

/* The options of esovm_compile that change what a program in the language means, from 0, and then
 * NULL. */
const esovm_option *esovm_language_option(const char *language, size_t index);

/* What kind of work a part of a program does, to colour it by. */
typedef enum esovm_category {
    ESOVM_CATEGORY_STACK = 0,
    ESOVM_CATEGORY_VALUE = 1,
    ESOVM_CATEGORY_FLOW = 2,
    ESOVM_CATEGORY_IO = 3,
    ESOVM_CATEGORY_MEMORY = 4,
    ESOVM_CATEGORY_MATHS = 5,
    ESOVM_CATEGORY_QUOTED = 6,
    ESOVM_CATEGORY_COMMENT = 7
} esovm_category;

/* Only the library makes these. */
typedef struct esovm_instruction {
    const char *name;     /* Such as "jz". */
    const char *usage;    /* The name with its operands, such as "jz l". */
    const char *spelling; /* As the language writes it, such as "LTS l", or "" if that is the usage. */
    const char *effect;   /* A sentence or two. */
    esovm_category category;
} esovm_instruction;

/* A language's instructions from 0, and then NULL. "asm" has none. */
const esovm_instruction *esovm_language_instruction(const char *language, size_t index);

/* Likewise what else can be written in an assembly or in pseudo-code, such as labels and macros. The name is
 * "" unless it is a keyword. */
const esovm_instruction *esovm_language_syntax(const char *language, size_t index);

/* A few sentences on how to read those, such as what a and b stand for. NULL if it has none. */
const char *esovm_language_legend(const char *language);

/* What makes a line a comment, such as "#", or NULL. */
const char *esovm_language_comment(const char *language);

typedef struct esovm_result esovm_result;

/* Compiles or converts a source, in any encoding that esoc reads. `language` is a name that `esoc --lang`
 * takes. `options` is NULL, or a list that ends in NULL, each spelt as for esoc and in one string:
 *
 *     --division=HOW  --eof=N  --slide=HOW  --format=KIND  --bytes             for some languages
 *     --semicolons  --semicolon-comments                                       for Whitespace assembly
 *     --arbitrary-jump  --exact-fractions  --round-values  --classic  --golf   for ><>
 *     -O0  -g  --strip
 *     --emit=FORM     ebc (the default), asm, explain, text (as UTF-8), or a language to convert to
 *     --no-listing    with explain, only the spans and symbols, which is several times as quick
 *     --seed=N        varies the text that a conversion makes up
 *     --name=NAME     the file name that the bytecode records, in place of "<code>"
 *
 * The options in a source's #! line hold too, unless these beat them. Its --lang may choose another form of
 * the language, but no other language, except under --emit=text.
 *
 * It reads no file, so an `include` is an error: see the next function. Returns OK, PROGRAM_ERROR or INVALID,
 * each with a result, or NO_MEMORY with none. */
esovm_status esovm_compile(const char *language, const void *source, size_t length,
                           const char *const *options, size_t memory_limit, esovm_result **result);

/* What an includer gives. It need last only until the includer is next called, or the compilation ends. */
typedef struct esovm_file {
    const char *name; /* The same whenever it is the same file, and "" for the source itself. */
    const void *bytes;
    size_t length;
} esovm_file;

/* Finds what `path` means in the file named `from`. Returns NULL, or a few words on why it cannot. The path
 * is the source's own text, so it is for the includer to refuse what a source should not read. */
typedef const char *esovm_includer(void *user, const char *from, const char *path, esovm_file *file);

/* The same, with `include`. The lines of an included file are numbered on from the text before it,
 * in all that the library gives and takes: diagnostics, spans, symbols, positions and breakpoints. */
esovm_status esovm_compile_including(const char *language, const void *source, size_t length,
                                     const char *const *options, size_t memory_limit,
                                     esovm_includer *includer, void *user, esovm_result **result);

/* The names of the included files in order, from 0, and then NULL. It stores the number that the
 * file's first line has. */
const char *esovm_result_file(const esovm_result *result, size_t index, uint32_t *first_line);

/* The .ebc file or the text, followed by a NUL that is not counted. Empty unless the status was OK. */
const char *esovm_result_bytes(const esovm_result *result, size_t *length);

/* The language that the source was read as, which its #! line may have chosen. NULL if it was not read. */
const char *esovm_result_language(const esovm_result *result);

/* The errors, warnings and notes in order, from 0, and then NULL. At most ten errors and ten warnings are
 * kept. */
const esovm_diagnostic *esovm_result_diagnostic(const esovm_result *result, size_t index);

typedef enum esovm_role {
    ESOVM_INSTRUCTION = 0,
    ESOVM_OPERAND = 1, /* Part of the instruction before it, such as a digit in Fython. */
    ESOVM_LABEL = 2,
    ESOVM_COMMENT = 3 /* It does nothing. Its meaning is "" unless it looks like code. */
} esovm_role;

/* A part of the source, and what it means. Only the library makes these. */
typedef struct esovm_span {
    esovm_role role;
    uint32_t line, column; /* As in a diagnostic. An instruction's are what esovm_position gives for it. */
    uint32_t end_line, end_column; /* Just past its last character. */
    const char *meaning;           /* Such as "push 72". */
    const char *detail;            /* How that comes about, such as a sentence's word lengths, or "". */
    int32_t instruction;           /* Its index for esovm_language_instruction, or -1. */
    esovm_category category;
    const char *hint; /* What is worth showing beside it in an editor, or "". */
} esovm_span;

/* With --emit=explain, the spans in order from 0, and then NULL. They never overlap. A source with errors has
 * spans for what could be read. */
const esovm_span *esovm_result_span(const esovm_result *result, size_t index);

typedef enum esovm_symbol_kind {
    ESOVM_SYMBOL_LABEL = 0,
    ESOVM_SYMBOL_MACRO = 1,
    ESOVM_SYMBOL_VARIABLE = 2
} esovm_symbol_kind;

/* One mention of a label, a macro or a variable. Only the library makes these. */
typedef struct esovm_symbol {
    esovm_symbol_kind kind;
    uint32_t line, column, end_line, end_column; /* As in a span. */
    uint32_t identity; /* Mentions of one kind and identity are of the same thing. Two local labels may share
                          a name. */
    int defines;       /* Not 0 where it is defined. A variable may be in several places. */
    const char *name;
} esovm_symbol;

/* With --emit=explain, the symbols from 0, and then NULL, even if the source has errors. One that
 * is written in a macro is listed for each call. */
const esovm_symbol *esovm_result_symbol(const esovm_result *result, size_t index);

void esovm_result_free(esovm_result *result);

/* What an .ebc file can carry for its runs, as esoc's -v, -s, --input and --about store it. */
typedef enum esovm_stored_kind {
    ESOVM_STORED_NUMBER = 0, /* For the initial stack, in decimal. */
    ESOVM_STORED_TEXT = 1,   /* For the initial stack, a character at a time. */
    ESOVM_STORED_INPUT = 2,  /* The whole input. There is at most one of this, and of the next. */
    ESOVM_STORED_ABOUT = 3   /* A description. */
} esovm_stored_kind;

typedef struct esovm_stored {
    esovm_stored_kind kind;
    const char *bytes;
    size_t length;
} esovm_stored;

/* Makes a copy of an .ebc file that stores these values and no others. Returns OK or INVALID, each with a
 * result, or NO_MEMORY with none. */
esovm_status esovm_store(const void *bytes, size_t length, const esovm_stored *values, size_t count,
                         size_t memory_limit, esovm_result **result);

/* --- Loading --- */

typedef struct esovm_program esovm_program;

/* Reads and verifies an .ebc file, which may come from anyone. Returns OK, INVALID or NO_MEMORY. On failure
 * it writes the reason to `problem`, cut to `problem_size` bytes with its NUL. That may be NULL, with the
 * size 0. */
esovm_status esovm_load(const void *bytes, size_t length, size_t memory_limit, esovm_program **program,
                        char *problem, size_t problem_size);

/* The values that it stores, from 0, and then NULL. Each is followed by a NUL that is not counted. */
const esovm_stored *esovm_program_stored(const esovm_program *program, size_t index);

/* Machines that were started from it go on working. */
void esovm_program_free(esovm_program *program);

/* --- Running --- */

typedef struct esovm_machine esovm_machine;

/* Makes a machine that stands at the start of the program. The same seed gives the same random choices. The
 * limit covers all that the machine holds, with input that is not yet read and output that is not yet taken;
 * even a small program that loops needs about 500 KiB. Returns OK or NO_MEMORY.
 *
 * It has the stack and the input that the program stores, unless the host gives its own before the first run.
 * A push replaces the stack, and esovm_give_input or a reader replaces the input. An empty text will do for
 * either. */
esovm_status esovm_start(esovm_program *program, uint64_t seed, size_t memory_limit, esovm_machine **machine);

void esovm_machine_free(esovm_machine *machine);

/* Push on the initial stack as esovm's -v and -s do: a decimal number of any size, or each character of UTF-8
 * text. They return INVALID once the machine has run, or for a number that the program's language does not
 * have. After NO_MEMORY from these or from esovm_give_input, the machine has ended with that status. */
esovm_status esovm_push_number(esovm_machine *machine, const char *number);
esovm_status esovm_push_text(esovm_machine *machine, const char *text, size_t length);

/* Adds to the input; INVALID once that has been ended. Until it is ended, a program that reads past it waits,
 * so end it even if it is empty. */
esovm_status esovm_give_input(esovm_machine *machine, const void *bytes, size_t length);
void esovm_end_input(esovm_machine *machine);

/* The output since the last call, followed by a NUL that is not counted. It lasts until the machine next runs
 * or steps, or this is called again. A character is never split between two calls. `length` may be NULL. */
const char *esovm_take_output(esovm_machine *machine, size_t *length);

/* Callbacks can take the place of those buffers, and NULL brings a buffer back. A callback must return, and
 * not throw or jump. It may use other machines, but its own only to call esovm_stop.
 *
 * A reader is asked when all that was given has been read. It returns how many bytes it stored, or one of
 * these. */
enum { ESOVM_READ_END = 0, ESOVM_READ_LATER = -1, ESOVM_READ_FAILED = -2 };
typedef ptrdiff_t esovm_reader(void *user, char *bytes, size_t capacity);
void esovm_set_reader(esovm_machine *machine, esovm_reader *reader, void *user);

/* A writer gets the output in pieces: all of it before a reader is asked, and before a run or a step returns.
 * It returns 0, or anything else to end the run with IO_ERROR, which is how to limit the output. */
typedef int esovm_writer(void *user, const char *bytes, size_t length);
void esovm_set_writer(esovm_machine *machine, esovm_writer *writer, void *user);

#define ESOVM_NO_BUDGET UINT64_MAX

/* Runs until the program ends, or has done `budget` more work. A unit of work is one bytecode instruction,
 * and whatever is slow counts for more, so that work bounds the time. library.md has the figures. The machine
 * pauses at the first convenient place at or past its budget, which is the same place whenever the same calls
 * are made with the same input. However a run is cut up, it gives the same output and the same end. Once a
 * machine has ended, this returns that status again.
 *
 * A long operation, such as a product of huge numbers, is paid for before it starts. If the rest of the
 * budget does not cover it, all of that goes towards it, and the machine pauses before it. So one large
 * budget never starts what it cannot pay for, and many small ones get past it in the end. */
esovm_status esovm_run(esovm_machine *machine, uint64_t budget);

/* Runs one instruction of the source, and returns as esovm_run does. Compile with -O0, or the optimiser will
 * have merged some. A ><> machine stops on spaces and arrows too, if it was stepped before it was first run.
 */
esovm_status esovm_step(esovm_machine *machine);

/* Makes the present run or step, or else the next, return STOPPED. It is safe on any thread, and in a signal
 * handler. The machine notices in about 0.1 s under a memory limit of 64 MiB, but one operation on huge
 * numbers is not broken off. */
void esovm_stop(esovm_machine *machine);

/* The work done so far. After an error it may leave out the last 1,200 instructions.
 *
 * The total at the end does not depend on the budgets, unless memory runs short or one read skips a megabyte
 * from a reader. Nor does a wait for input or a step change the count of instructions, except that stepping
 * ><> counts spaces and arrows. But those two do change which code is translated. Translated code avoids some
 * slow operations on big numbers, doubles and large heaps, so the total can differ by as much as was charged
 * for those. */
uint64_t esovm_work(const esovm_machine *machine);

/* The bytes that count against the machine's limit: now, and the most so far. */
size_t esovm_memory(const esovm_machine *machine);
size_t esovm_peak_memory(const esovm_machine *machine);

/* The run's warnings from 0, then the error that ended it if there is one, and then NULL. */
const esovm_diagnostic *esovm_machine_diagnostic(const esovm_machine *machine, size_t index);

/* --- Looking inside --- */

/* Where the next instruction is, or the one that failed, as in a diagnostic. */
void esovm_position(const esovm_machine *machine, uint32_t *line, uint32_t *column);

/* As in a diagnostic, but column 0 stands for the whole line. */
typedef struct esovm_place {
    uint32_t line, column;
} esovm_place;

/* Replaces the machine's breakpoints. A run or a step that comes to one returns BREAKPOINT, and
 * the next goes on from there. A line's breakpoint stops on coming to the line, or round it again. Code that
 * holds none runs at its usual speed.
 *
 * A place that has no instruction, such as a label's line, is moved to the next that has, and is changed in
 * `places` to say so. Its line becomes 0 if none follows. Compile with -O0, or the optimiser will have merged
 * some instructions away. For ><>, call this before the first run, even with no places, or spaces and arrows
 * cannot be stopped at.
 *
 * Returns OK, NO_MEMORY, after which the machine has ended, or INVALID if it had ended already. */
esovm_status esovm_set_breakpoints(esovm_machine *machine, esovm_place *places, size_t count);

/* How many calls have not returned. */
size_t esovm_call_depth(const esovm_machine *machine);

/* What esovm_inspect lists. Numbers are written in full, as the program would print them. */
typedef enum esovm_part {
    /* Each value, top first. Its place is the number of its stack: "0", or in ><> "1" for the one below, and
       so on. */
    ESOVM_STACKS = 0,
    /* For ><>, one item for each stack, in the same order: its register, or "" if that is empty. */
    ESOVM_REGISTERS = 1,
    /* Each variable by name, or a flag as "1" or "0". While a machine has only been stepped, those not yet
     * set are left out. esovm_run does not track which type a Moon variable had last: until it is next set by
     * a step, one with several is listed once for each, as "NAME (number)", "NAME (character)" or "NAME
     * (float)". A variable in the heap is always listed, and an array is one item, such as "[1 2 (98 more)]".
     */
    ESOVM_VARIABLES = 2,
    /* Each cell that does not hold 0, from the lowest address. */
    ESOVM_HEAP = 3,
    /* Each cell that does not hold 0, row by row. Its place is "X,Y". */
    ESOVM_CODEBOX = 4,
    /* Each call that has not returned, innermost first. Its place is "LINE:COLUMN". Its value is
     * such as "call again" if the program was compiled with -g, and otherwise "". */
    ESOVM_CALLS = 5
} esovm_part;

/* The texts last until it returns. It returns 0 to go on, or anything else to end the list. */
typedef int esovm_visitor(void *user, const char *place, const char *value);

/* Returns OK, or NO_MEMORY, which does the machine no harm. A listing may take as much memory again as the
 * machine's limit. After an error in the program, it lists the state as it was before the failed instruction.
 * It returns INVALID if the state is not whole: after NO_MEMORY, after a run's IO_ERROR, and after three
 * errors in a hot loop: an address or a bound for `random` that is no integer, and an `n` under --golf that
 * is too large for a double. */
esovm_status esovm_inspect(esovm_machine *machine, esovm_part part, esovm_visitor *visitor, void *user);

/* The same, but a longer number is cut to `most_digits`, as in "31415... (1000000 digits)". A
 * stack's values and a number's digits are worked out only as far as they are listed, so the start of a huge
 * one is quick. */
esovm_status esovm_inspect_briefly(esovm_machine *machine, esovm_part part, size_t most_digits,
                                   esovm_visitor *visitor, void *user);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
