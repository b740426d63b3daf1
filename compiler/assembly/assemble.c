#include "common/base/suggestion.h"
#include "common/bytecode/listing.h"
#include "common/bytecode/stored.h"
#include "common/bytecode/verify.h"
#include "common/numbers/numeral.h"
#include "compiler/assembly/assembly.h"
#include "compiler/names.h"

typedef struct {
    Module *module;
    Builder builder;
    Names labels;           /* Numbered as the builder's are. */
    VECTOR(Position) lines; /* Where each instruction is in this text. */
} Assembler;

static Label label_named(Assembler *assembler, Slice name) {
    Label label = names_intern(&assembler->labels, name);
    if (label == assembler->builder.addresses.count) label_new(&assembler->builder);
    return label;
}

static Text read_text(Assembler *assembler, Fields *fields) {
    Buffer bytes = {0};
    field_string(fields, &bytes, NULL);
    Text text = module_add_text(assembler->module, buffer_slice(&bytes));
    VECTOR_FREE(bytes);
    return text;
}

static void read_box(Module *module, Fields *fields) {
    if (module->box) {
        fields_fail(fields, "there is already a .box");
        return;
    }
    uint32_t first_line = (uint32_t)field_number(fields, "", 0, UINT32_MAX);
    unsigned flags = 0;
    while (!fields_ended(fields))
        flags |= 1U << field_choice(fields, listing_box_flags, COUNT_OF(listing_box_flags));
    module->box = codebox_new(flags & ALL_RULES, first_line);
    module->box->sized_axes = flags / (ALL_RULES + 1);
}

static void read_row(Codebox *box, Fields *fields) {
    Indexes characters = {0};
    field_string(fields, NULL, &characters);
    Value *cells = codebox_add_row(box, (uint32_t)characters.count);
    VECTOR_EACH(character, characters) *cells++ = small(*character);
    VECTOR_FREE(characters);
}

static void read_site(Codebox *box, Fields *fields) {
    field_number(fields, "s", (int64_t)box->sites.count, (int64_t)box->sites.count);
    Site site = {.x = small(field_number(fields, "", -1, UINT32_MAX - 1))};
    site.y = small(field_number(fields, "", 0, UINT32_MAX));
    site.direction = (uint8_t)field_choice(fields, listing_directions, COUNT_OF(listing_directions));
    site.mode = (uint8_t)field_choice(fields, listing_modes, COUNT_OF(listing_modes));
    VECTOR_PUSH(box->sites, site);
}

static void read_span(Codebox *box, Fields *fields) {
    Span span = {.lane.axis = (Axis)field_choice(fields, listing_axes, COUNT_OF(listing_axes))};
    span.lane.line = small(field_number(fields, "", 0, UINT32_MAX));
    span.from = small(field_number(fields, "", 0, UINT32_MAX));
    span.to = small(field_number(fields, "", -1, UINT32_MAX - 1));
    VECTOR_PUSH(box->footprint, span);
}

static void read_name(Assembler *assembler, Fields *fields) {
    RegisterName name = {.kind = (NamedKind)field_choice(fields, listing_named_kinds, NAMED_KINDS)};
    name.index = (uint32_t)field_number(fields, name.kind == NAMED_FLOAT ? "f" : "r", 0, UINT32_MAX);
    name.name = read_text(assembler, fields);
    VECTOR_PUSH(assembler->module->names, name);
}

static void read_cell(Assembler *assembler, Fields *fields) {
    CellName cell = {.address = field_number(fields, "", -FURTHEST_NAMED_CELL, FURTHEST_NAMED_CELL)};
    cell.size = (uint32_t)field_number(fields, "", 0, UINT32_MAX);
    cell.name = read_text(assembler, fields);
    VECTOR_PUSH(assembler->module->cells, cell);
}

static Position read_position(Fields *fields) {
    Slice word = slice_from(field_word(fields), 1);
    size_t colon = slice_find(word, ':');
    Fields line = *fields, column = *fields;
    line.rest = slice_range(word, 0, colon);
    column.rest = slice_from(word, MIN(colon + 1, word.length));
    Position position = {.line = (uint32_t)field_number(&line, "", 0, UINT32_MAX)};
    position.column = (uint32_t)field_number(&column, "", 0, UINT32_MAX);
    return position;
}

