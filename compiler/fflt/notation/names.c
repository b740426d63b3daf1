/* The tokens by name: [Space][Tab][LF], or SP TAB LF. Comments use these words too, so a file's habit
 * decides: if most names are in brackets, only those are code, and otherwise those that are spelt as most
 * are. */
#include "compiler/fflt/notation/notation.h"

/* A name comes before any that it starts with. The last two go with the others, as in S T LF. */
static const struct {
    const char *name;
    char token;
} names[] = {
    {"space", 'F'},   {"spc", 'F'},      {"sp", 'F'},        {"tab", 'L'},       {"tb", 'L'},
    {"ht", 'L'},      {"linefeed", 'T'}, {"line feed", 'T'}, {"line-feed", 'T'}, {"line_feed", 'T'},
    {"newline", 'T'}, {"new line", 'T'}, {"new-line", 'T'},  {"new_line", 'T'},  {"lf", 'T'},
    {"nl", 'T'},      {"eol", 'T'},      {"enter", 'T'},     {"S", 'F'},         {"T", 'L'},
};

enum { NAME_COUNT = COUNT_OF(names), FIRST_LETTER = NAME_COUNT - 2 };

typedef enum { IN_LOWER_CASE, CAPITALISED, IN_CAPITALS, CASE_COUNT } Case;

/* People put remarks in parentheses, so those are told from other brackets. */
typedef enum { BARE, IN_PARENTHESES, IN_BRACKETS, SETTING_COUNT } Setting;

/* One name, or several with nothing between them. */
typedef struct {
    size_t start, end;
    size_t name; /* The first. */
    Case letter_case;
    Setting setting;
} Phrase;

typedef struct {
    size_t settings[SETTING_COUNT];
    size_t spellings[NAME_COUNT][CASE_COUNT]; /* Of the bare names. */
} Habits;

/* NAME_COUNT if none is there. */
static size_t name_at(Slice text, size_t at) {
    for (size_t name = 0; name < NAME_COUNT && at < text.length; name++) {
        const char *spelling = names[name].name;
        if (*spelling != (name < FIRST_LETTER ? text.bytes[at] | 0x20 : text.bytes[at])) continue;
        size_t end = at + strlen(spelling);
        if (end <= text.length && slice_equals_any_case(slice_range(text, at, end), spelling)) return name;
    }
    return NAME_COUNT;
}

static Setting setting_of(Slice text, const Phrase *phrase) {
    size_t before = phrase->start - 1, after = phrase->end;
    before -= byte_at(text, before) == ' ';
    after += byte_at(text, after) == ' ';
    const char *opening = "([<{", *bracket = is_among(byte_at(text, before), opening)
                                                 ? strchr(opening, text.bytes[before])
                                                 : NULL;
    if (!bracket || byte_at(text, after) != ")]>}"[bracket - opening]) return BARE;
    return bracket == opening ? IN_PARENTHESES : IN_BRACKETS;
}

/* Finds the phrase after this one, which is zeroed at first. Sets `passed_prose` if there is another word
 * before it on its line. */
static bool next_phrase(Slice text, Phrase *phrase, bool *passed_prose) {
    for (size_t at = phrase->end; at < text.length;) {
        if (!is_letter(text.bytes[at])) {
            *passed_prose &= text.bytes[at] != '\n';
            at += MAX(line_comment_length(slice_from(text, at)), 1);
            continue;
        }
        *phrase = (Phrase){at, at, .name = name_at(text, at)};
        for (size_t name = phrase->name; name < NAME_COUNT; name = name_at(text, phrase->end))
            phrase->end += strlen(names[name].name);
        if (!is_letter(byte_at(text, phrase->end))) {
            phrase->letter_case = text.bytes[at] & 0x20                ? IN_LOWER_CASE
                                  : text.bytes[phrase->end - 1] & 0x20 ? CAPITALISED
                                                                       : IN_CAPITALS;
            phrase->setting = setting_of(text, phrase);
            return true;
        }
        while (is_letter(byte_at(text, at))) at++;
        *passed_prose = true;
    }
    return false;
}

