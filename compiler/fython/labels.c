#include "compiler/fython/labels.h"

#include "compiler/fython/assembly.h"

static uint32_t label_named(Labels *labels, Slice name) {
    uint32_t label = names_intern(&labels->names, name);
    if (label == labels->definitions.count)
        VECTOR_PUSH(labels->definitions, (LabelDefinition){.place = NONE});
    return label;
}

void labels_define(Labels *labels, Source *source, Slice *line, size_t at) {
    for (Slice name; (name = fython_take_definition(line)).length;) {
        Position position = source_position(source, name.bytes);
        uint32_t label = label_named(labels, name);
        LabelDefinition *definition = &labels->definitions.items[label];
        if (definition->place != NONE)
            source_error(source, position, "the label '%.*s' is already defined",
                         SLICE_ARGUMENTS(slice_abridge(name)));
        *definition = (LabelDefinition){(uint32_t)at, position, definition->is_used};
        source_label(source, position, name);
        annotations_add_name(&source->annotations, SYMBOL_LABEL, true, position, name);
        Buffer *out = annotation_begin(&source->annotations, ANNOTATION_LABEL, position,
                                       source_position(source, name.bytes + name.length + 1));
        if (out) buffer_printf(out, "label %.*s", SLICE_ARGUMENTS(slice_abridge(name)));
    }
}

Slice labels_take_use(Labels *labels, Source *source, Slice *line, size_t at) {
    Slice name = fython_take_name(line);
    if (!name.length) return name;
    LabelUse use = {(uint32_t)at, label_named(labels, name), source_position(source, name.bytes)};
    VECTOR_PUSH(labels->uses, use);
    labels->definitions.items[use.label].is_used = true;
    annotations_add_name(&source->annotations, SYMBOL_LABEL, false, use.position, name);
    return name;
}

static void report_undefined(const Labels *labels, Source *source, const LabelUse *use) {
    Suggestion suggestion = {.word = names_spelling(&labels->names, use->label)};
    source_error(source, use->position, "undefined label '%.*s'",
                 SLICE_ARGUMENTS(slice_abridge(suggestion.word)));
    for (uint32_t label = 0; label < labels->definitions.count && source->kept_last; label++)
        if (labels->definitions.items[label].place != NONE)
            suggestion_offer_slice(&suggestion, names_spelling(&labels->names, label));
    source_suggest(source, &suggestion);
    if (!suggestion.nearest.length)
        source_advise(source, "; define it, or give the number of instructions to go on by, as in -3");
}

/* `push: 5` and `add:` are instructions as Moon would write them. */
static void check_unused(const Labels *labels, Source *source) {
    for (uint32_t label = 0; label < labels->definitions.count; label++) {
        Slice name = names_spelling(&labels->names, label);
        if (labels->definitions.items[label].is_used || fython_command_named(name) == FYTHON_COMMANDS)
            continue;
        source_error(source, labels->definitions.items[label].position,
                     "'%.*s:' is a label, and no jump names it; for the instruction, leave out the colon",
                     SLICE_ARGUMENTS(name));
        Buffer written = {0};
        buffer_printf(&written, "%.*s:", SLICE_ARGUMENTS(name));
        source_offer(source, buffer_slice(&written), "%.*s", SLICE_ARGUMENTS(name));
        VECTOR_FREE(written);
    }
}

void labels_resolve(Labels *labels, Source *source, FythonProgram *program) {
    check_unused(labels, source);
    VECTOR_EACH(use, labels->uses) {
        uint32_t place = labels->definitions.items[use->label].place;
        if (place == NONE) report_undefined(labels, source, use);
        if (place == use->jump)
            source_error(source, use->position,
                         "a jump cannot go to itself, since a jump by 0 goes on; put 'pop 0' before it");
        program->items[use->jump].parameter = small((int64_t)place - use->jump);
    }
    names_free(&labels->names);
    VECTOR_FREE(labels->definitions);
    VECTOR_FREE(labels->uses);
}
