/* A source text, positions in it, and messages about it. */
#pragma once

#include "common/base/suggestion.h"
#include "compiler/annotation.h"

typedef struct {
    Severity severity;
    Position position;
    Buffer message;
    Buffer faulty,
        cure; /* The text at the position, and a spelling to put in its place. Both may be empty. */
} Diagnostic;

typedef struct {
    const char *name;
    Buffer text;  /* UTF-8 with line feeds. It keeps a #! line, so that line numbers are the file's own. */
    size_t start; /* Where the program begins. */
    size_t errors, warnings;
    VECTOR(Diagnostic) diagnostics;
    bool kept_last;  /* The latest message is the last of those. */
    bool holds_back; /* The program is about to run, so what source_foresee says goes into `foreseen`. */
    Buffer foreseen; /* As common/command/payload.h describes. */
    Annotations annotations;
    Indexes comments; /* The offsets at which each begins and ends. */
    Notes notes; /* All but the instructions' names, which come from the annotations. Labels may be in any
                    order. */

    /* The last position asked for. Front ends ask in order, so finding one takes constant time. */
    size_t known_offset;
    Position known_position;
} Source;

Slice source_program(const Source *source);
Document source_document(const Source *source);

/* Names the code from the position on, for the debugger. */
void source_label(Source *source, Position position, Slice name);

/* Says that a part of the text, after any that came before, is a comment in the plain sense. Editors colour
 * it. */
void source_comment(Source *source, Slice text);

/* Once the front end is done, makes those and a #! line annotations with no meaning. */
void source_annotate_comments(Source *source);

/* The position of a byte of the text, or of its end. */
Position source_position(Source *source, const char *at);

/* A front end goes on after an error, to find more. Only the first few messages are kept. */
void source_error(Source *source, Position position, const char *format, ...) PRINTF_LIKE(3);
void source_warning(Source *source, Position position, const char *format, ...) PRINTF_LIKE(3);

void source_note(Source *source, const char *format, ...) PRINTF_LIKE(2);

/* These add to the latest message, if it was kept. The second gives editors a quick fix for the text that
 * starts at its position. The third does both for the nearest word, if there is one. */
void source_advise(Source *source, const char *format, ...) PRINTF_LIKE(2);
void source_offer(Source *source, Slice faulty, const char *format, ...) PRINTF_LIKE(3);
void source_suggest(Source *source, const Suggestion *suggestion);

/* Warns of an error that will happen if the program gets there. The message starts with that error's. */
void source_foresee(Source *source, Position position, const char *format, ...) PRINTF_LIKE(3);

/* How many characters the diagnostic is about: what it would replace or quotes, or else the word or character
 * there. */
uint32_t source_measure(const Source *source, const Diagnostic *diagnostic, bool by_character);

void source_free(Source *source);
