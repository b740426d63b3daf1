#include "common/bytecode/listing.h"

#include <inttypes.h>
#include <math.h>

#include "common/numbers/numeral.h"

enum { POSITION_COLUMN = 40 };

const char *const listing_directions[] = {"right", "down", "left", "up"};
const char *const listing_modes[] = {"run", "skip", "single_quote", "double_quote"};
const char *const listing_axes[] = {"row", "column"};
const char *const listing_named_kinds[] = {"number", "character", "float", "flag"};
const char *const listing_note_kinds[] = {"instruction", "label", "file", "glyph", "subroutine"};
const char *const listing_stored_kinds[] = {"number", "text", "input", "about"};
const char *const listing_box_flags[] = {"arbitrary_jump", "exact_fractions", "round_values",
                                         "classic",        "bytes",           "clamp_open",
                                         "golf",           "fixed_width",     "fixed_height"};

static void append_escaped(Buffer *out, uint32_t code_point) {
    if (code_point == '"' || code_point == '\\')
        buffer_printf(out, "\\%c", (char)code_point);
    else if (code_point == '\n' || code_point == '\t')
        buffer_printf(out, code_point == '\n' ? "\\n" : "\\t");
    else if (is_control(code_point) || (code_point >= 0xD800 && code_point <= 0xDFFF))
        buffer_printf(out, "\\u{%x}", code_point);
    else
        buffer_append_character(out, code_point);
}

void listing_append_quoted(Buffer *out, Slice text) {
    VECTOR_PUSH(*out, '"');
    while (text.length) {
        Utf8 next = utf8_decode(text);
        if (next.valid)
            append_escaped(out, next.code_point);
        else
            buffer_printf(out, "\\x%02x", (unsigned char)*text.bytes);
        text = slice_from(text, next.valid ? next.length : 1);
    }
    VECTOR_PUSH(*out, '"');
}

/* Bits, where digits would lose a NaN's sign and payload or run to hundreds of places. */
static void append_real(Buffer *out, double real) {
    if (real == 0 || (fabs(real) > 1e-30 && fabs(real) < 1e30))
        numeral_append_real(out, real);
    else
        buffer_printf(out, "0x%016" PRIx64, bits_of_real(real));
}

void listing_append_instruction(Buffer *out, const Module *module, uint32_t at, bool abridged) {
    Instruction *instruction = &module->code.items[at];
    const OpcodeInfo *info = &opcode_info[instruction->opcode];
    buffer_append(out, slice_of(info->name));
    for (size_t i = 0; info->operands[i]; i++) {
        VECTOR_PUSH(*out, ' ');
        Slice text;
        switch (info->operands[i]) {
        case OPERAND_LABEL: buffer_printf(out, "L%u", instruction->a); break;
        case OPERAND_NUMBER: buffer_printf(out, "%u", instruction->a); break;
        case OPERAND_COUNT: buffer_printf(out, "%" PRIu64, instruction->count); break;
        case OPERAND_INTEGER:
            (abridged ? numeral_append_abridged : numeral_append)(out, instruction->value);
            break;
        case OPERAND_REAL: append_real(out, instruction->real); break;
        case OPERAND_TEXT:
            text = module_text(module, instruction->text);
            listing_append_quoted(out, abridged ? slice_abridge(text) : text);
            break;
        default: buffer_printf(out, "%c%u", info->operands[i], *narrow_operand(instruction, i));
        }
    }
}

static void append_directive(Buffer *out, const char *name, Slice text) {
    if (!text.length) return;
    buffer_printf(out, ".%s ", name);
    listing_append_quoted(out, text);
    VECTOR_PUSH(*out, '\n');
}

