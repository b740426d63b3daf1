/* From a file's bytes, as any editor saves them, to a source text. It takes two steps, because the first line
 * can name the language and the options that the second depends on. */
#pragma once

#include "compiler/source.h"

/* What a language's files may hold. */
typedef enum { HOLDS_TEXT, HOLDS_NUL, HOLDS_ANY_BYTES } Contents;

/* Takes the bytes into the text of a source that has only its name: UTF-16 becomes UTF-8, and a mark is
 * dropped. */
void decode_begin(Source *source, Buffer *bytes);

/* Unifies the line ends, and finds where the program starts. Returns false after an error at the first bad
 * byte. */
bool decode_finish(Source *source, Contents contents, bool keeps_lone_returns);