static void read_note(Notes *notes, Fields *fields) {
    NoteKind kind = (NoteKind)field_choice(fields, listing_note_kinds, NOTE_KINDS);
    if (fields_ended(fields) || *fields->rest.bytes != '@') {
        fields_fail(fields, "expected @LINE:COLUMN here");
        return;
    }
    Position position = read_position(fields);
    if (notes->lists[kind].count && comes_before(position, VECTOR_LAST(notes->lists[kind]).position))
        fields_fail(fields, "notes of one kind must be in order of position");
    Buffer text = {0};
    field_string(fields, &text, NULL);
    notes_add(notes, kind, position, buffer_slice(&text));
    VECTOR_FREE(text);
}

static void read_stored(StoredList *list, Fields *fields) {
    stored_add(list, (StoredKind)field_choice(fields, listing_stored_kinds, STORED_KINDS), slice_of(""));
    field_string(fields, &VECTOR_LAST(*list).bytes, NULL);
}

static void read_language(LanguageNote *language, Fields *fields) {
    field_string(fields, &language->name, NULL);
    language->source_size = (uint32_t)field_number(fields, "", 0, UINT32_MAX);
    bool *flags[] = {&language->has_no_stack, &language->is_unoptimised};
    while (!fields->failed && !fields_ended(fields))
        *flags[field_choice(fields, (const char *[]){"no_stack", "unoptimised"}, 2)] = true;
}

static void read_directive(Assembler *assembler, Fields *fields) {
    enum { FILE_NAME, BANNER, SOURCE, NAME, CELL, NOTE, STORED, LANGUAGE, BOX, ROW, SITE, SPAN };
    static const char *const names[] = {".file",   ".banner",   ".source", ".name", ".cell", ".note",
                                        ".stored", ".language", ".box",    ".row",  ".site", ".span"};
    Module *module = assembler->module;
    unsigned directive = field_choice(fields, names, COUNT_OF(names));
    if (directive > BOX && !module->box) {
        fields_fail(fields, "%s needs a .box before it", names[directive]);
        return;
    }
    switch (directive) {
    case FILE_NAME: field_string(fields, &module->file_name, NULL); break;
    case BANNER: field_string(fields, &module->error_banner, NULL); break;
    case SOURCE: field_string(fields, &module->source, NULL); break;
    case NAME: read_name(assembler, fields); break;
    case CELL: read_cell(assembler, fields); break;
    case NOTE: read_note(&module->notes, fields); break;
    case STORED: read_stored(&module->stored, fields); break;
    case LANGUAGE: read_language(&module->language, fields); break;
    case BOX: read_box(module, fields); break;
    case ROW: read_row(module->box, fields); break;
    case SITE: read_site(module->box, fields); break;
    default: read_span(module->box, fields);
    }
}

static Opcode read_opcode(Fields *fields, Slice word) {
    for (Opcode opcode = 0; opcode < OPCODE_COUNT; opcode++)
        if ((*word.bytes | 0x20) == *opcode_info[opcode].name &&
            slice_equals_any_case(word, opcode_info[opcode].name))
            return opcode;
    if (fields->failed) return OP_NOP;
    fields_fail(fields, "unknown opcode '%.*s'", SLICE_ARGUMENTS(slice_abridge(word)));
    Suggestion suggestion = {.word = word};
    for (Opcode opcode = 0; opcode < OPCODE_COUNT && fields->source->kept_last; opcode++)
        suggestion_offer(&suggestion, opcode_info[opcode].name);
    source_suggest(fields->source, &suggestion);
    return OP_NOP;
}