static void append_codebox(Buffer *out, const Codebox *box) {
    buffer_printf(out, ".box %u", box->first_line);
    unsigned flags = box->rules | box->sized_axes * (ALL_RULES + 1);
    for (size_t bit = 0; bit < COUNT_OF(listing_box_flags); bit++)
        if (flags >> bit & 1) buffer_printf(out, " %s", listing_box_flags[bit]);
    VECTOR_PUSH(*out, '\n');
    for (Value y = 0; y < box->height; y += small(1)) {
        const Row *row = codebox_row(box, y);
        buffer_printf(out, ".row \"");
        for (uint32_t x = 0; x < row->source_length; x++)
            append_escaped(out, (uint32_t)small_integer(row->cells[x]));
        buffer_printf(out, "\"\n");
    }
    VECTOR_EACH(site, box->sites) {
        buffer_printf(out, ".site s%td %" PRId64 " %" PRId64 " %s %s\n", site - box->sites.items,
                      small_integer(site->x), small_integer(site->y), listing_directions[site->direction],
                      listing_modes[site->mode]);
    }
    VECTOR_EACH(span, box->footprint) {
        buffer_printf(out, ".span %s %" PRId64 " %" PRId64 " %" PRId64 "\n", listing_axes[span->lane.axis],
                      small_integer(span->lane.line), small_integer(span->from), small_integer(span->to));
    }
}

static void append_code(Buffer *out, const Module *module) {
    uint32_t size = module_size(module);
    bool *targets = module_find_targets(module);
    for (uint32_t at = 0; at < size; at++) {
        if (targets[at]) buffer_printf(out, "L%u:\n", at);
        size_t start = out->count;
        buffer_printf(out, "    ");
        listing_append_instruction(out, module, at, false);
        if (module->has_positions) {
            buffer_repeat(out, ' ', POSITION_COLUMN - MIN(out->count - start, POSITION_COLUMN - 1));
            buffer_printf(out, "@%u:%u", module->positions.items[at].line,
                          module->positions.items[at].column);
        }
        VECTOR_PUSH(*out, '\n');
    }
    if (targets[size]) buffer_printf(out, "L%u:\n", size);
    memory_free(targets);
}

void listing_append_module(Buffer *out, const Module *module) {
    VECTOR_EACH(stored, module->stored) {
        buffer_printf(out, ".stored %s ", listing_stored_kinds[stored->kind]);
        listing_append_quoted(out, buffer_slice(&stored->bytes));
        VECTOR_PUSH(*out, '\n');
    }
    if (module->language.name.count) {
        buffer_printf(out, ".language ");
        listing_append_quoted(out, buffer_slice(&module->language.name));
        buffer_printf(out, " %u%s%s\n", module->language.source_size,
                      module->language.has_no_stack ? " no_stack" : "",
                      module->language.is_unoptimised ? " unoptimised" : "");
    }
    append_directive(out, "file", buffer_slice(&module->file_name));
    append_directive(out, "banner", buffer_slice(&module->error_banner));
    VECTOR_EACH(name, module->names) {
        buffer_printf(out, ".name %s %c%u ", listing_named_kinds[name->kind],
                      name->kind == NAMED_FLOAT ? 'f' : 'r', name->index);
        listing_append_quoted(out, module_text(module, name->name));
        VECTOR_PUSH(*out, '\n');
    }
    VECTOR_EACH(cell, module->cells) {
        buffer_printf(out, ".cell %" PRId64 " %u ", cell->address, cell->size);
        listing_append_quoted(out, module_text(module, cell->name));
        VECTOR_PUSH(*out, '\n');
    }
    if (module->box) append_codebox(out, module->box);
    append_code(out, module);
    for (NoteKind kind = 0; kind < NOTE_KINDS; kind++) {
        VECTOR_EACH(note, module->notes.lists[kind]) {
            buffer_printf(out, ".note %s @%u:%u ", listing_note_kinds[kind], note->position.line,
                          note->position.column);
            listing_append_quoted(out, note_text(&module->notes, note));
            VECTOR_PUSH(*out, '\n');
        }
    }
    for (Slice rest = buffer_slice(&module->source); rest.length;) {
        size_t length = MIN(slice_find(rest, '\n') + 1, rest.length);
        append_directive(out, "source", slice_range(rest, 0, length));
        rest = slice_from(rest, length);
    }
}
