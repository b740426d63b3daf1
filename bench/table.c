#include "bench/table.h"

#include <math.h>
#include <string.h>
#include <sys/utsname.h>

static void print_machine(void) {
    struct utsname system;
    char line[256], *model = NULL;
    FILE *processors = fopen("/proc/cpuinfo", "r");
    while (processors && !model && fgets(line, sizeof line, processors))
        if (strncmp(line, "model name", strlen("model name")) == 0) model = strchr(line, ':');
    if (processors) fclose(processors);
    uname(&system);
    printf("machine: %s %s%s", system.sysname, system.machine, model ? model : "\n");
#ifdef __clang__
    printf("compiler: %s\n", __VERSION__);
#else
    printf("compiler: gcc %s\n", __VERSION__);
#endif
}

void table_print_head(const Rivals *rivals, int runs) {
    print_machine();
    printf("CPU time, best of %d. native is how many times as fast as esovm a native executable is.\n"
           "The other columns are each rival's time over esovm's. - is a wrong answer.\n\n",
           runs);
    printf("%-24s %8s %7s", "program", "seconds", "MiB");
    for (size_t i = 0; i < rivals->count; i++) printf(" %10s", rivals->list[i].name);
    printf("\n");
}

static double ratio(const Result *result, size_t rival, bool for_native) {
    double vm = result->ours.seconds, native = result->rivals[RIVAL_NATIVE].seconds;
    return rival == RIVAL_NATIVE ? vm / native : result->rivals[rival].seconds / (for_native ? native : vm);
}

void table_print_row(const Rivals *rivals, const Result *result) {
    printf("%-24s %8.3f %7.1f", result->program, result->ours.seconds, (double)result->ours.kibibytes / 1024);
    for (size_t i = 0; i < rivals->count; i++) {
        const Measurement *rival = &result->rivals[i];
        if (rival->succeeded)
            printf(" %10.2f", ratio(result, i, false));
        else
            printf(" %10s", rival->seconds > 0 ? "-" : "");
    }
    printf(result->ours.succeeded ? "\n" : "  WRONG\n");
    fflush(stdout);
}

typedef enum { MEANS, WORST, NATIVE_MEANS, NATIVE_WORST, SUMMARIES } Summary;

static void print_mean(const Result *results, size_t count, const char *language, size_t rival,
                       Summary summary) {
    double logarithms = 0, least = INFINITY;
    int compared = 0;
    for (const Result *result = results; result < results + count; result++) {
        if (strcmp(result->language, language) != 0 || !result->rivals[rival].succeeded) continue;
        logarithms += log(ratio(result, rival, summary >= NATIVE_MEANS));
        least = fmin(least, ratio(result, rival, summary >= NATIVE_MEANS));
        compared++;
    }
    if (compared)
        printf(" %10.2f", summary == WORST || summary == NATIVE_WORST ? least : exp(logarithms / compared));
    else
        printf(" %10s", "");
}

static void print_summary(const Rivals *rivals, const Result *results, size_t count, Summary summary) {
    static const char *const titles[] = {"geometric means", "the worst",
                                         "geometric means, over native's time",
                                         "the worst, over native's time"};
    printf("\n%s\n", titles[summary]);
    for (size_t i = 0; i < count; i++) {
        size_t first = 0;
        while (strcmp(results[first].language, results[i].language) != 0) first++;
        if (first < i) continue;
        printf("%-41s", results[i].language);
        for (size_t rival = 0; rival < rivals->count; rival++)
            print_mean(results, count, results[i].language, rival, summary);
        printf("\n");
    }
}

void table_print_means(const Rivals *rivals, const Result *results, size_t count) {
    for (Summary summary = 0; summary < SUMMARIES; summary++) print_summary(rivals, results, count, summary);
}

static void write_measurement(FILE *file, const Result *result, const char *runner,
                              const Measurement *measurement) {
    if (measurement->seconds > 0)
        fprintf(file, "%s\t%s\t%s\t%.4f\t%ld\t%s\n", result->program, result->language, runner,
                measurement->seconds, measurement->kibibytes, measurement->succeeded ? "yes" : "no");
}

void table_write_tsv(FILE *file, const Rivals *rivals, const Result *results, size_t count) {
    fprintf(file, "program\tlanguage\trunner\tseconds\tpeak_kib\tcorrect\n");
    for (const Result *result = results; result < results + count; result++) {
        write_measurement(file, result, "esovm", &result->ours);
        for (size_t i = 0; i < rivals->count; i++)
            write_measurement(file, result, rivals->list[i].name, &result->rivals[i]);
    }
}
