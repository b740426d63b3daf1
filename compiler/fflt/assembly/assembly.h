/* Whitespace assembly, in the dialect of the Whitelips IDE.
 *
 *     text --lex.c--> lexemes --macros.c, include.c, values.c--> --assemble.c--> instructions
 *
 * An included text is appended to the source's, so that one position covers all files. Its code goes after
 * that of the source, in the same order. */
#pragma once

#include "common/base/suggestion.h"
#include "compiler/fflt/fflt.h"

/* The last is a variable's name, once it has been looked up. */
typedef enum {
    LEXEME_END,
    LEXEME_WORD,
    LEXEME_NUMBER,
    LEXEME_STRING,
    LEXEME_BITS,
    LEXEME_ADDRESS
} LexemeKind;

typedef struct {
    uint8_t kind;
    bool has_colon;          /* It defines a label. The colon is not part of its text. */
    uint16_t depth;          /* How many macros it has come through. */
    uint32_t call;           /* For a label such as $1, the number of the call that it belongs to. */
    uint32_t offset, length; /* In the source's text, which can move. */
    Position position;
} Lexeme;

typedef VECTOR(Lexeme) Lexemes;
typedef VECTOR(Value) Characters;

typedef struct {
    Lexemes body;
    Buffer parameters; /* The LexemeKind of each. */
} Macro;

/* What a constant or a variable stands for. */
typedef struct {
    Lexeme value;
    uint32_t file;
} NamedValue;

/* A ; that starts a comment. */
typedef struct {
    uint32_t offset;
    bool is_close;        /* No blank comes before it. */
    Lexeme first_on_line; /* LEXEME_END if the comment has the line to itself. */
} Semicolon;

typedef VECTOR(Semicolon) Semicolons;

/* An FfltCommand, or one of these, which make several. */
typedef enum {
    JUMP_IF_POSITIVE = FFLT_INVALID,
    JUMP_IF_NOT_POSITIVE,
    JUMP_IF_NOT_NEGATIVE,
    JUMP_IF_NOT_ZERO,
    TEST,
    MNEMONIC_COUNT
} Mnemonic;

static inline bool mnemonic_has_label(Mnemonic mnemonic) {
    return mnemonic < JUMP_IF_POSITIVE ? fflt_has_label((FfltCommand)mnemonic) : mnemonic < TEST;
}

static inline bool mnemonic_has_number(Mnemonic mnemonic) {
    return mnemonic < JUMP_IF_POSITIVE ? fflt_has_number((FfltCommand)mnemonic) : mnemonic == TEST;
}

/* Every name of an instruction. */
typedef struct {
    Names names;
    VECTOR(Mnemonic) meanings; /* By name. */
} Mnemonics;

typedef struct {
    VECTOR(FfltInstruction) code;
    MacroPlaces places;
    bool is_open;
    size_t added_before; /* The instructions that stand before its `include`. */
    Position included_at;
} AssemblyFile;

typedef struct {
    Job *job;
    FfltProgram *program;
    Mnemonics mnemonics;
    Names macro_names, value_names, file_names;
    VECTOR(Macro) macros;
    VECTOR(NamedValue) values;
    VECTOR(AssemblyFile) files;
    size_t depth, expanded, added;
    uint32_t calls;
    bool has_given_up;
    VECTOR(Lexeme) named_uses; /* Jumps to labels that must be defined. */
    Indexes named_labels;      /* The label of each of those. */
    Lexemes named_marks;       /* For suggestions. */
    Buffer defined;            /* By label. */
    Position first_inc;        /* See check_inc. */
    bool writes_outc;
    Buffer tail;
    Position tail_position;
} Assembler;

/* One file as it is read. */
typedef struct {
    Assembler *assembler;
    uint32_t file;
    Lexemes pending;    /* The next is last. */
    Lexeme first, last; /* Of the present statement, as the file has it: a macro's whole call is one. */
    Buffer parent;      /* The last label that was not local. */
} Reader;

static inline Slice lexeme_text(const Source *source, const Lexeme *lexeme) {
    return (Slice){source->text.items + lexeme->offset, lexeme->length};
}

static inline Source *source_of(const Reader *reader) {
    return &reader->assembler->job->source;
}