static Habits find_habits(Slice text) {
    Habits habits = {0};
    bool in_prose = false;
    for (Phrase phrase = {0}; next_phrase(text, &phrase, &in_prose);) {
        if (phrase.setting != BARE || !in_prose) habits.settings[phrase.setting]++;
        /* A name in prose is weak evidence. */
        if (phrase.setting == BARE) habits.spellings[phrase.name][phrase.letter_case] += in_prose ? 1 : 4;
    }
    return habits;
}

static bool is_usual_spelling(const Habits *habits, const Phrase *phrase) {
    size_t uses = habits->spellings[phrase->name][phrase->letter_case];
    for (size_t name = 0; name < NAME_COUNT; name++)
        for (Case other = 0; other < CASE_COUNT && names[name].token == names[phrase->name].token; other++)
            if (habits->spellings[name][other] > uses) return false;
    return true;
}

static void mark_phrase(Reading *reading, Phrase phrase) {
    for (size_t at = phrase.start; at < phrase.end;) {
        size_t name = name_at(reading->text, at), end = at + strlen(names[name].name);
        /* The brackets count as part of a name that fills them. */
        size_t brackets = phrase.setting != BARE && end - at == phrase.end - phrase.start &&
                          reading->text.bytes[at - 1] != ' ' && reading->text.bytes[end] != ' ';
        reading_mark(reading, slice_range(reading->text, at - brackets, end + brackets), names[name].token);
        reading->count += name < FIRST_LETTER;
        at = end;
    }
}

/* An unusual spelling is still code where it goes on a line of code and starts no prose. */
static bool goes_on_code(Reading *reading, const Phrase *phrase, const Phrase *last_code) {
    Slice text = reading->text, gap = slice_range(text, last_code->end, phrase->start);
    size_t line = phrase->start;
    while (line > last_code->end && text.bytes[line - 1] != '\n') line--;
    bool follows_code = line && line == last_code->end;
    if (follows_code && gap.length > 1 + (size_t)slice_starts_with(gap, ",")) return false;
    size_t next = phrase->end + (byte_at(text, phrase->end) == ' ');
    if (is_letter(byte_at(text, next))) {
        size_t name = name_at(text, next);
        return name < NAME_COUNT && !is_letter(byte_at(text, next + strlen(names[name].name)));
    }
    if (reading->source && follows_code && phrase->letter_case == IN_LOWER_CASE &&
        last_code->letter_case != IN_LOWER_CASE)
        source_error(reading->source, source_position(reading->source, text.bytes + phrase->start),
                     "'%.*s' could be code or a comment; spell it like the rest, or put ; before it",
                     SLICE_ARGUMENTS(slice_abridge(slice_range(text, phrase->start, phrase->end))));
    return true;
}

void notation_read_names(Reading *reading) {
    Habits habits = find_habits(reading->text);
    const size_t *settings = habits.settings;
    bool uses_brackets = settings[IN_BRACKETS] + settings[IN_PARENTHESES] > settings[BARE], in_prose = false;
    for (Phrase phrase = {0}, last_code = {0}; next_phrase(reading->text, &phrase, &in_prose);) {
        bool is_code;
        if (phrase.setting == IN_PARENTHESES)
            is_code = uses_brackets && 2 * settings[IN_PARENTHESES] >= settings[IN_BRACKETS];
        else if (uses_brackets || phrase.setting == IN_BRACKETS)
            is_code = phrase.setting == IN_BRACKETS;
        else
            is_code = is_usual_spelling(&habits, &phrase) ||
                      (!in_prose && goes_on_code(reading, &phrase, &last_code));
        in_prose |= !is_code;
        if (is_code) mark_phrase(reading, last_code = phrase);
    }
}
