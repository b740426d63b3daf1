#include "common/base/suggestion.h"

#include <string.h>

enum { LONGEST_WORD = 40 };

/* Insertions, deletions, changes and swaps of neighbours, whatever the case of the letters. */
static size_t edit_distance(Slice a, Slice b) {
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a.length; i++) {
        for (size_t j = 0; j <= b.length; j++) {
            cost[i][j] = i + j;
            if (!i || !j) continue;
            size_t change = cost[i - 1][j - 1] + ((a.bytes[i - 1] | 0x20) != (b.bytes[j - 1] | 0x20));
            cost[i][j] = MIN(change, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a.bytes[i - 1] == b.bytes[j - 2] && a.bytes[i - 2] == b.bytes[j - 1])
                cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a.length][b.length];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate) {
    suggestion_offer_slice(suggestion, slice_of(candidate));
}

void suggestion_offer_slice(Suggestion *suggestion, Slice candidate) {
    Slice word = suggestion->word;
    if (word.length > LONGEST_WORD || candidate.length > LONGEST_WORD) return;
    size_t distance = edit_distance(word, candidate);
    /* A slip leaves most of a word as it was. Three letters with one changed are another word. */
    size_t longer = MAX(word.length, candidate.length),
           allowed = longer < 3   ? 0
                     : longer < 7 ? 1
                                  : 2,
           kept = 0;
    for (size_t i = 0; word.length == 3 && candidate.length == 3 && i < 3; i++)
        kept += (word.bytes[i] | 0x20) == (candidate.bytes[i] | 0x20);
    if (kept == 2) return;
    bool part = word.length >= 3 && 3 * word.length >= candidate.length && slice_contains(candidate, word);
    if (part) distance = MIN(distance, 2);
    if (!part && distance > allowed) return;
    if (!suggestion->nearest.length || distance < suggestion->distance)
        *suggestion = (Suggestion){word, candidate, distance};
}

void suggestion_append(Buffer *out, const Suggestion *suggestion, const char *prefix) {
    Slice nearest = suggestion->nearest;
    /* Wordy's LESS? has its question mark already. */
    if (nearest.length)
        buffer_printf(out,
                      nearest.bytes[nearest.length - 1] == '?'
                          ? "; did you mean %s%.*s (with the question mark)"
                          : "; did you mean %s%.*s?",
                      prefix, SLICE_ARGUMENTS(nearest));
}

bool is_listed_word(Slice word, const char *names) {
    for (const char *name = names; *name; name = strchr(name, ' ') + 1) {
        size_t length = 0;
        while (length < word.length && name[length] != ' ' && (word.bytes[length] | 0x20) == name[length])
            length++;
        if (length == word.length && name[length] == ' ') return true;
    }
    return false;
}
