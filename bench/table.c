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
    printf("CPU time, best of %d. The other columns are each rival's time over esovm's; - is a wrong "
           "answer.\n\n",
           runs);
    printf("%-24s %8s %7s", "program", "seconds", "MiB");
    for (size_t i = 0; i < rivals->count; i++) printf(" %10s", rivals->list[i].name);
    printf("\n");
}

void table_print_row(const Rivals *rivals, const Result *result) {
    printf("%-24s %8.3f %7.1f", result->program, result->ours.seconds, (double)result->ours.kibibytes / 1024);
    for (size_t i = 0; i < rivals->count; i++) {
        const Measurement *rival = &result->rivals[i];
        if (rival->succeeded)
            printf(" %10.2f", rival->seconds / result->ours.seconds);
        else
            printf(" %10s", rival->seconds > 0 ? "-" : "");
    }
    printf(result->ours.succeeded ? "\n" : "  WRONG\n");
    fflush(stdout);
}

static void print_mean(const Result *results, size_t count, const char *language, size_t rival, bool worst) {
    double logarithms = 0, least = INFINITY;
    int compared = 0;
    for (const Result *result = results; result < results + count; result++) {
        if (strcmp(result->language, language) != 0 || !result->rivals[rival].succeeded) continue;
        logarithms += log(result->rivals[rival].seconds / result->ours.seconds);
        least = fmin(least, result->rivals[rival].seconds / result->ours.seconds);
        compared++;
    }
    if (compared)
        printf(" %10.2f", worst ? least : exp(logarithms / compared));
    else
        printf(" %10s", "");
}

static void print_summary(const Rivals *rivals, const Result *results, size_t count, bool worst) {
    printf(worst ? "\nthe worst\n" : "\ngeometric means\n");
    for (size_t i = 0; i < count; i++) {
        size_t first = 0;
        while (strcmp(results[first].language, results[i].language) != 0) first++;
        if (first < i) continue;
        printf("%-41s", results[i].language);
        for (size_t rival = 0; rival < rivals->count; rival++)
            print_mean(results, count, results[i].language, rival, worst);
        printf("\n");
    }
}

void table_print_means(const Rivals *rivals, const Result *results, size_t count) {
    print_summary(rivals, results, count, false);
    print_summary(rivals, results, count, true);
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
