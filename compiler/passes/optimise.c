#include "compiler/passes/passes.h"

void optimise(Module *module) {
    /* Folding decides branches, whose removal joins up more constants. Twice gets nearly all of it. */
    for (int round = 0; round < 2; round++) {
        fold_constants(module);
        thread_jumps(module);
        remove_dead_code(module);
    }
}
