/* Each sentence is one token, told by the lengths of its words. */
#include <unictype.h>

#include "common/numbers/numeral.h"
#include "compiler/wordy/wordy.h"

static bool is_word_character(uint32_t character) {
    if (character < 0x80) return is_letter((int)character) || is_digit((int)character);
    return uc_is_property_alphabetic(character) || uc_is_general_category(character, UC_CATEGORY_N);
}

static bool separates_words(uint32_t character) {
    return character < 0x80 ? is_space(character) : uc_is_property_white_space(character);
}

enum { ELLIPSIS = 0x2026 };

static bool looks_like_an_ending(uint32_t character) {
    return character == ELLIPSIS || (character >= 0x80 && uc_is_property_sentence_terminal(character));
}

uint64_t wordy_average(uint64_t total, uint64_t count) {
    uint64_t average = total / count, twice_rest = 2 * (total % count);
    return average + (twice_rest > count || (twice_rest == count && average % 2));
}

static WordyCommand command_for(uint64_t above, uint64_t below) {
    if (!below) return WORDY_RAND;
    for (WordyCommand command = 0; command < WORDY_NOP; command++) {
        const WordySpelling *spelling = &wordy_spellings[command];
        if (above * (uint64_t)spelling->below == below * (uint64_t)spelling->above) return command;
    }
    return WORDY_NOP;
}

static uint64_t common_divisor(uint64_t a, uint64_t b) {
    return b ? common_divisor(b, a % b) : a;
}

static void explain_lengths(Annotations *annotations, const Indexes *lengths, uint64_t average,
                            uint64_t above, uint64_t below, bool is_number) {
    Buffer *out = annotation_detail(annotations);
    if (!out) return;
    buffer_printf(out, "lengths");
    VECTOR_EACH(length, *lengths) buffer_printf(out, " %u", *length);
    unsigned longer = (unsigned)above, shorter = (unsigned)below,
             divisor = (unsigned)MAX(common_divisor(above, below), 1);
    buffer_printf(out, ", average %u, ", (unsigned)average);
    if (is_number) {
        buffer_printf(out, "%u of that length", (unsigned)lengths->count - longer - shorter);
    } else {
        buffer_printf(out, "%u longer, %u shorter, ratio %u/%u", longer, shorter, longer / divisor,
                      shorter / divisor);
        buffer_printf(annotation_hint(annotations), "%u/%u ", longer / divisor, shorter / divisor);
    }
    annotation_add_to_hint(annotations, SAID_MEANING);
}

static void add_sentence(Source *source, Tokens *tokens, const Indexes *lengths, Position position,
                         const char *end) {
    uint64_t total = 0, above = 0, below = 0;
    VECTOR_EACH(length, *lengths) total += *length;
    uint64_t average = wordy_average(total, lengths->count);
    VECTOR_EACH(length, *lengths) {
        above += *length > average;
        below += *length < average;
    }
    Token token = {WORDY_NUMBER, position, .number = small((int64_t)(lengths->count - above - below))};
    if (!awaits_number(tokens)) token = (Token){command_for(above, below), .position = position};
    VECTOR_PUSH(*tokens, token);
    if (!source->annotations.wanted) return;
    wordy_annotate(source, &token, source_position(source, end));
    explain_lengths(&source->annotations, lengths, average, above, below, token.command == WORDY_NUMBER);
}

void wordy_read_prose(Source *source, Tokens *tokens) {
    Indexes lengths = {0};
    uint32_t length = 0;
    Position start = {0};
    for (Slice rest = source_program(source); rest.length;) {
        const char *at = rest.bytes;
        uint32_t character = utf8_take(&rest);
        bool ends_sentence = character == '.' || character == '?' || character == '!';
        if (is_word_character(character)) {
            if (!length++ && !lengths.count) start = source_position(source, at);
        } else if (length && (ends_sentence || separates_words(character))) {
            VECTOR_PUSH(lengths, length);
            length = 0;
            if (!ends_sentence) continue;
            add_sentence(source, tokens, &lengths, start, rest.bytes);
            lengths.count = 0;
        } else if (length && looks_like_an_ending(character)) {
            source_warning(source, source_position(source, at),
                           "'%.*s' ends no sentence; only '.', '?' and '!' do, so write %s",
                           (int)(rest.bytes - at), at, character == ELLIPSIS ? "three dots" : "one of those");
        }
    }
    if (length || lengths.count)
        source_warning(source, start, "this text is ignored: no '.', '?' or '!' ends its last word");
    VECTOR_FREE(lengths);
}
