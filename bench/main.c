/* The benchmark runner. Each folder of bench/workloads holds one algorithm in several languages. Its C twin
 * gives the output that all the others must match; for a large program, the plain interpreter does. Runs
 * alternate, so that noise falls on all alike. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bench/large/large.h"
#include "bench/table.h"
#include "common/command/file.h"
#include "common/command/options.h"
#include "common/command/process.h"
#include "common/command/report.h"

enum {
    OPTION_BUILD,
    OPTION_RUNS,
    OPTION_ONLY,
    OPTION_SCALE,
    OPTION_AGAINST,
    OPTION_PEER,
    OPTION_PROGRAM,
    OPTION_TSV,
    OPTION_HELP
};

static const Option options[] = {
    [OPTION_BUILD] = {"build", 0, "DIR", "where esoc, esovm and the C twins are (default build)"},
    [OPTION_RUNS] = {"runs", 0, "N", "take the best of N (default 3)"},
    [OPTION_ONLY] = {"only", 0, "TEXT", "run the programs whose path contains this, such as large"},
    [OPTION_SCALE] = {"scale", 0, "X", "multiply the size of the large programs, but not their work"},
    [OPTION_AGAINST] = {"against", 0, "DIR", "compare with the esoc and esovm of another build"},
    [OPTION_PEER] = {"peer", 0, "NAME,EXT,COMMAND", "compare with a command for .EXT files; {} is the file"},
    [OPTION_PROGRAM] = {"program", 0, "FILE,IN,OUT", "one more program, its input and its right output"},
    [OPTION_TSV] = {"tsv", 0, "FILE", "also write every measurement there"},
    [OPTION_HELP] = {"help", 'h', NULL, "show this text"},
};

enum { RIVAL_C = RIVAL_NATIVE + 1, RIVAL_PLAIN_WHITESPACE, RIVAL_PLAIN_FISH, RIVAL_SLICED, USUAL_RIVALS };

typedef struct {
    const char *path, *input;
    const char *expected; /* A file, or NULL for a workload, which has twins, or a large program. */
    bool is_large;
} Program;

typedef struct {
    const char *build, *only, *tsv, *against;
    double scale;
    int runs;
    Rivals rivals;
    VECTOR(Program) programs;
} Plan;

static const struct {
    const char *extension, *name, *flags;
} languages[] = {
    {"fflt", "FFLT and Whitespace", ""},
    {"ws", "FFLT and Whitespace", ""},
    {"fish", "><>", ""},
    {"fya", "Fython", " --format=number"},
    {"wordy", "Wordy", ""},
    {"moon", "Moon", ""},
};

/* The few strings made here last as long as the process. */
static PRINTF_LIKE(1) const char *formatted(const char *format, ...) {
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    return buffer_string(&text);
}

static const char *with_extension(const char *path, const char *extension) {
    return formatted("%.*s.%s", (int)(strrchr(path, '.') - path), path, extension);
}

static bool has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot + 1, extension) == 0;
}

static const char *compile(const Plan *plan, const char *build, const Program *program, const char *flags,
                           const char *extension) {
    const char *output = formatted("%s/bench/program.%s", plan->build, extension);
    if (!measure(formatted("%s/esoc {} -o %s%s", build, output, flags), program->path, "/dev/null").succeeded)
        fatal(STATUS_PROGRAM, "cannot compile %s", program->path);
    return output;
}

/* What the rival runs in place of this program, or NULL. */
static const char *file_for(const Plan *plan, const Program *program, const char *flags, const Rival *rival) {
    if (strcmp(rival->extension, "other.ebc") == 0) {
        /* The other build may be too old to know labels. */
        Program plain = *program;
        if (has_extension(plain.path, "fya"))
            plain.path = compile(plan, plan->build, program, " --emit=fython-asm", "fya");
        return compile(plan, plan->against, &plain, flags, rival->extension);
    }
    if (strcmp(rival->extension, "native") == 0)
        return compile(plan, plan->build, program, formatted("%s --emit=native", flags), "native");
    if (strcmp(rival->extension, "ebc") == 0) return compile(plan, plan->build, program, flags, "ebc");
    if (has_extension(program->path, rival->extension)) return program->path;
    if (has_extension(program->path, "fflt") && strcmp(rival->extension, "ws") == 0)
        return compile(plan, plan->build, program, " --emit=whitespace --division=floor", "ws");
    if (program->expected || program->is_large) return NULL;
    const char *twin = with_extension(program->path, rival->extension);
    if (strcmp(rival->extension, "twin") == 0) twin = formatted("%s/%s", plan->build, twin);
    bool portable = has_extension(twin, "twin") || has_extension(twin, "lua");
    return portable && access(twin, R_OK) == 0 ? twin : NULL;
}

