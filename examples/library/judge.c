/* A small judge: runs untrusted programs on two threads, under limits, against one test.
 *
 *     cc judge.c -pthread $(pkg-config --cflags --libs esovm) -o judge
 *     ./judge INPUT EXPECTED LANGUAGE FILE [LANGUAGE FILE]...
 */
#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L // NOLINT(bugprone-reserved-identifier)
#endif

#include <esovm.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { THREADS = 2, LARGEST_FILE = 1 << 20, MEMORY_LIMIT = 64 << 20, SEED = 1 };

/* The limit of work gives the same verdict on every run. At the library's worst of 50 ms for a million units,
 * it is also a limit of 5 s, which not even one operation on huge numbers can pass. The clock is for a server
 * that is slower than that, and is read between slices. */
enum { WORK_LIMIT = 100000000, TIME_LIMIT_SECONDS = 10, SLICE = 1000000 };

typedef struct {
    char *bytes;
    size_t length;
} Text;

typedef struct {
    const char *language, *path;
    Text source;
    Text still_expected;
    char verdict[200];
} Entry;

typedef struct {
    Text input;
    Entry *entries;
    size_t count, next;
    pthread_mutex_t lock;
} Contest;

static Text read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    Text text = {malloc(LARGEST_FILE), 0};
    if (file && text.bytes) text.length = fread(text.bytes, 1, LARGEST_FILE, file);
    if (!file || !feof(file)) {
        fprintf(stderr, "judge: cannot read all of %s\n", path);
        exit(2);
    }
    fclose(file);
    return text;
}

/* Ends the run at the first wrong byte, so no entry can flood the judge. */
static int compare_output(void *user, const char *bytes, size_t length) {
    Text *expected = user;
    if (length > expected->length || memcmp(bytes, expected->bytes, length) != 0) return 1;
    expected->bytes += length;
    expected->length -= length;
    return 0;
}

static void decide(Entry *entry, const char *verdict, const esovm_diagnostic *error) {
    if (error)
        snprintf(entry->verdict, sizeof entry->verdict, "%s at %u:%u", verdict, error->line, error->column);
    else
        snprintf(entry->verdict, sizeof entry->verdict, "%s", verdict);
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* Returns PAUSED at the limit of work, and STOPPED at the limit of time. */
static esovm_status run_within_limits(esovm_machine *machine) {
    double deadline = seconds_now() + TIME_LIMIT_SECONDS;
    for (uint64_t work = 0; work < WORK_LIMIT; work = esovm_work(machine)) {
        if (seconds_now() > deadline) return ESOVM_STOPPED;
        esovm_status status = esovm_run(machine, WORK_LIMIT - work < SLICE ? WORK_LIMIT - work : SLICE);
        if (status != ESOVM_PAUSED) return status;
    }
    return ESOVM_PAUSED;
}

static void run(Entry *entry, esovm_machine *machine, Text input) {
    esovm_set_writer(machine, compare_output, &entry->still_expected);
    esovm_give_input(machine, input.bytes, input.length);
    esovm_end_input(machine);
    esovm_status status = run_within_limits(machine);

    /* An error comes after the warnings. */
    const esovm_diagnostic *last = NULL;
    for (size_t i = 0; esovm_machine_diagnostic(machine, i); i++) last = esovm_machine_diagnostic(machine, i);
    switch (status) {
    case ESOVM_OK: decide(entry, entry->still_expected.length ? "wrong answer" : "accepted", NULL); break;
    case ESOVM_IO_ERROR: decide(entry, "wrong answer", NULL); break;
    case ESOVM_PAUSED: decide(entry, "too much work", NULL); break;
    case ESOVM_STOPPED: decide(entry, "too much time", NULL); break;
    case ESOVM_NO_MEMORY: decide(entry, "too much memory", NULL); break;
    default: decide(entry, "run-time error", last);
    }
}

static void judge(Entry *entry, Text input) {
    esovm_result *result;
    esovm_program *program = NULL;
    esovm_machine *machine = NULL;
    size_t length = 0, first_error = 0;
    esovm_status status = esovm_compile(entry->language, entry->source.bytes, entry->source.length, NULL,
                                        MEMORY_LIMIT, &result);
    const char *bytecode = status == ESOVM_OK ? esovm_result_bytes(result, &length) : NULL;
    if (status == ESOVM_OK) status = esovm_load(bytecode, length, MEMORY_LIMIT, &program, NULL, 0);
    if (status == ESOVM_OK) status = esovm_start(program, SEED, MEMORY_LIMIT, &machine);

    if (status == ESOVM_OK) {
        run(entry, machine, input);
    } else if (status == ESOVM_PROGRAM_ERROR) {
        while (esovm_result_diagnostic(result, first_error)->severity != ESOVM_ERROR) first_error++;
        decide(entry, "compile error", esovm_result_diagnostic(result, first_error));
    } else {
        decide(entry, status == ESOVM_NO_MEMORY ? "too much memory" : "not a program in a known language",
               NULL);
    }
    esovm_machine_free(machine);
    esovm_program_free(program);
    esovm_result_free(result);
}

static void *work(void *context) {
    Contest *contest = context;
    for (;;) {
        pthread_mutex_lock(&contest->lock);
        size_t index = contest->next++;
        pthread_mutex_unlock(&contest->lock);
        if (index >= contest->count) return NULL;
        judge(&contest->entries[index], contest->input);
    }
}

int main(int argc, char **argv) {
    if (argc < 5 || argc % 2 == 0) {
        fprintf(stderr, "usage: judge INPUT EXPECTED LANGUAGE FILE [LANGUAGE FILE]...\n");
        return 2;
    }
    size_t count = (size_t)(argc - 3) / 2;
    Text expected = read_file(argv[2]);
    Contest contest = {read_file(argv[1]), calloc(count, sizeof(Entry)), count, 0, PTHREAD_MUTEX_INITIALIZER};
    if (!contest.entries) exit(2);
    for (size_t i = 0; i < count; i++) {
        const char *path = argv[4 + 2 * i];
        contest.entries[i] = (Entry){argv[3 + 2 * i], path, read_file(path), expected, ""};
    }

    pthread_t threads[THREADS];
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes,
                              ESOVM_STACK_SIZE + (size_t)128 * 1024); /* The rest is for our own code. */
    for (int i = 0; i < THREADS; i++)
        if (pthread_create(&threads[i], &attributes, work, &contest) != 0) exit(2);
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);

    for (size_t i = 0; i < count; i++) {
        printf("%s: %s\n", contest.entries[i].path, contest.entries[i].verdict);
        free(contest.entries[i].source.bytes);
    }
    free(contest.entries);
    free(contest.input.bytes);
    free(expected.bytes);
    return 0;
}
