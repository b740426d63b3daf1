#include "compiler/script.h"

#include <stdio.h>

#include "compiler/dialect.h"

/* esoc's other options. They reach it when the file is run as a script, and in no other way, so that a source
 * cannot name a path or a limit to a judge. */
static const char *const others =
    "output code include-dir run strip force emit vm help version value string seed max-memory "
    "time-limit verify dump trace debug tick profile stats stack about input max-work max-output report "
    "cases repeat exact info ";

/* Takes the line up to and with the word that names esoc, if there is one. */
static bool take_command(Slice *text) {
    if (!slice_starts_with(*text, "#!/")) return false;
    *text = slice_range(*text, strlen("#!"), MIN(slice_find(*text, '\n'), slice_find(*text, '\r')));
    while ((*text = slice_trim_start(*text)).length) {
        Slice name = slice_take_word(text, ' ');
        while (slice_find(name, '/') < name.length) name = slice_from(name, slice_find(name, '/') + 1);
        if (slice_equals(name, "esoc") || slice_equals(name, "esoc.exe") || slice_equals(name, "-Sesoc"))
            return true;
    }
    return false;
}

bool script_names_esoc(Slice text) {
    return take_command(&text);
}

typedef struct {
    Source *source;
    Slice rest;
    const char *start; /* Of the present option. */
    Buffer word, value, problem;
    Script script;
} Line;

/* NULL if there is none. */
static const char *take_value(Line *line, const char *attached) {
    return attached                                            ? attached
           : slice_take_quoted_word(&line->rest, &line->value) ? buffer_string(&line->value)
                                                               : NULL;
}

static void report_unknown(Line *line, Slice name) {
    Suggestion suggestion = {.word = name};
    suggestion_offer(&suggestion, "lang");
    for (DialectOption option = 0; option < DIALECT_OPTION_COUNT; option++)
        suggestion_offer(&suggestion, dialect_options[option].name);
    source_error(line->source, source_position(line->source, line->start + strlen("--")),
                 "unknown option --%.*s", SLICE_ARGUMENTS(slice_abridge(name)));
    source_suggest(line->source, &suggestion);
}

static void take_option(Line *line, const char *word) {
    const char *equals = strchr(word, '='), *value = equals ? equals + 1 : NULL;
    Slice name = {word, strcspn(word, "=")};
    DialectOption option = 0;
    while (option < DIALECT_OPTION_COUNT && !slice_equals(name, dialect_options[option].name)) option++;
    bool is_language = slice_equals(name, "lang");
    if (option == DIALECT_OPTION_COUNT && !is_language) {
        if (!is_listed_word(name, others)) report_unknown(line, name);
        return;
    }
    bool takes_value = is_language || dialect_options[option].argument;
    if (takes_value ? !(value = take_value(line, value)) : value != NULL)
        buffer_printf(&line->problem, "--%.*s %s value", SLICE_ARGUMENTS(name),
                      takes_value ? "needs a" : "takes no");
    else if (!is_language)
        dialect_take(&line->script.dialect, option, value, &line->problem);
    else
        snprintf(line->script.language, sizeof line->script.language, "%s", value);
}

Script script_read(Source *source) {
    Line line = {source, .rest = buffer_slice(&source->text)};
    bool names_esoc = take_command(&line.rest);
    while (names_esoc && !line.problem.count &&
           (line.start = slice_take_quoted_word(&line.rest, &line.word))) {
        const char *word = buffer_string(&line.word);
        if (*line.start == '#' || strcmp(word, "--") == 0) break;
        if (strncmp(word, "--", 2) == 0) take_option(&line, word + 2);
    }
    if (line.problem.count)
        source_error(source, source_position(source, line.start), "%s", buffer_string(&line.problem));
    VECTOR_FREE(line.word);
    VECTOR_FREE(line.value);
    VECTOR_FREE(line.problem);
    return line.script;
}
