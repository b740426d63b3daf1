/* Large programs, of the shapes on which a translator is easily slow. The benchmark times them, and the tests
 * count what is translated. */
#pragma once

#include "common/base/random.h"
#include "common/base/text.h"

typedef struct {
    Buffer text;
    int size; /* Of the code or data. */
    int work; /* About how many times a piece of that runs, in all. */
    Random random;
} Writing;

typedef struct {
    const char *name;
    void (*write)(Writing *writing);
    int size, work; /* As the benchmark has them. */
    int most_size;  /* That the plain interpreter has room for, or 0 for any. */
} LargeProgram;

/* Each list ends with a row of zeros. */
extern const LargeProgram large_fflt_programs[], large_fish_programs[];

/* From 0 to `count` - 1. */
static inline int any_below(Writing *writing, int count) {
    return (int)random_up_to(&writing->random, (uint64_t)count - 1);
}

static inline Buffer large_program_text(const LargeProgram *program, int size, int work) {
    Writing writing = {.size = size, .work = work, .random = {(uint64_t)size}};
    program->write(&writing);
    return writing.text;
}
