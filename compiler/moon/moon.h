/* Moon, the language of `instruction: operand` lines. */
#pragma once

#include "compiler/language.h"
#include "compiler/names.h"

extern const Family moon_family;
extern const Reference moon_reference;

/* A variable that is not made yet has the type that a zeroed register means. */
typedef enum { TYPE_UNMADE, TYPE_INT, TYPE_FLT, TYPE_CHR, TYPE_COUNT } Type;

/* A bit for each Type. */
typedef uint8_t Types;

enum { MADE_TYPES = 1 << TYPE_INT | 1 << TYPE_FLT | 1 << TYPE_CHR };

extern const char *const moon_type_names[TYPE_COUNT];

typedef enum {
    MOON_ADD,
    MOON_SUB,
    MOON_MUL,
    MOON_DIV,
    MOON_MOD,
    MOON_SET,
    MOON_VAR,
    MOON_PRT,
    MOON_JMP,
    MOON_JNE,
    MOON_GTO,
    MOON_FLG,
    MOON_PAS,
    MOON_NLL, /* It is dropped as it is read. */
} MoonCommand;

/* The carry is variable 0. */
enum { CARRY };

typedef struct {
    uint32_t variable; /* NONE for a literal, or for no operand. */
    Types fits;        /* What a literal can be read as. */
    Slice text;
} Operand;

typedef struct {
    MoonCommand command;
    uint32_t row;    /* In instructions.def. */
    Type type;       /* Of `var`. */
    uint32_t target; /* The variable that it writes, or NONE. */
    uint32_t flag;
    Position position;
    Slice text, flag_text;
    Operand operands[2]; /* The ones that it reads. */
} MoonInstruction;

typedef struct {
    VECTOR(MoonInstruction) code;
    Names variables, flags;
    Indexes flag_places; /* By flag: the instruction that counts as its definition, or NONE. */
} MoonProgram;

/* Of a part of the instruction's text. */
static inline Position moon_position_of(const MoonInstruction *instruction, const char *part) {
    Slice before = {instruction->text.bytes, (size_t)(part - instruction->text.bytes)};
    return (Position){instruction->position.line,
                      instruction->position.column + (uint32_t)utf8_count(before)};
}

static inline bool moon_jumps(MoonCommand command) {
    return command >= MOON_JMP && command <= MOON_GTO;
}

void moon_parse(Source *source, MoonProgram *program);
void moon_free(MoonProgram *program);

/* The code point of a chr literal, or -1. */
int32_t moon_character(Slice text);

/* Of the first byte, which is to be a &, and the name after it. */
static inline size_t moon_variable_length(Slice text) {
    size_t length = 1;
    while (length < text.length &&
           (is_letter(text.bytes[length]) || is_digit(text.bytes[length]) || text.bytes[length] == '_'))
        length++;
    return length;
}

/* mistakes.c */
void moon_check_printing(Source *source, const MoonProgram *program);
