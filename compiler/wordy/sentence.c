/* Makes up a sentence with given numbers of short, middling and long words. Every part of speech has words
 * of all three sizes, so the grammar and the sizes can be chosen apart. The average is always 4 letters. */
#include "compiler/wordy/wordy.h"

enum { AVERAGE = 4, FEWEST_WORDS = 4, MOST_WORDS = 64, CHOICES = 8, TRIES_BEFORE_PLAIN = 20 };

typedef enum { SHORT, MIDDLING, LONG, SIZES } Size;

/* By letter: determiner, adjective, noun, verb with an object, verb without, preposition, conjunction,
 * adverb. */
static const char parts[] = "danvipcl";

/* The first word of each short list has 3 letters, and of each long list 5. */
static const char *const vocabulary[][SIZES][CHOICES] = {
    {{"the", "the", "the", "one", "our", "her", "his", "my"},
     {"this", "that", "each", "your", "some"},
     {"every", "their"}},
    {{"old", "shy", "red", "wet", "big", "sly", "odd"},
     {"calm", "wise", "grey", "tall", "kind", "bold", "pale", "wild"},
     {"quiet", "brave", "small", "young", "merry", "proud", "gentle", "sleepy"}},
    {{"fox", "owl", "cat", "hen", "dog", "elk", "bee", "cub"},
     {"wolf", "crow", "deer", "hare", "swan", "poet", "cook", "goat"},
     {"otter", "heron", "horse", "baker", "child", "mouse", "sailor", "badger"}},
    {{"saw", "met", "fed", "led", "hid"},
     {"told", "drew", "woke", "left", "sent", "paid"},
     {"found", "heard", "loved", "asked", "chose", "helped", "called"}},
    {{"ran", "sat", "ate", "hid", "dug"},
     {"sang", "swam", "woke", "read", "rode", "grew"},
     {"slept", "stood", "spoke", "dozed", "waited", "danced", "smiled"}},
    {{"for", "by"}, {"near", "with", "past", "like"}, {"after", "beside", "behind"}},
    {{"and", "but", "yet", "as", "so"}, {"when", "then", "once"}, {"while", "until", "since", "before"}},
    {{"now", "too"}, {"here", "well", "late", "once"}, {"again", "today", "alone", "softly", "gladly"}},
};

/* Clauses by their number of words, from FEWEST_WORDS. */
static const char *const clauses[][3] = {
    {"dani", "dnil", "dani"},          {"dnvdn", "danil", "dnvdn"},          {"danvdn", "dnipdn", "dnvdan"},
    {"danvdan", "danipdn", "dnipdan"}, {"danipdan", "dnvdnpdn", "danvdanl"},
};

static void choose_grammar(char *grammar, int words, Random *random) {
    const int longest = FEWEST_WORDS + (int)COUNT_OF(clauses) - 1;
    for (;;) {
        /* A clause must leave nothing, or room for a conjunction and another clause. */
        int most = MIN(longest, words - 1 - FEWEST_WORDS);
        int length = words <= longest
                         ? words
                         : FEWEST_WORDS + (int)random_up_to(random, (uint64_t)(most - FEWEST_WORDS));
        const char *clause = clauses[length - FEWEST_WORDS][random_up_to(random, COUNT_OF(*clauses) - 1)];
        memcpy(grammar, clause, strlen(clause) + 1);
        grammar += strlen(clause);
        if (length == words) return;
        *grammar++ = 'c';
        words -= length + 1;
    }
}

static void shuffle_sizes(Size *sizes, const char *grammar, Sentence sentence, Random *random) {
    int count = sentence.above + sentence.below + sentence.level;
    for (int i = 0; i < count; i++) {
        sizes[i] = i < sentence.above ? LONG : i < sentence.above + sentence.below ? SHORT : MIDDLING;
        uint64_t other = random_up_to(random, (uint64_t)i);
        SWAP(sizes[i], sizes[other]);
    }
    /* English keeps its short words for the grammar, so trade for them where possible. */
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count && strchr("dc", grammar[i]); j++)
            if (!strchr("dc", grammar[j]) && sizes[j] < sizes[i]) SWAP(sizes[i], sizes[j]);
}

static const char *choose_word(char part, Size size, bool plain, Random *random) {
    const char *const *words = vocabulary[strchr(parts, part) - parts][size];
    for (;;) {
        const char *word = words[random_up_to(random, CHOICES - 1)];
        if (word && (!plain || strlen(word) == AVERAGE - 1 + size)) return word;
    }
}

void wordy_write_sentence(Buffer *out, Sentence sentence, Random *random) {
    /* With enough middling words, ones of 3 and 5 letters are sure to average 4. */
    int uneven = MAX(sentence.above - sentence.below, sentence.below - sentence.above);
    int others = sentence.above + sentence.below;
    if (!sentence.exact)
        sentence.level = MAX(MAX(2 * uneven, FEWEST_WORDS) - others, 0) + (int)random_up_to(random, 2);
    if (others + sentence.level < FEWEST_WORDS)
        sentence = (Sentence){sentence.above + 1, sentence.below + 1, sentence.level, true};
    int count = sentence.above + sentence.below + sentence.level;

    char grammar[MOST_WORDS + 1] = "";
    Size sizes[MOST_WORDS] = {0};
    const char *words[MOST_WORDS];
    choose_grammar(grammar, count, random);
    shuffle_sizes(sizes, grammar, sentence, random);
    for (uint64_t total = 0, tries = 0; !total || wordy_average(total, (uint64_t)count) != AVERAGE; tries++) {
        total = 0;
        for (int i = 0; i < count; i++) {
            words[i] = choose_word(grammar[i], sizes[i], tries >= TRIES_BEFORE_PLAIN, random);
            total += strlen(words[i]);
        }
    }
    size_t start = out->count;
    for (int i = 0; i < count; i++)
        buffer_printf(out, "%s%s", !i ? "" : grammar[i] == 'c' ? ", " : " ", words[i]);
    out->items[start] &= ~0x20;
    VECTOR_PUSH(*out, '.');
}
