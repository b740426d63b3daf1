#include "compiler/compile.h"

#include "compiler/passes/passes.h"

bool compile(Job *job, Finish finish, Module *module) {
    const Family *family = job->language->family;
    bool has_instructions = family->compile(job, module);
    if (job->source.errors) return false;
    if (!has_instructions)
        source_warning(&job->source, (Position){0}, "there is no %s instruction in this file",
                       job->language->name);

    if (!family->is_bytecode) {
        if (finish.optimise) optimise(module);
        renumber_registers(module);
    }
    /* Assembly describes its own source, if any. Otherwise, with -g, it is the source. */
    bool describes_source = module->has_positions || module->file_name.count || module->source.count;
    if (!family->is_bytecode || (finish.keep == KEEP_SOURCE && !describes_source)) {
        module->has_positions = true;
        buffer_append(&module->file_name, slice_of(finish.recorded_name));
        if (finish.keep == KEEP_SOURCE) buffer_append(&module->source, buffer_slice(&job->source.text));
    }
    if (finish.keep == KEEP_NOTHING) module_strip(module);
    return true;
}
