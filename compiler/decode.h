/* From a file's bytes, as any editor saves them, to a source text. */
#pragma once

#include "compiler/source.h"

/* Why these bytes are no source text, with the cure, or NULL. `controls_are_code` is for a language whose
 * programs may be full of control characters. */
const char *decode_obstacle(Slice bytes, bool controls_are_code);

/* Fills in the text of a source that has only its name. Takes the bytes, which have no obstacle. */
void decode_source(Source *source, Buffer *bytes);