static void keep_best(Measurement *best, Measurement latest, uint64_t expected) {
    latest.succeeded &= latest.output_hash == expected;
    if (best->seconds == 0 || !latest.succeeded || latest.seconds < best->seconds) *best = latest;
}

static Result run_program(const Plan *plan, const Program *program) {
    size_t language = 0;
    while (language < COUNT_OF(languages) && !has_extension(program->path, languages[language].extension))
        language++;
    if (language == COUNT_OF(languages)) usage_error("%s is in no language that is measured", program->path);
    const char *bytecode = compile(plan, plan->build, program, languages[language].flags, "ebc"),
               *files[MOST_RIVALS] = {0};
    for (size_t i = 0; i < plan->rivals.count; i++)
        files[i] = file_for(plan, program, languages[language].flags, &plan->rivals.list[i]);
    size_t judge = !program->is_large        ? RIVAL_C
                   : files[RIVAL_PLAIN_FISH] ? RIVAL_PLAIN_FISH
                                             : RIVAL_PLAIN_WHITESPACE;
    if (!program->expected && !files[judge])
        fatal(STATUS_USAGE, "%s has no C twin; use make bench", program->path);
    uint64_t expected =
        program->expected
            ? hash_of_file(program->expected)
            : measure(plan->rivals.list[judge].command, files[judge], program->input).output_hash;

    Result result = {.program = file_name_of(program->path),
                     .language =
                         formatted("%s%s", languages[language].name, program->is_large ? ", large" : "")};
    for (int run = 0; run < plan->runs && (!run || result.ours.succeeded); run++) {
        keep_best(&result.ours, measure(formatted("%s/esovm {}", plan->build), bytecode, program->input),
                  expected);
        for (size_t i = 0; i < plan->rivals.count; i++)
            if (files[i] && (!run || result.rivals[i].succeeded))
                keep_best(&result.rivals[i], measure(plan->rivals.list[i].command, files[i], program->input),
                          expected);
    }
    return result;
}

static void split_in_three(const char *text, const char *parts[3]) {
    char *rest = (char *)formatted("%s", text);
    parts[0] = strsep(&rest, ",");
    parts[1] = strsep(&rest, ",");
    parts[2] = rest;
    if (!rest) usage_error("'%s' needs three parts, with commas between", text);
}

static void take_option(Plan *plan, const OptionParser *parser) {
    const char *parts[3];
    Buffer help = {0};
    switch (parser->row) {
    case OPTION_BUILD: plan->build = parser->value; break;
    case OPTION_RUNS: plan->runs = (int)MAX(strtol(parser->value, NULL, 10), 1); break;
    case OPTION_ONLY: plan->only = parser->value; break;
    case OPTION_SCALE: plan->scale = strtod(parser->value, NULL); break;
    case OPTION_AGAINST: plan->against = parser->value; break;
    case OPTION_TSV: plan->tsv = parser->value; break;
    case OPTION_PEER:
        split_in_three(parser->value, parts);
        if (plan->rivals.count == MOST_RIVALS - 1) usage_error("too many peers");
        plan->rivals.list[plan->rivals.count++] = (Rival){parts[0], parts[2], parts[1]};
        break;
    case OPTION_PROGRAM:
        split_in_three(parser->value, parts);
        VECTOR_PUSH(plan->programs, (Program){parts[0], parts[1], parts[2], false});
        break;
    default:
        buffer_printf(&help, "Usage, from the project's root: make bench BENCH_FLAGS='OPTIONS'\n\n");
        options_append_help(&help, parser->table);
        exit_with_text(&help);
    }
}

