/* FFLT and Whitespace, which spells F, L and T as space, tab and line feed. */
#pragma once

#include "compiler/language.h"
#include "compiler/names.h"

/* All but the first have Whitespace's rules. */
enum { FORM_FFLT, FORM_WHITESPACE, FORM_LETTERS, FORM_ASSEMBLY };

extern const Family fflt_family;
extern const Reference fflt_reference, whitespace_reference, whitespace_assembly_syntax;

typedef enum {
#define INSTRUCTION(constant, ...) FFLT_##constant,
#include "compiler/fflt/instructions.def"
#undef INSTRUCTION
    FFLT_INVALID, /* Parsing stopped here. */
} FfltCommand;

extern const char *const fflt_spellings[FFLT_INVALID];

static inline bool fflt_has_number(FfltCommand command) {
    return command < FFLT_MARK;
}

static inline bool fflt_has_label(FfltCommand command) {
    return command >= FFLT_MARK && command < FFLT_RETURN;
}

static inline bool fflt_goes_on(FfltCommand command) {
    return command != FFLT_JUMP && command != FFLT_RETURN && command != FFLT_END && command != FFLT_INVALID;
}

typedef struct {
    FfltCommand command;
    uint32_t label; /* For a number, its index among the odd ones, or NONE. */
    Position position;
    Value number;
} FfltInstruction;

/* The number of a push whose variable has no address yet. Its `label` is then the variable's index. */
#define UNPLACED FAULT_NOT_INTEGER

/* A statement of a macro's body, where a breakpoint can stop. */
typedef struct {
    uint32_t before; /* The instruction that comes next. */
    Position written, called;
} MacroPlace;

typedef VECTOR(MacroPlace) MacroPlaces;

typedef struct {
    VECTOR(FfltInstruction) code;
    MacroPlaces places; /* These two are kept only for the tools. */
    VECTOR(Position) macro_ends;
    Names labels;      /* Spelt in F and L, in their own case. */
    Indexes marks;     /* By label: the instruction that counts as its definition, or NONE. */
    Names odd_numbers; /* The tokens of those that are not a sign and the fewest digits, one at least. */
    Names variable_names;
    VECTOR(CellName) variables; /* By name. */
    Buffer tail;                /* The tokens from FFLT_INVALID on. */
    Buffer problem;             /* What is wrong at FFLT_INVALID. */
    bool invalid_is_reachable;
    bool lacks_end; /* It is assembly, whose author may have left `end` out. */
} FfltProgram;

static inline bool fflt_share_rules(int form, int other) {
    return (form == FORM_FFLT) == (other == FORM_FFLT);
}

static inline Rounding fflt_usual_division(int form) {
    return form == FORM_FFLT ? ROUND_TRUNCATE : ROUND_FLOOR;
}

/* Whether a slide by a negative number, or by too many, does what it can. Otherwise it is an error. */
static inline bool fflt_clamps(const Dialect *dialect, int form) {
    return dialect_choice(dialect, DIALECT_SLIDE, form != FORM_FFLT);
}

/* Warns of text that is likely not the program that its author sees. */
void fflt_check_text(Job *job);

void fflt_parse(Job *job, FfltProgram *program);
void fflt_free(FfltProgram *program);

/* program.c, for the readers of every form. The first two take tokens, and the last adds to the code. */
uint32_t fflt_intern_label(FfltProgram *program, Slice tokens);
void fflt_set_number(FfltProgram *program, FfltInstruction *instruction, Slice tokens);
void fflt_append(Job *job, FfltProgram *program, FfltInstruction instruction);

/* Whether control may pass the last instruction so far. Any label may be jumped to. */
bool fflt_can_run_off(const FfltProgram *program);

/* tokens.c. The text is the source's program, or a copy of it with other letters. */
void fflt_read_tokens(Job *job, FfltProgram *program, Slice text);

/* Whether the tokens, in F, L and T, start with no whole instruction. If so, they are the program's tail. */
bool fflt_take_tail(Job *job, FfltProgram *program, Slice tokens, Position position);

/* notation/: the program's text with F, L or T at the first byte of each token, TOKEN_CONTINUES at its other
 * bytes, and spaces for all else. */
enum { TOKEN_CONTINUES = '+' };
void fflt_read_notation(Source *source, Buffer *tokens);

/* Whether the text is a program in such names as [Tab], or such pictures as →. */
bool fflt_is_named_or_drawn(Slice text);

void fflt_assemble(Job *job, FfltProgram *program);

/* Appends tokens as a message shows them: F and L, S and T, or [Space] and [Tab]. */
void fflt_describe(Buffer *out, Slice tokens, int form);

/* spelling.c: instructions as assembly writes them. */
extern const char *const fflt_mnemonics[FFLT_INVALID];

enum { LONGEST_LABEL_NAME = 255 };

static inline bool is_name_character(int character) {
    return is_letter(character) || is_digit(character) || character == '_' || character == '.' ||
           character == '$';
}

typedef enum {
    LABEL_PLAIN,   /* A name or a decimal number if it can be. */
    LABEL_SPELT,   /* In quotes or in bits, which may be undefined or defined twice. */
    LABEL_LETTERS, /* As FFLT has it, unless it is text. */
} LabelStyle;

static inline LabelStyle fflt_label_style(const Job *job) {
    return job->language->form == FORM_FFLT ? LABEL_LETTERS : LABEL_PLAIN;
}

void fflt_append_label(Buffer *out, Slice tokens, LabelStyle style);

/* The tokens of a natural number, with no sign. */
void fflt_append_bits(Buffer *out, Value number);

void fflt_append_meaning(Buffer *out, const FfltProgram *program, const FfltInstruction *instruction,
                         LabelStyle style);

/* Says what the instruction, which ends there, means. */
void fflt_annotate(Job *job, const FfltProgram *program, const FfltInstruction *instruction, Position end);

/* The depth where control never comes. No count is taken as more than this. */
#define UNREACHED ((int64_t)1 << 40)

/* depths.c. By instruction, how many values the stack is sure to have before it. */
int64_t *fflt_least_depths(const FfltProgram *program);

/* shorten.c. Each label must have at most one definition, as after fflt_adapt. */
void fflt_shorten(FfltProgram *program);

/* adapt.c. Changes the program so that it does the same in that form, and the job's dialect to what it still
 * needs there. The program's `marks` no longer hold. */
void fflt_adapt(Job *job, FfltProgram *program, int form);

void fflt_convert(Job *job, int form, Buffer *out);
