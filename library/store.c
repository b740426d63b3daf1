/* esovm_store. */
#include "common/bytecode/ebc.h"
#include "common/bytecode/stored.h"
#include "library/result.h"

typedef struct {
    Slice file;
    const esovm_stored *values;
    size_t count;
    esovm_result *result;
} Request;

/* Returns what is wrong, or NULL. */
static const char *replace_values(const Request *request, Module *module) {
    Buffer problem = {0};
    if (!ebc_read(request->file, module, &problem)) return buffer_string(&problem);
    module->stored.count = 0;
    for (size_t i = 0; i < request->count; i++) {
        const esovm_stored *value = &request->values[i];
        if ((unsigned)value->kind >= STORED_KINDS) return "a value is of no known kind";
        if (value->length >= INT32_MAX) return "a value is too long to store";
        stored_add(&module->stored, (StoredKind)value->kind, host_slice(value->bytes, value->length));
    }
    return stored_verify(module);
}

static void store(void *context) {
    const Request *request = context;
    esovm_result *result = request->result;
    Module module = {0};
    const char *problem = replace_values(request, &module);
    if (problem)
        VECTOR_PUSH(result->diagnostics, (esovm_diagnostic){ESOVM_ERROR, .message = problem});
    else
        ebc_write(&result->bytes, &module);
    buffer_string(&result->bytes);
    module_free(&module);
}

esovm_status esovm_store(const void *bytes, size_t length, const esovm_stored *values, size_t count,
                         size_t memory_limit, esovm_result **result) {
    fenv_t host;
    *result = handle_new(sizeof **result, memory_limit);
    if (*result && !handle_try(&(*result)->arena, &host, store,
                               &(Request){host_slice(bytes, length), values, count, *result}))
        return (*result)->diagnostics.count ? ESOVM_INVALID : ESOVM_OK;
    handle_free(*result);
    *result = NULL;
    return ESOVM_NO_MEMORY;
}
