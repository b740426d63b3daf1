#include <stdio.h>

#include "common/bytecode/ebc.h"
#include "library/machine.h"

typedef struct {
    esovm_program *program;
    Slice file;
    const char *problem;
} Loading;

static void load(void *context) {
    Loading *loading = context;
    esovm_program *program = loading->program;
    Buffer problem = {0};
    if (!ebc_read(loading->file, &program->module, &problem)) {
        loading->problem = buffer_string(&problem);
        return;
    }
    _Static_assert((int)STORED_ABOUT == (int)ESOVM_STORED_ABOUT, "");
    SWAP(program->stored, program->module.stored);
    VECTOR_EACH(stored, program->stored)
        VECTOR_PUSH(program->listed, (esovm_stored){(esovm_stored_kind)stored->kind, stored->bytes.items,
                                                    stored->bytes.count});
    if (program->module.box) {
        module_free(&program->module);
        buffer_append(&program->file, loading->file);
    } else {
        program->ready = program_prepare(&program->module);
    }
}

esovm_status esovm_load(const void *bytes, size_t length, size_t memory_limit, esovm_program **program,
                        char *problem, size_t problem_size) {
    Loading loading = {handle_new(sizeof **program, memory_limit), .file = host_slice(bytes, length)};
    Exhaustion exhaustion =
        loading.program ? memory_try(&loading.program->arena.memory, load, &loading) : EXHAUSTED_SYSTEM;
    if (!exhaustion && !loading.problem) {
        atomic_init(&loading.program->holders, 1);
        *program = loading.program;
        return ESOVM_OK;
    }
    if (problem_size)
        snprintf(problem, problem_size, "%s", exhaustion ? exhaustion_message(exhaustion) : loading.problem);
    handle_free(loading.program);
    *program = NULL;
    return exhaustion ? ESOVM_NO_MEMORY : ESOVM_INVALID;
}

const esovm_stored *esovm_program_stored(const esovm_program *program, size_t index) {
    return index < program->listed.count ? &program->listed.items[index] : NULL;
}

void esovm_program_free(esovm_program *program) {
    if (program && atomic_fetch_sub(&program->holders, 1) == 1) handle_free(program);
}
