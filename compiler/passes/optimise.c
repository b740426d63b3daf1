#include "compiler/passes/passes.h"

void optimise(Module *module) {
    /* Folding decides branches, whose removal joins up more constants. Twice gets nearly all of it. */
    for (uint32_t round = 0, size = NONE; round < 2 && module_size(module) < size - size / 64; round++) {
        size = module_size(module);
        fold_constants(module);
        thread_jumps(module);
        remove_dead_code(module);
    }
    if (make_jump_tables(module)) {
        thread_jumps(module);
        remove_dead_code(module);
    }
}
