#include "common/base/hash.h"
#include "common/bytecode/ebc.h"
#include "common/numbers/number.h"

const char *const ebc_tags[SECTION_COUNT] = {"CODE", "GRID", "STOR", "lang", "bann", "file", "posn", "regs",
                                             "text", "flag", "cell", "inst", "labl", "incl", "draw", "subr"};

static void store_fixed(char *bytes, uint64_t number, size_t size) {
    for (size_t i = 0; i < size; i++) bytes[i] = (char)(number >> (8 * i));
}

static void write_unsigned(Buffer *out, uint64_t number) {
    for (; number >= 0x80; number >>= 7) VECTOR_PUSH(*out, (char)(number | 0x80));
    VECTOR_PUSH(*out, (char)number);
}

static void write_signed(Buffer *out, int64_t number) {
    write_unsigned(out, number < 0 ? ~((uint64_t)number << 1) : (uint64_t)number << 1);
}

static void write_integer(Buffer *out, Value integer) {
    if (is_small(integer)) {
        write_signed(out, small_integer(integer));
        return;
    }
    VECTOR_RESERVE(*out, mpz_sizeinbase(mpq_numref(as_object(integer)->ratio), 2) / 7 + 2);
    mpz_t folded;
    mpz_init(folded);
    mpz_mul_2exp(folded, mpq_numref(as_object(integer)->ratio), 1);
    if (mpz_sgn(folded) < 0) mpz_com(folded, folded);
    size_t length;
    mpz_export(out->items + out->count, &length, -1, 1, 0, 1, folded);
    for (size_t i = 0; i + 1 < length; i++) out->items[out->count + i] |= (char)0x80;
    out->count += length;
    mpz_clear(folded);
}

static void write_text(Buffer *out, Slice text) {
    write_unsigned(out, text.length);
    buffer_append(out, text);
}

static void write_instruction(Buffer *out, const Module *module, Instruction *instruction) {
    VECTOR_PUSH(*out, (char)instruction->opcode);
    const char *operands = opcode_info[instruction->opcode].operands;
    for (size_t i = 0; operands[i]; i++) {
        char bits[sizeof(double)];
        switch (operands[i]) {
        case OPERAND_COUNT: write_unsigned(out, instruction->count); break;
        case OPERAND_INTEGER: write_integer(out, instruction->value); break;
        case OPERAND_TEXT: write_text(out, module_text(module, instruction->text)); break;
        case OPERAND_REAL:
            store_fixed(bits, bits_of_real(instruction->real), sizeof bits);
            buffer_append(out, (Slice){bits, sizeof bits});
            break;
        default: write_unsigned(out, *narrow_operand(instruction, i));
        }
    }
}

static void write_grid(Buffer *out, const Codebox *box) {
    write_unsigned(out, box->rules);
    write_unsigned(out, box->first_line);
    write_unsigned(out, box->sized_axes);
    write_unsigned(out, (uint64_t)small_integer(box->height));
    for (Value y = 0; y < box->height; y += small(1)) {
        const Row *row = codebox_row(box, y);
        write_unsigned(out, row->source_length);
        for (uint32_t x = 0; x < row->source_length; x++)
            write_unsigned(out, (uint64_t)small_integer(row->cells[x]));
    }
    write_unsigned(out, box->sites.count);
    VECTOR_EACH(site, box->sites) {
        write_unsigned(out, (uint64_t)(small_integer(site->x) + 1));
        write_unsigned(out, (uint64_t)small_integer(site->y));
        write_unsigned(out, site->direction);
        write_unsigned(out, site->mode);
    }
    write_unsigned(out, box->footprint.count);
    VECTOR_EACH(span, box->footprint) {
        write_unsigned(out, span->lane.axis);
        write_unsigned(out, (uint64_t)small_integer(span->lane.line));
        write_unsigned(out, (uint64_t)small_integer(span->from));
        write_unsigned(out, (uint64_t)(small_integer(span->to) + 1));
    }
}

static void write_positions(Buffer *out, const Module *module) {
    int64_t line = 0;
    VECTOR_EACH(position, module->positions) {
        write_signed(out, position->line - line);
        write_unsigned(out, position->column);
        line = position->line;
    }
}

