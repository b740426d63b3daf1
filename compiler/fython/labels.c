#include "compiler/fython/labels.h"

#include "common/base/suggestion.h"

static Slice leading_name(Slice text) {
    size_t length = 0;
    while (length < text.length && (is_letter(text.bytes[length]) ||
                                    (length && (is_digit(text.bytes[length]) || text.bytes[length] == '_'))))
        length++;
    return slice_range(text, 0, length);
}

static bool is_mnemonic(Slice word) {
    return fython_command_named(word) != FYTHON_COMMANDS || slice_equals_any_case(word, "nop");
}

/* Empty unless the line starts with a name that is no mnemonic, and a colon. */
static Slice definition_in(Slice line) {
    Slice name = leading_name(line);
    return slice_starts_with(slice_from(line, name.length), ":") && !is_mnemonic(name) ? name : slice_of("");
}

static Slice leading_letters(Slice name) {
    size_t length = 0;
    while (length < name.length && is_letter(name.bytes[length])) length++;
    return slice_range(name, 0, length);
}

Labels labels_open(Slice text) {
    if (slice_find(text, ':') == text.length) return (Labels){0};
    while (text.length) {
        Slice name = definition_in(slice_trim_start(slice_take_line(&text)));
        if (name.length && !is_mnemonic(leading_letters(name))) return (Labels){.are_in_use = true};
    }
    return (Labels){0};
}

static uint32_t label_named(Labels *labels, Slice name) {
    uint32_t label = names_intern(&labels->names, name);
    if (label == labels->places.count) VECTOR_PUSH(labels->places, NONE);
    return label;
}

void labels_define(Labels *labels, Source *source, Slice *line, size_t at) {
    for (Slice name; (name = definition_in(*line)).length;
         *line = slice_trim_start(slice_from(*line, name.length + 1))) {
        Position position = source_position(source, name.bytes);
        if (!labels->are_in_use) {
            source_warning(source, position,
                           "this is the instruction %.*s, not a label; start its name with another word",
                           SLICE_ARGUMENTS(leading_letters(name)));
            return;
        }
        uint32_t label = label_named(labels, name);
        if (labels->places.items[label] != NONE)
            source_error(source, position, "the label '%.*s' is already defined",
                         SLICE_ARGUMENTS(slice_abridge(name)));
        labels->places.items[label] = (uint32_t)at;
        source_label(source, position, name);
        annotations_add_name(&source->annotations, SYMBOL_LABEL, true, position, name);
        Buffer *out = annotation_begin(&source->annotations, ANNOTATION_LABEL, position,
                                       source_position(source, name.bytes + name.length + 1));
        if (out) buffer_printf(out, "label %.*s", SLICE_ARGUMENTS(slice_abridge(name)));
    }
}

Slice labels_take_use(Labels *labels, Source *source, Slice *line, size_t at) {
    Slice name = labels->are_in_use ? leading_name(*line) : slice_of("");
    if (name.length)
        VECTOR_PUSH(labels->uses,
                    (LabelUse){(uint32_t)at, label_named(labels, name), source_position(source, name.bytes)});
    if (name.length)
        annotations_add_name(&source->annotations, SYMBOL_LABEL, false, VECTOR_LAST(labels->uses).position,
                             name);
    *line = slice_from(*line, name.length);
    return name;
}

static void report_undefined(const Labels *labels, Source *source, const LabelUse *use) {
    Slice name = names_spelling(&labels->names, use->label);
    Suggestion suggestion = {.word = name};
    Buffer candidate = {0}, hint = {0};
    for (uint32_t label = 0;
         label < labels->places.count && source_keeps(source, SEVERITY_ERROR) && !hint.count; label++) {
        candidate.count = 0;
        buffer_append(&candidate, names_spelling(&labels->names, label));
        if (labels->places.items[label] != NONE) suggestion_offer(&suggestion, buffer_string(&candidate));
        suggestion_append(&hint, &suggestion, "");
    }
    source_error(source, use->position, "undefined label '%.*s'%s", SLICE_ARGUMENTS(slice_abridge(name)),
                 is_mnemonic(name) ? "; a label cannot have an instruction's name" : buffer_string(&hint));
    VECTOR_FREE(candidate);
    VECTOR_FREE(hint);
}

void labels_resolve(Labels *labels, Source *source, FythonProgram *program) {
    VECTOR_EACH(use, labels->uses) {
        uint32_t place = labels->places.items[use->label];
        if (place == NONE) report_undefined(labels, source, use);
        if (place == use->jump)
            source_error(source, use->position,
                         "a jump cannot go to itself, since a jump by 0 goes on; put 'pop 0' before it");
        program->items[use->jump].parameter = small((int64_t)place - use->jump);
    }
    names_free(&labels->names);
    VECTOR_FREE(labels->places);
    VECTOR_FREE(labels->uses);
}
