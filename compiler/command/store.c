#include "compiler/command/store.h"

#include "common/bytecode/ebc.h"
#include "common/bytecode/stored.h"
#include "common/command/file.h"
#include "common/command/report.h"
#include "compiler/command/include.h"

Module read_module(const char *name, Slice bytecode) {
    Module module = {0};
    Buffer problem = {0};
    if (!ebc_read(bytecode, &module, &problem)) fatal(STATUS_USAGE, "%s: %s", name, buffer_string(&problem));
    return module;
}

static StoredList values_given(const Settings *settings) {
    StoredList values = {0};
    VECTOR_EACH(setting, settings->run_options.settings) {
        if (setting->option <= RUN_STRING)
            stored_add(&values, setting->option == RUN_VALUE ? STORED_NUMBER : STORED_TEXT,
                       slice_of(setting->value));
    }
    const char *input = settings->run_options.input;
    if (input && settings->path && strcmp(input, "-") == 0 && strcmp(settings->path, "-") == 0)
        usage_error("the source and --input cannot both be standard input");
    if (input) {
        stored_add(&values, STORED_INPUT, slice_of(""));
        read_source(file_open(input), input, &VECTOR_LAST(values).bytes);
    }
    if (settings->about) stored_add(&values, STORED_ABOUT, slice_of(settings->about));
    return values;
}

Slice store_values(const Settings *settings, const char *name, Slice bytecode) {
    StoredList values = values_given(settings);
    if (!values.count) return bytecode;
    Module module = read_module(name, bytecode);
    bool has_stack = fills_stack(values.items->kind);
    if (has_stack && module.language.has_no_stack) usage_error("%s has no stack for -v or -s to fill", name);
    VECTOR_EACH(old, module.stored) {
        if (fills_stack(old->kind) ? !has_stack : !stored_find(&values, old->kind)) VECTOR_PUSH(values, *old);
    }
    module.stored = values;
    const char *refusal = stored_verify(&module);
    if (refusal) usage_error("cannot store -v: %s", refusal);
    Buffer file = {0};
    ebc_write(&file, &module);
    return buffer_slice(&file);
}
