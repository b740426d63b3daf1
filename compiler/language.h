/* The table of languages. A front end is one folder that defines a Family, and a row in language.c for each
 * way of writing it. */
#pragma once

#include "common/bytecode/builder.h"
#include "common/numbers/number.h"
#include "compiler/decode.h"

/* The options that only some languages take. */
typedef enum {
#define DIALECT(constant, ...) DIALECT_##constant,
#include "compiler/dialect.def"
#undef DIALECT
    DIALECT_OPTION_COUNT
} DialectOption;

/* No option of a set goes with the one that it is named for. */
enum {
    RIVALS_OF_SEMICOLONS = 1 << DIALECT_SEMICOLON_COMMENTS,
    RIVALS_OF_GOLF = 1 << DIALECT_ARBITRARY_JUMP | 1 << DIALECT_EXACT_FRACTIONS | 1 << DIALECT_ROUND_VALUES |
                     1 << DIALECT_CLASSIC
};

#define EOF_IS_ERROR FAULT_NOT_INTEGER

typedef struct {
    unsigned given;                     /* A bit for each DialectOption. */
    Value values[DIALECT_OPTION_COUNT]; /* The index of a word, or for --eof its integer or EOF_IS_ERROR. */
    uint64_t seed;                      /* For generated text, */
    bool strips;                        /* which is to keep no names. */
} Dialect;

static inline bool dialect_has(const Dialect *dialect, DialectOption option) {
    return dialect->given >> option & 1;
}

static inline unsigned dialect_choice(const Dialect *dialect, DialectOption option, unsigned usual) {
    return dialect_has(dialect, option) ? (unsigned)small_integer(dialect->values[option]) : usual;
}

static inline Rounding dialect_division(const Dialect *dialect, Rounding usual) {
    return (Rounding)dialect_choice(dialect, DIALECT_DIVISION, usual);
}

static inline Value dialect_eof(const Dialect *dialect) {
    return dialect_has(dialect, DIALECT_EOF) ? dialect->values[DIALECT_EOF] : EOF_IS_ERROR;
}

static inline Builder dialect_builder(const Dialect *dialect, Module *module) {
    return builder_open(module, dialect_has(dialect, DIALECT_BYTES));
}

typedef struct Language Language;

/* How a source reads other files. Both return NULL, or what is wrong. */
typedef struct {
    /* Finds the file that `path` means in the file named `from`. Gives it one name, however it was spelt. The
     * source's own is empty. */
    const char *(*find)(void *context, const char *from, const char *path, Buffer *name);
    const char *(*read)(void *context, const char *name, Buffer *bytes);
    void *context;
} Includer;

typedef struct {
    Source source;
    const Language *language;
    Dialect dialect;
    bool is_language_forced; /* Otherwise a #! line may name another. */
    const Includer *include; /* NULL if it can read none. */
    bool watched; /* Tools will show the machine between instructions, so it must look as the language has it.
                   */
} Job;

typedef struct {
    /* Returns whether the source holds any instruction. After an error the module is of no use. */
    bool (*compile)(Job *job, Module *module);
    /* Writes the program in another form of the family, and leaves in the job's dialect the options that the
     * result needs. NULL if there is none. */
    void (*convert)(Job *job, int form, Buffer *out);
    unsigned options; /* A bit for each DialectOption that applies. */
    bool has_no_stack;
    bool is_bytecode; /* The source says exactly what the module holds, so nothing is added or optimised. */
} Family;

/* What help and hovers say of an instruction. The library hands it over as an esovm_instruction. */
typedef struct {
    const char *name, *usage, *spelling, *effect;
    Category category;
} ReferenceRow;

typedef struct {
    const ReferenceRow *rows;
    size_t count;
    const char *legend;
} Reference;

#define STACK_LEGEND "b is the top of the stack and a is beneath it. Operands are popped."

/* As esovm_style. From STYLE_INDENTED on a source is made of words, and before it each character stands
 * alone. */
typedef enum {
    STYLE_LETTERS,
    STYLE_BLANKS,
    STYLE_GRID,
    STYLE_INDENTED,
    STYLE_NUMBERS,
    STYLE_PROSE,
    STYLE_MNEMONICS,
    STYLE_STATEMENTS,
    STYLE_EITHER
} Style;

struct Language {
    const char *name, *label;
    const char *extensions[2];
    const Family *family;
    const Reference *reference;
    Style style;
    int form;
    Contents contents;
    unsigned options;        /* Beyond its family's. */
    const char *comment;     /* What makes a line one. These two may be NULL. */
    const Reference *syntax; /* What a form for writing has besides instructions. */
};

static inline unsigned language_options(const Language *language) {
    return language->family->options | language->options;
}

extern const Language languages[];
extern const size_t language_count;

/* Both give NULL if there is none. Case does not matter. */
const Language *language_named(const char *name);
const Language *language_of_file(const char *path);

/* `to` may be NULL. */
bool language_converts(const Language *from, const Language *to);
