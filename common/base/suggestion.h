/* "Did you mean ...?" */
#pragma once

#include "common/base/text.h"

/* Finds what a misspelt word was meant to be. Start with only `word` set, and offer each candidate. */
typedef struct {
    Slice word;
    Slice nearest; /* Empty if none is close. */
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);
void suggestion_offer_slice(Suggestion *suggestion, Slice candidate);

/* Whether the word, in any case, is among the names, each of which has a space after it. */
bool is_listed_word(Slice word, const char *names);

/* Appends "; did you mean ...?" if there is a candidate, with `prefix` before it. */
void suggestion_append(Buffer *out, const Suggestion *suggestion, const char *prefix);
