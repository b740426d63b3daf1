/* Measures what docs/library.md promises a judge: the time for a million units of work, the longest time
 * between two chances to stop, and the resident memory. Each program runs in a process of its own.
 *
 *     limits [TEXT]    the greedy programs and the large ones, or those whose name contains the text
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "bench/large/large.h"
#include "bench/limits/greedy.h"
#include "common/command/process.h"
#include "library/esovm.h"

/* A machine looks for a stop about once in such a slice. */
enum { SLICE = 1 << 17, MILLION = 1000000 };

static double cpu_milliseconds(void) {
    return (double)clock() * 1e3 / CLOCKS_PER_SEC;
}

static int discard(void *user, const char *bytes, size_t length) {
    (void)user, (void)bytes, (void)length;
    return 0;
}

static esovm_machine *start(const char *language, Buffer source, const char *option) {
    esovm_result *result;
    esovm_program *program;
    esovm_machine *machine;
    size_t length;
    if (esovm_compile(language, source.items, source.count, (const char *[]){option, NULL}, 0, &result))
        exit(1);
    const char *bytes = esovm_result_bytes(result, &length);
    if (esovm_load(bytes, length, 0, &program, NULL, 0) || esovm_start(program, 1, GREEDY_MEMORY, &machine))
        exit(1);
    esovm_result_free(result);
    esovm_set_writer(machine, discard, NULL);
    esovm_end_input(machine);
    return machine;
}

static void measure(const char *name, esovm_machine *machine, double milliseconds) {
    double began = cpu_milliseconds(), now = began, longest = 0, worst = 0;
    esovm_status status = ESOVM_PAUSED;
    while (status == ESOVM_PAUSED && now - began < milliseconds) {
        status = esovm_run(machine, SLICE);
        double before = now;
        now = cpu_milliseconds();
        longest = MAX(longest, now - before);
        worst = MAX(worst, (now - began) * MILLION / (double)MAX(esovm_work(machine), MILLION));
    }
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("%-28s %8.1f %8.1f %10.1f %8ld%s\n", name,
           (now - began) * MILLION / (double)MAX(esovm_work(machine), MILLION), worst, longest,
           usage.ru_maxrss >> 10,
           status == ESOVM_PROGRAM_ERROR ? "  FAILED"
           : status == ESOVM_NO_MEMORY   ? "  at the limit"
                                         : "");
    exit(status == ESOVM_PROGRAM_ERROR);
}

static bool all_ran = true;

/* Returns true in a new process. */
static bool is_mine(const char *name, const char *only) {
    if (!strstr(name, only)) return false;
    fflush(stdout);
    if (fork() == 0) return true;
    int status = -1;
    wait(&status);
    all_ran &= status == 0;
    return false;
}

static void measure_large(const LargeProgram *program, const char *language, const char *only) {
    for (; program->name; program++)
        if (is_mine(program->name, only))
            measure(program->name,
                    start(language, large_program_text(program, program->size, program->work), NULL), 1000);
}

static void write_stores(Buffer *text, const char *value, size_t first, size_t end, int step) {
    size_t label = text->count;
    buffer_printf(
        text,
        "push %zu\nl%zu: dup\n%s\nstore\npush %d\nadd\ndup\npush %zu\nless\njump_if_not_zero l%zu\ndrop\n",
        first, label, value, step, end, label);
}

/* Fills the memory with numbers, keeps every seventh so that the rest leave holes, and goes on to numbers
 * that are too large for those holes. The constants are the worst of 35 sets. */
static Buffer fragmenting_source(void) {
    enum { RATIO = 7, FIRST_LIMBS = 24, LAST_LIMBS = 1 << 20, OVERHEAD = 12 };
    Buffer text = {0};
    size_t room = (size_t)GREEDY_MEMORY / 8 * 25 / 32;
    for (size_t limbs = FIRST_LIMBS, first = 0; limbs < LAST_LIMBS; limbs *= RATIO) {
        size_t count = room / (limbs + OVERHEAD);
        buffer_printf(&text, "push 2\npush %zu\npower\nset r0\n", limbs * 64);
        write_stores(&text, "get r0\npush 1\nadd", first, first + count, 1);
        for (size_t dropped = 1; dropped < RATIO; dropped++)
            write_stores(&text, "push 0", first + dropped, first + count, RATIO);
        /* Garbage, so that the collector runs. */
        write_stores(&text, "get r0\npush 1\nadd\nset r1\npush 0", first + count, first + count + count / 2,
                     1);
        first += count;
        room -= room / RATIO;
    }
    return text;
}

int main(int argc, char **argv) {
    const char *only = argc > 1 ? argv[1] : "";
    process_open_arena();
    printf("%-28s %17s %10s %8s\n", "", "ms for a million", "longest", "resident");
    printf("%-28s %8s %8s %10s %8s\n", "program", "in all", "at worst", "slice, ms", "MiB");
    for (const Greedy *program = greedy_programs; program->name; program++) {
        const char *option = program->options && *program->options ? program->options : NULL;
        if (is_mine(program->name, only))
            measure(program->name, start(greedy_language(program), greedy_source(program), option), 1000);
    }
    measure_large(large_fflt_programs, "fflt", only);
    measure_large(large_fish_programs, "fish", only);
    if (is_mine("fragmenting", only)) measure("fragmenting", start("asm", fragmenting_source(), NULL), 20000);
    return !all_ran;
}