static inline Slice text_of(const Reader *reader, const Lexeme *lexeme) {
    return lexeme_text(source_of(reader), lexeme);
}

/* The arguments for a %.*s in a message. */
#define SHOWN(reader, lexeme) SLICE_ARGUMENTS(slice_abridge(text_of(reader, lexeme)))

/* These two give NULL if there is none of that name. */
static inline const Macro *assembly_macro(const Assembler *assembler, Slice name) {
    uint32_t index = names_find(&assembler->macro_names, name);
    return index == NONE ? NULL : &assembler->macros.items[index];
}

static inline const NamedValue *assembly_value(const Assembler *assembler, Slice name) {
    uint32_t index = names_find(&assembler->value_names, name);
    return index == NONE ? NULL : &assembler->values.items[index];
}

static inline bool is_include(Slice word) {
    return slice_equals_any_case(word, "include") || slice_equals_any_case(word, "import");
}

static inline bool is_definer(Slice word) {
    return is_listed_word(word, "define valueinteger valuestring variable ");
}

/* lex.c. The lexemes of the source's text from an offset on, with the first last. A ; starts a comment and is
 * added to `semicolons`. If that is NULL, it is a blank. */
void assembly_lex(Source *source, size_t from, Semicolons *semicolons, Lexemes *lexemes);

/* Whether the text, which is not empty, is an integer in decimal or hex. */
bool assembly_is_numeral(Slice text);

/* mnemonics.c */
void mnemonics_fill(Mnemonics *mnemonics);
void mnemonics_free(Mnemonics *mnemonics);

/* MNEMONIC_COUNT if there is none. */
Mnemonic assembly_mnemonic(const Assembler *assembler, Slice word);

/* Adds to the latest error what an unknown word was probably meant to be, if anything. */
void assembly_suggest(const Reader *reader, const Lexeme *word, bool is_operand);

/* escapes.c. The strings have their quotes, if any. The 0 that follows one in double quotes is not read. */
void assembly_check_escapes(Source *source, Slice string);
void assembly_read_string(Slice string, Characters *characters);
bool assembly_is_character(Slice string);

/* Whether it is a number, an address, or one character in single quotes. */
static inline bool is_number(const Reader *reader, const Lexeme *lexeme) {
    if (lexeme->has_colon || lexeme->kind <= LEXEME_WORD) return false;
    return lexeme->kind != LEXEME_STRING || assembly_is_character(text_of(reader, lexeme));
}

/* semicolons.c: refuses a file in which they seem to separate instructions. */
void assembly_check_semicolons(const Assembler *assembler, const Semicolons *semicolons);

/* reader.c */
Lexeme reader_peek(const Reader *reader, size_t ahead);
Lexeme reader_take(Reader *reader);

/* Just past what has been taken of the present statement. */
Position reader_end(const Reader *reader);

/* An error at the lexeme, or at the call of the macro that it came from. */
void reader_fail(Reader *reader, const Lexeme *at, const char *format, ...) PRINTF_LIKE(3);

/* Whether macros and names may make more text. If not, it says so and gives up. */
bool reader_may_expand(Reader *reader, const Lexeme *at);

/* values.c. These are as reader_peek and reader_take, but give its value in place of a name. */
Lexeme reader_peek_value(const Reader *reader, size_t ahead);
Lexeme reader_take_value(Reader *reader);

/* Whether a number comes next, as an operand that the word can also do without. */
bool reader_finds_operand(Reader *reader, const Lexeme *word);

/* If the lexeme is a word, says that it names nothing. */
bool reader_refuses_name(Reader *reader, const Lexeme *lexeme);

/* If the word, just taken, defines a constant or a variable, does that. */
bool reader_define(Reader *reader, const Lexeme *word);

/* Gives each variable its address, once all the code is in the program. */
void assembly_place_variables(FfltProgram *program);

/* macros.c. If the word, just taken, defines or calls a macro, does that. */
bool reader_expand(Reader *reader, const Lexeme *word);

typedef struct {
    size_t start; /* Of its program, in the source's text. 0 if there is nothing to read. */
    Dialect dialect;
} Inclusion;

/* include.c. Appends the named file to the source's text. */
Inclusion reader_include(Reader *reader, const Lexeme *keyword);
