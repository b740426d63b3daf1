#include "compiler/compile.h"

#include "common/bytecode/ebc.h"
#include "common/bytecode/listing.h"
#include "compiler/decode.h"
#include "compiler/passes/passes.h"

static bool make_module(Job *job, const Product *product, Module *module) {
    const Family *family = job->language->family;
    bool has_instructions = family->compile(job, module);
    if (job->source.errors) return false;
    if (!has_instructions)
        source_warning(&job->source, (Position){0}, "there is no %s instruction in this file",
                       job->language->name);

    if (!family->is_bytecode) {
        if (product->optimise) optimise(module);
        renumber_registers(module);
    }
    /* Assembly describes its own source, if any. Otherwise, with -g, it is the source. */
    bool describes_source = module->has_positions || module->file_name.count || module->source.count;
    if (!family->is_bytecode || (product->keep == KEEP_SOURCE && !describes_source)) {
        module->has_positions = true;
        buffer_append(&module->file_name, slice_of(product->recorded_name));
        if (product->keep == KEEP_SOURCE) buffer_append(&module->source, buffer_slice(&job->source.text));
    }
    if (product->keep == KEEP_NOTHING) module_strip(module);
    return true;
}

bool compile(Job *job, Buffer *bytes, const Product *product, Buffer *result) {
    decode_source(&job->source, bytes);
    Module module = {0};
    if (product->target)
        job->language->family->convert(job, product->target->form, result);
    else if (make_module(job, product, &module))
        (product->listing ? listing_append_module : ebc_write)(result, &module);
    module_free(&module);
    return !job->source.errors;
}
