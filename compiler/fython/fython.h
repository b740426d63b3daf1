/* Fython. Python text is read as deltas, and deltas or mnemonics as instructions. */
#pragma once

#include "compiler/language.h"

enum { FORM_PYTHON, FORM_DELTAS, FORM_MNEMONICS };

extern const Family fython_family;
extern const Reference fython_reference, fython_assembly_syntax;

typedef enum {
#define INSTRUCTION(constant, ...) FYTHON_##constant,
#include "compiler/fython/instructions.def"
#undef INSTRUCTION
    FYTHON_COMMANDS
} FythonCommand;

typedef struct {
    const char *name;
    int indent, words; /* Its deltas. */
    int usual;         /* Its parameter when none is written. */
} FythonSpelling;

extern const FythonSpelling fython_spellings[FYTHON_COMMANDS];

static inline bool fython_has_parameter(FythonCommand command) {
    return command < FYTHON_ADD;
}

static inline bool fython_jumps(FythonCommand command) {
    return command == FYTHON_JMPZ || command == FYTHON_JMPNZ;
}

typedef struct {
    FythonCommand command;
    Position position;
    Value parameter;
} FythonInstruction;

typedef VECTOR(FythonInstruction) FythonProgram;

typedef struct {
    int indent, words;
    Position position;
} Delta;

typedef VECTOR(Delta) Deltas;

void fython_measure_python(Source *source, Deltas *deltas);

/* spelling.c. Begins the annotation of an instruction, which is on one line, and returns false if none is
 * wanted. */
bool fython_annotate(Source *source, const FythonInstruction *instruction);

/* FYTHON_COMMANDS if there is none. */
FythonCommand fython_command_named(Slice word);

/* The bytes of the minus sign that starts the text, as it is typed or as it is typeset. 0 if there is none.
 */
size_t fython_minus_length(Slice text);

/* The deltas of one instruction, with each digit as itself. */
void fython_spell(const FythonInstruction *instruction, Deltas *deltas);

void fython_read_mnemonics(Source *source, FythonProgram *program);
void fython_parse(Job *job, FythonProgram *program);

void fython_write_python(const FythonProgram *program, uint64_t seed, Buffer *out);
void fython_convert(Job *job, int form, Buffer *out);
