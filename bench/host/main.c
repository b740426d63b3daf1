/* The library under the benchmark.
 *
 *     host FILE.ebc    runs it on standard input and output, in slices
 *     host             times the loading, running and freeing of hello world, and the start of a process
 */
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "library/esovm.h"

enum { SLICE = 100000, LARGEST_FILE = 64 << 20, ROUNDS = 5 };

static ptrdiff_t read_input(void *user, char *bytes, size_t capacity) {
    (void)user;
    ptrdiff_t count = read(STDIN_FILENO, bytes, capacity);
    return count < 0 ? ESOVM_READ_FAILED : count;
}

static int write_output(void *file, const char *bytes, size_t length) {
    return fwrite(bytes, 1, length, file) != length;
}

static esovm_status run(const char *bytes, size_t length, FILE *output) {
    esovm_program *program;
    esovm_machine *machine = NULL;
    esovm_status status = esovm_load(bytes, length, 0, &program, NULL, 0);
    if (status == ESOVM_OK) status = esovm_start(program, 0, 0, &machine);
    if (status == ESOVM_OK) {
        esovm_set_reader(machine, read_input, NULL);
        if (output) esovm_set_writer(machine, write_output, output);
        do status = esovm_run(machine, SLICE);
        while (status == ESOVM_PAUSED);
    }
    esovm_machine_free(machine);
    esovm_program_free(program);
    return status;
}

static int run_file(const char *path) {
    static char bytes[LARGEST_FILE], output[1 << 16];
    FILE *file = fopen(path, "rb");
    if (!file) return ESOVM_INVALID;
    size_t length = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    setvbuf(stdout, output, _IOFBF, sizeof output);
    return (int)run(bytes, length, stdout);
}

static void run_result(const esovm_result *result) {
    size_t length;
    const char *bytes = esovm_result_bytes(result, &length);
    if (run(bytes, length, NULL) != ESOVM_OK) exit(1);
}

static void start_process(const esovm_result *unused) {
    (void)unused;
    pid_t child;
    if (posix_spawnp(&child, "true", NULL, NULL, (char *[]){"true", NULL}, environ) != 0) exit(1);
    waitpid(child, NULL, 0);
}

static double microseconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static void report(const char *what, void (*job)(const esovm_result *), const esovm_result *result,
                   int count) {
    double best = 0;
    for (int round = 0; round < ROUNDS; round++) {
        double start = microseconds_now();
        for (int i = 0; i < count; i++) job(result);
        double each = (microseconds_now() - start) / count;
        if (!round || each < best) best = each;
    }
    printf("%-41s %10.1f microseconds\n", what, best);
}

int main(int argc, char **argv) {
    static const char *const greetings[][2] = {
        {"moon", "prt: Hello, world!"},
        {"fish", "'!dlrow ,olleH'>l?!;o e0."},
    };
    if (argc == 2) return run_file(argv[1]);
    puts("\nthe library: load, run and free hello world");
    for (size_t i = 0; i < sizeof greetings / sizeof *greetings; i++) {
        esovm_result *result;
        if (esovm_compile(greetings[i][0], greetings[i][1], strlen(greetings[i][1]), NULL, 0, &result) !=
            ESOVM_OK)
            return 1;
        report(greetings[i][0], run_result, result, 5000);
        esovm_result_free(result);
    }
    report("a process that does nothing", start_process, NULL, 100);
    return 0;
}