static void find_workloads(Plan *plan) {
    for (size_t language = 0; language < COUNT_OF(languages); language++) {
        glob_t found;
        if (glob(formatted("bench/workloads/*/*.%s", languages[language].extension), 0, NULL, &found) != 0)
            continue;
        for (size_t i = 0; i < found.gl_pathc; i++) {
            const char *path = formatted("%s", found.gl_pathv[i]), *input = with_extension(path, "in");
            VECTOR_PUSH(plan->programs,
                        (Program){path, access(input, R_OK) == 0 ? input : "/dev/null", NULL, false});
        }
        globfree(&found);
    }
}

static void write_large_programs(Plan *plan, const LargeProgram *programs, const char *extension) {
    for (; programs->name; programs++) {
        const char *path = formatted("%s/bench/large/%s.%s", plan->build, programs->name, extension);
        int size = (int)MAX(programs->size * plan->scale, 12);
        if (programs->most_size) size = MIN(size, programs->most_size);
        Buffer text = large_program_text(programs, size, programs->work);
        FILE *file = fopen(path, "w");
        if (!file || fwrite(text.items, 1, text.count, file) != text.count || fclose(file) != 0)
            fatal(STATUS_USAGE, "cannot write %s", path);
        VECTOR_FREE(text);
        VECTOR_PUSH(plan->programs, (Program){path, "/dev/null", NULL, true});
    }
}

static void add_usual_rivals(Plan *plan) {
    Rival *list = plan->rivals.list;
    list[RIVAL_NATIVE] = (Rival){"native", "{}", "native"};
    list[RIVAL_C] = (Rival){"C", "{}", "twin"};
    list[RIVAL_PLAIN_WHITESPACE] =
        (Rival){"plain_ws", formatted("%s/bench/plain/whitespace.twin {}", plan->build), "ws"};
    list[RIVAL_PLAIN_FISH] =
        (Rival){"plain_fish", formatted("%s/bench/plain/fish.twin {}", plan->build), "fish"};
    list[RIVAL_SLICED] = (Rival){"sliced", formatted("%s/bench/host/run {}", plan->build), "ebc"};
    if (plan->against)
        list[plan->rivals.count++] = (Rival){"other", formatted("%s/esovm {}", plan->against), "other.ebc"};
}

int main(int argc, char **argv) {
    static const OptionTable table = {options, COUNT_OF(options)}, *const tables[] = {&table, NULL};
    command_name = "bench";
    process_open_arena();
    Plan plan = {"build", "", .runs = 3, .scale = 1, .rivals.count = USUAL_RIVALS};
    find_workloads(&plan);
    for (OptionParser parser = {.words = argv + (argc > 0)}; options_next(&parser, tables);) {
        if (!parser.table) usage_error("unexpected argument '%s'", parser.value);
        take_option(&plan, &parser);
    }
    add_usual_rivals(&plan);
    write_large_programs(&plan, large_fflt_programs, "fflt");
    write_large_programs(&plan, large_fish_programs, "fish");

    table_print_head(&plan.rivals, plan.runs);
    VECTOR(Result) results = {0};
    bool all_right = true;
    VECTOR_EACH(program, plan.programs) {
        if (!strstr(program->path, plan.only)) continue;
        VECTOR_PUSH(results, run_program(&plan, program));
        table_print_row(&plan.rivals, &VECTOR_LAST(results));
        all_right &=
            VECTOR_LAST(results).ours.succeeded && VECTOR_LAST(results).rivals[RIVAL_NATIVE].succeeded;
    }
    if (!results.count) usage_error("no program matches");
    table_print_means(&plan.rivals, results.items, results.count);
    FILE *tsv = plan.tsv ? fopen(plan.tsv, "w") : NULL;
    if (tsv) table_write_tsv(tsv, &plan.rivals, results.items, results.count);
    if (plan.tsv && (!tsv || fclose(tsv) != 0)) fatal(STATUS_USAGE, "cannot write %s", plan.tsv);
    return all_right ? STATUS_SUCCESS : STATUS_PROGRAM;
}
