#include "compiler/compile.h"

#include <stdlib.h>

#include "common/bytecode/ebc.h"
#include "common/bytecode/listing.h"
#include "compiler/dialect.h"
#include "compiler/passes/passes.h"
#include "compiler/script.h"

const char *const product_names[] = {"ebc", "asm", "explain", "text"};

bool product_choose(Product *product, const Language *language, const char *name) {
    for (product->kind = 0; product->kind < PRODUCT_SOURCE; product->kind++)
        if (slice_equals_any_case(slice_of(name), product_names[product->kind])) return true;
    product->target = language_named(name);
    return language_converts(language, product->target);
}

static int by_position(const void *a, const void *b) {
    const Note *x = a, *y = b;
    if (same_position(x->position, y->position)) return (x->offset > y->offset) - (x->offset < y->offset);
    return comes_before(x->position, y->position) ? -1 : 1;
}

static void annotate(Module *module, Source *source, bool with_text) {
    if (with_text) buffer_append(&module->source, buffer_slice(&source->text));
    NoteList labels = source->notes.lists[NOTE_LABEL];
    if (labels.count) qsort(labels.items, labels.count, sizeof(Note), by_position);
    for (NoteKind kind = 0; kind < NOTE_KINDS; kind++) {
        if (!with_text && kind != NOTE_FILE && kind != NOTE_SUBROUTINE) continue;
        VECTOR_EACH(note, source->notes.lists[kind]) {
            notes_add(&module->notes, kind, note->position, note_text(&source->notes, note));
        }
    }
    VECTOR_EACH(annotation, source->annotations.list) {
        if (annotation->kind == ANNOTATION_INSTRUCTION)
            notes_add(&module->notes, NOTE_INSTRUCTION, annotation->start,
                      slice_of(annotation_text(&source->annotations, annotation, SAID_MEANING)));
    }
    annotations_free(&source->annotations);
}

static bool make_module(Job *job, const Product *product, Module *module) {
    const Family *family = job->language->family;
    size_t source_size = job->source.text.count; /* Without what it includes. */
    bool has_instructions = family->compile(job, module);
    source_annotate_comments(&job->source);
    annotations_finish(&job->source.annotations);
    if (job->source.errors) return false;
    if (!has_instructions)
        source_warning(&job->source, (Position){0}, "there is no %s instruction in this file",
                       job->language->name);
    if (product->kind == PRODUCT_EXPLANATION) return true;

    if (!family->is_bytecode) {
        if (product->optimise) optimise(module);
        renumber_registers(module);
        module->language =
            (LanguageNote){.source_size = (uint32_t)source_size, family->has_no_stack, !product->optimise};
        buffer_append(&module->language.name, slice_of(job->language->name));
        dialect_append(&module->language.name, &job->dialect);
    }
    /* Assembly describes its own source, if any. Otherwise, with -g, it is the source. */
    bool describes_source = module->has_positions || module->file_name.count || module->source.count;
    if (!family->is_bytecode || (product->keep == KEEP_SOURCE && !describes_source)) {
        module->has_positions = true;
        buffer_append(&module->file_name, slice_of(product->recorded_name));
        annotate(module, &job->source, product->keep == KEEP_SOURCE);
    }
    if (product->keep == KEEP_NOTHING) module_strip(module);
    return true;
}

static void convert(Job *job, const Product *product, Buffer *result) {
    Buffer text = {0}, options = {0};
    job->dialect.strips = product->keep == KEEP_NOTHING;
    job->language->family->convert(job, product->target->form, &text);
    dialect_append(&options, &job->dialect);
    if (options.count && !job->dialect.strips)
        buffer_printf(result, SCRIPT_COMMAND "%s\n", buffer_string(&options));
    else if (options.count && !job->source.errors)
        source_note(&job->source, "whoever runs the result will need%s", buffer_string(&options));
    buffer_append(result, buffer_slice(&text));
    VECTOR_FREE(text);
    VECTOR_FREE(options);
}

/* The options that the job was given beat those of the line. */
static void follow_script(Job *job) {
    Script script = script_read(&job->source);
    const Language *named = language_named(script.language);
    if (named && !job->is_language_forced) job->language = named;
    Buffer problem = {0};
    if (*script.language && !named)
        buffer_printf(&problem, "unknown language '%s'", script.language);
    else if (job->language)
        dialect_suits(&script.dialect, job->language, &problem);
    if (problem.count) source_error(&job->source, (Position){1, 1}, "%s", buffer_string(&problem));
    dialect_fall_back(&job->dialect, &script.dialect);
    VECTOR_FREE(problem);
}

bool compile_prepare(Job *job, Buffer *bytes) {
    bool is_compiled = slice_starts_with(buffer_slice(bytes), EBC_MAGIC);
    decode_begin(&job->source, bytes);
    if (is_compiled) {
        source_error(&job->source, (Position){0}, "this file is already compiled; run it with esovm");
        return false;
    }
    follow_script(job);
    if (job->language)
        decode_finish(&job->source, job->language->contents, dialect_has(&job->dialect, DIALECT_GOLF));
    return !job->source.errors;
}

bool compile(Job *job, const Product *product, Buffer *result) {
    Module module = {0};
    Source *source = &job->source;
    if (product->kind == PRODUCT_SOURCE) {
        convert(job, product, result);
    } else if (product->kind == PRODUCT_TEXT) {
        buffer_append(result, buffer_slice(&source->text));
    } else if (product->kind == PRODUCT_EXPLANATION) {
        source->annotations.wanted = ANNOTATE_EVERYTHING;
        source->annotations.wants_picture = !product->is_unlisted;
        make_module(job, product, &module);
        Document document = source_document(source);
        explain_ends(&source->annotations, &document);
        if (!product->is_unlisted) explain(&source->annotations, &document, result);
    } else {
        if (product->keep == KEEP_SOURCE) source->annotations.wanted = ANNOTATE_NAMES;
        if (make_module(job, product, &module))
            (product->kind == PRODUCT_LISTING ? listing_append_module : ebc_write)(result, &module);
    }
    module_free(&module);
    return !job->source.errors;
}
