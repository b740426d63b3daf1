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
    } else if (program->module.box) {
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

void esovm_program_free(esovm_program *program) {
    if (program && atomic_fetch_sub(&program->holders, 1) == 1) handle_free(program);
}