static void write_notes(Buffer *out, const Notes *notes, NoteKind kind) {
    uint32_t line = 0;
    VECTOR_EACH(note, notes->lists[kind]) {
        write_unsigned(out, note->position.line - line);
        write_unsigned(out, note->position.column);
        write_text(out, note_text(notes, note));
        line = note->position.line;
    }
}

/* Writes nothing for a section that the module lacks. */
static void write_section(Buffer *out, const Module *module, Section section) {
    switch (section) {
    case SECTION_CODE:
        write_unsigned(out, module->code.count);
        VECTOR_EACH(instruction, module->code) write_instruction(out, module, instruction);
        break;
    case SECTION_GRID:
        if (module->box) write_grid(out, module->box);
        break;
    case SECTION_STORED:
        VECTOR_EACH(stored, module->stored) {
            write_unsigned(out, stored->kind);
            write_text(out, buffer_slice(&stored->bytes));
        }
        break;
    case SECTION_LANGUAGE:
        if (!module->language.name.count) break;
        write_text(out, buffer_slice(&module->language.name));
        write_unsigned(out, module->language.source_size);
        write_unsigned(out, module->language.has_no_stack + 2U * module->language.is_unoptimised);
        break;
    case SECTION_POSITIONS:
        if (module->has_positions) write_positions(out, module);
        break;
    case SECTION_NAMES:
    case SECTION_FLAGS:
        VECTOR_EACH(name, module->names) {
            if ((name->kind == NAMED_FLAG) != (section == SECTION_FLAGS)) continue;
            if (section == SECTION_NAMES) write_unsigned(out, name->kind);
            write_unsigned(out, name->index);
            write_text(out, module_text(module, name->name));
        }
        break;
    case SECTION_CELLS:
        VECTOR_EACH(cell, module->cells) {
            write_signed(out, cell->address);
            write_unsigned(out, cell->size);
            write_text(out, module_text(module, cell->name));
        }
        break;
    case SECTION_BANNER: buffer_append(out, buffer_slice(&module->error_banner)); break;
    case SECTION_FILE_NAME: buffer_append(out, buffer_slice(&module->file_name)); break;
    case SECTION_SOURCE: buffer_append(out, buffer_slice(&module->source)); break;
    default: write_notes(out, &module->notes, (NoteKind)(section - SECTION_NOTES));
    }
}

void ebc_seal(char *file, size_t length) {
    store_fixed(file + EBC_LENGTH_AT, length, 8);
    store_fixed(file + EBC_BODY_CHECKSUM_AT, XXH64(file + EBC_HEADER_SIZE, length - EBC_HEADER_SIZE, 0), 8);
    store_fixed(file + EBC_HEADER_CHECKSUM_AT, XXH64(file, EBC_HEADER_CHECKSUM_AT, 0), 8);
}

uint32_t ebc_version_for(const Module *module) {
    unsigned rules = module->box ? module->box->rules : 0;
    uint32_t version = module->stored.count ? 4 : rules >= RULE_GOLF ? 3 : rules >= RULE_BYTES ? 2 : 1;
    VECTOR_EACH(instruction, module->code) version = MAX(version, opcode_info[instruction->opcode].version);
    return version;
}

void ebc_write(Buffer *file, const Module *module) {
    size_t start = file->count;
    char header[EBC_HEADER_SIZE] = EBC_MAGIC;
    store_fixed(header + EBC_VERSION_AT, ebc_version_for(module), 4);
    buffer_append(file, (Slice){header, sizeof header});

    for (Section section = 0; section < SECTION_COUNT; section++) {
        /* Written in place, and then moved up for its tag and length, so that a large one is never held
         * twice. */
        size_t at = file->count;
        write_section(file, module, section);
        size_t length = file->count - at;
        if (!length) continue;
        buffer_append(file, slice_of(ebc_tags[section]));
        write_unsigned(file, length);
        char head[EBC_TAG_SIZE + 10];
        size_t head_length = file->count - at - length;
        memcpy(head, file->items + at + length, head_length);
        memmove(file->items + at + head_length, file->items + at, length);
        memcpy(file->items + at, head, head_length);
    }
    ebc_seal(file->items + start, file->count - start);
}
