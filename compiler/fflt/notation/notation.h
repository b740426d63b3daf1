/* Whitespace as people post it: in letters, in names or in pictures. Each notation has its own idea of a
 * comment, but in all of them one also runs from ; or # to the end of the line. */
#pragma once

#include "compiler/fflt/fflt.h"

typedef struct {
    Slice text;
    Source *source; /* NULL when the notation is only being tried. */
    char *tokens;   /* Likewise. Otherwise as fflt_read_notation describes. */
    size_t count;   /* Of the tokens that only this notation would find. */
    bool has_line_feed;
} Reading;

/* Takes that part of the text as the token F, L or T. */
static inline void reading_mark(Reading *reading, Slice spelling, char token) {
    reading->has_line_feed |= token == 'T';
    if (!reading->tokens) return;
    char *at = reading->tokens + (spelling.bytes - reading->text.bytes);
    memset(at, TOKEN_CONTINUES, spelling.length);
    *at = token;
}

/* 0 if none starts the text, which is not empty. */
static inline size_t line_comment_length(Slice text) {
    return *text.bytes == ';' || *text.bytes == '#' ? slice_find(text, '\n') : 0;
}

/* The byte at an offset that may be outside the text, where there are line feeds. */
static inline char byte_at(Slice text, size_t at) {
    return (char)(at < text.length ? text.bytes[at] : '\n');
}

void notation_read_letters(Reading *reading);
void notation_read_names(Reading *reading);
void notation_read_pictures(Reading *reading);

/* prose.c: refuses tokens that look like part of a comment. */
void notation_check_prose(const Reading *reading);