static void read_instruction(Assembler *assembler, Fields *fields, Slice word) {
    VECTOR_PUSH(assembler->lines, source_position(fields->source, word.bytes));
    Instruction instruction = {.opcode = read_opcode(fields, word)};
    const char *operands = opcode_info[instruction.opcode].operands;
    for (size_t i = 0; operands[i]; i++) {
        const char prefix[] = {(char)(operands[i] == OPERAND_NUMBER ? '\0' : operands[i]), '\0'};
        switch (operands[i]) {
        case OPERAND_LABEL:
            if (fields_ended(fields)) fields_fail(fields, "expected a label here");
            instruction.a = label_named(assembler, field_word(fields));
            break;
        case OPERAND_COUNT: instruction.count = (uint64_t)field_number(fields, "", 0, SMALL_MAX); break;
        case OPERAND_INTEGER: instruction.value = field_integer(fields); break;
        case OPERAND_REAL: instruction.real = field_real(fields); break;
        case OPERAND_TEXT: instruction.text = read_text(assembler, fields); break;
        default: *narrow_operand(&instruction, i) = (uint32_t)field_number(fields, prefix, 0, UINT32_MAX);
        }
    }
    bool placed = !fields_ended(fields) && *fields->rest.bytes == '@';
    assembler->builder.position = placed ? read_position(fields) : (Position){0};
    assembler->module->has_positions |= placed;
    emit_instruction(&assembler->builder, instruction);
    /* Its tools show the bytecode as it is, so it needs no names. */
    Annotations *annotations = &fields->source->annotations;
    Position start = VECTOR_LAST(assembler->lines);
    if (annotations->wanted == ANNOTATE_EVERYTHING && !fields->failed)
        buffer_printf(annotation_begin(annotations, ANNOTATION_INSTRUCTION, start, (Position){start.line, 0}),
                      "address %zu", assembler->lines.count - 1);
}

static void read_line(Assembler *assembler, Fields *fields) {
    if (!fields_ended(fields) && *fields->rest.bytes == '.') {
        read_directive(assembler, fields);
    } else {
        Slice word = field_word(fields);
        for (; word.length && word.bytes[word.length - 1] == ':'; word = field_word(fields)) {
            Label label = label_named(assembler, slice_range(word, 0, word.length - 1));
            if (assembler->builder.addresses.items[label] != NONE)
                fields_fail(fields, "this label is already defined");
            label_bind(&assembler->builder, label);
            source_label(fields->source, source_position(fields->source, word.bytes),
                         slice_range(word, 0, word.length - 1));
        }
        if (word.length) read_instruction(assembler, fields, word);
    }
    if (!fields_ended(fields)) fields_fail(fields, "unexpected text; a comment starts with ;");
}

static void link_and_verify(Assembler *assembler, Source *source) {
    Module *module = assembler->module;
    const Indexes *addresses = &assembler->builder.addresses;
    for (uint32_t at = 0; at < assembler->lines.count && addresses->count; at++) {
        const Instruction *instruction = &module->code.items[at];
        if (!has_label(instruction->opcode) || addresses->items[instruction->a] != NONE) continue;
        source_error(source, assembler->lines.items[at], "undefined label '%.*s'",
                     SLICE_ARGUMENTS(slice_abridge(names_spelling(&assembler->labels, instruction->a))));
        label_bind(&assembler->builder, instruction->a);
    }
    builder_finish(&assembler->builder);
    Flaw flaw = module_verify(module);
    if (flaw.reason && !source->errors)
        source_error(source,
                     flaw.instruction == NONE ? (Position){0} : assembler->lines.items[flaw.instruction],
                     "%s", flaw.reason);
}

static bool assemble(Job *job, Module *module) {
    Assembler assembler = {module, builder_open(module, false), .lines = {0}};
    for (Slice rest = source_program(&job->source); rest.length;)
        read_line(&assembler, &(Fields){.source = &job->source, .rest = slice_take_line(&rest)});
    link_and_verify(&assembler, &job->source);
    /* These are written only if -g asks for them. */
    for (size_t at = 0; at < assembler.lines.count && !module->has_positions; at++)
        module->positions.items[at] = assembler.lines.items[at];
    names_free(&assembler.labels);
    VECTOR_FREE(assembler.lines);
    return module_size(module) > 0;
}

const Family assembly_family = {assemble, .is_bytecode = true};
