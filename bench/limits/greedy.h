/* Programs that try to take more time than they are charged for. Each prepares, and then loops for ever,
 * printing a `!` in each lap. The benchmark times them, and the tests count their laps. */
#pragma once

#include "common/base/text.h"

typedef struct {
    const char *name;
    const char
        *options; /* Of a ><> program, or NULL for bytecode as text. That has `;` for its line feeds. */
    const char *preparation, *lap;
    int repeats;    /* Of the text of the lap. */
    uint64_t least; /* Work that the first lap must cost. */
} Greedy;

/* It ends with a row of zeros. */
extern const Greedy greedy_programs[];

enum { GREEDY_MEMORY = 64 << 20 };

static inline const char *greedy_language(const Greedy *program) {
    return program->options ? "fish" : "asm";
}

Buffer greedy_source(const Greedy *program);
