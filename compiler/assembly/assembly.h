/* The bytecode as text, as `esoc --emit=asm` and `esovm --dump` write it. See bytecode-spec.md. */
#pragma once

#include "compiler/language.h"

extern const Family assembly_family;

/* The rest of one line. After its first error the line reads as ended, and every field as zero or empty. */
typedef struct {
    Source *source;
    Slice rest;
    const char *field; /* Where the latest field began, for messages. */
    bool failed;
} Fields;

void fields_fail(Fields *fields, const char *format, ...) PRINTF_LIKE(2);
bool fields_ended(Fields *fields);

/* A run of characters up to a space or a comment. */
Slice field_word(Fields *fields);

/* An integer in a range, after `prefix`. */
int64_t field_number(Fields *fields, const char *prefix, int64_t least, int64_t most);

/* The index of a word among those allowed. */
unsigned field_choice(Fields *fields, const char *const *words, size_t count);

/* A quoted string as bytes, or as code points if `characters` is given instead. */
void field_string(Fields *fields, Buffer *bytes, Indexes *characters);

Value field_integer(Fields *fields);
double field_real(Fields *fields);
