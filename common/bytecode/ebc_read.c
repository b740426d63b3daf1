/* The file is untrusted. After the first fault every read gives 0, so the code reads straight through
 * and looks once at the end. A count is checked against the bytes left before it sizes anything. */
#include "common/base/hash.h"
#include "common/bytecode/ebc.h"
#include "common/bytecode/stored.h"
#include "common/bytecode/verify.h"
#include "common/numbers/number.h"

typedef struct {
    Slice rest;
    const char *fault;
} Reader;

static uint64_t refuse(Reader *reader, const char *fault) {
    if (!reader->fault) reader->fault = fault;
    reader->rest.length = 0;
    return 0;
}

static uint64_t load_fixed(const char *bytes, size_t size) {
    uint64_t number = 0;
    while (size--) number = number << 8 | (unsigned char)bytes[size];
    return number;
}

static Slice read_bytes(Reader *reader, uint64_t wanted) {
    size_t length =
        (size_t)(wanted > reader->rest.length ? refuse(reader, "it ends in the middle of a field") : wanted);
    Slice bytes = slice_range(reader->rest, 0, length);
    reader->rest = slice_from(reader->rest, length);
    return bytes;
}

static uint64_t read_fixed(Reader *reader, size_t size) {
    Slice bytes = read_bytes(reader, size);
    return load_fixed(bytes.bytes, bytes.length);
}

static Slice read_varint_bytes(Reader *reader) {
    size_t length = 0;
    while (length < reader->rest.length && (reader->rest.bytes[length] & 0x80)) length++;
    return read_bytes(reader, length + 1);
}

enum { WORD_VARINT_BYTES = 9 };

static uint64_t join_varint(Slice bytes) {
    uint64_t number = 0;
    while (bytes.length--) number = number << 7 | (bytes.bytes[bytes.length] & 0x7F);
    return number;
}

static uint64_t read_long_unsigned(Reader *reader, uint64_t most) {
    Slice bytes = read_varint_bytes(reader);
    uint64_t number = join_varint(bytes);
    return bytes.length > WORD_VARINT_BYTES || number > most ? refuse(reader, "a number is out of range")
                                                             : number;
}

static inline uint64_t read_unsigned(Reader *reader, uint64_t most) {
    if (!reader->rest.length || (unsigned char)*reader->rest.bytes > MIN(most, 0x7F))
        return read_long_unsigned(reader, most);
    reader->rest.length--;
    return (unsigned char)*reader->rest.bytes++;
}

static uint32_t read_narrow(Reader *reader) {
    return (uint32_t)read_unsigned(reader, UINT32_MAX);
}

/* Of items that each take a byte or more. */
static uint32_t read_count(Reader *reader) {
    uint64_t count = read_unsigned(reader, INT32_MAX - 1);
    return (uint32_t)(count > reader->rest.length ? refuse(reader, "a count exceeds the bytes that follow")
                                                  : count);
}

static int64_t unfold(uint64_t folded) {
    return (int64_t)(folded & 1 ? ~(folded >> 1) : folded >> 1);
}

static Value read_integer(Reader *reader) {
    Slice bytes = read_varint_bytes(reader);
    if (bytes.length <= WORD_VARINT_BYTES) return small(unfold(join_varint(bytes)));
    objects_require(bytes.length / sizeof(mp_limb_t) + 1, 0);
    Object *object = object_begin();
    mpz_ptr integer = mpq_numref(object->ratio);
    mpz_import(integer, bytes.length, -1, 1, 0, 1, bytes.bytes);
    mpz_tdiv_q_2exp(integer, integer, 1);
    if (*bytes.bytes & 1) mpz_com(integer, integer);
    Value value = finish_integer(object);
    object_keep_forever(value);
    return value;
}

static Text read_text(Reader *reader, Module *module) {
    return module_add_text(module, read_bytes(reader, read_count(reader)));
}

static void read_instruction(Reader *reader, Module *module, Instruction *instruction) {
    uint64_t opcode = read_fixed(reader, 1);
    instruction->opcode = (uint8_t)(opcode < OPCODE_COUNT ? opcode : refuse(reader, "an opcode is unknown"));
    const char *operands = opcode_info[instruction->opcode].operands;
    for (size_t i = 0; operands[i]; i++) {
        switch (operands[i]) {
        case OPERAND_COUNT: instruction->count = read_unsigned(reader, SMALL_MAX); break;
        case OPERAND_INTEGER: instruction->value = read_integer(reader); break;
        case OPERAND_TEXT: instruction->text = read_text(reader, module); break;
        case OPERAND_REAL: instruction->real = real_of_bits(read_fixed(reader, sizeof(double))); break;
        default: *narrow_operand(instruction, i) = read_narrow(reader);
        }
    }
}

static void read_code(Reader *reader, Module *module) {
    size_t count = module->code.count = module->positions.count = read_count(reader);
    /* The VM adds a final halt. */
    module->code.capacity = module->positions.capacity = count + 1;
    module->code.items = memory_allocate(count + 1, sizeof(Instruction));
    module->positions.items = memory_allocate(count + 1, sizeof(Position));
    memory_prefault(module->code.items, count * sizeof(Instruction));
    for (size_t at = 0; at < count && !reader->fault; at++)
        read_instruction(reader, module, &module->code.items[at]);
}

static void read_grid(Reader *reader, Module *module) {
    unsigned rules = (unsigned)read_unsigned(reader, ALL_RULES);
    Codebox *box = module->box = codebox_new(rules, read_narrow(reader));
    box->sized_axes = (unsigned)read_unsigned(reader, 3);
    for (uint32_t rows = read_count(reader); rows && !reader->fault; rows--) {
        uint32_t length = read_count(reader);
        Value *cells = codebox_add_row(box, length);
        for (uint32_t x = 0; x < length; x++)
            cells[x] = small((int64_t)read_unsigned(reader, LAST_CODE_POINT));
    }
    for (uint32_t sites = read_count(reader); sites && !reader->fault; sites--) {
        Site site = {.x = small((int64_t)read_narrow(reader) - 1)};
        site.y = small(read_narrow(reader));
        site.direction = (uint8_t)read_unsigned(reader, UP);
        site.mode = (uint8_t)read_unsigned(reader, MODE_DOUBLE_QUOTE);
        VECTOR_PUSH(box->sites, site);
    }
    for (uint32_t spans = read_count(reader); spans && !reader->fault; spans--) {
        Span span = {.lane.axis = (Axis)read_unsigned(reader, VERTICAL)};
        span.lane.line = small(read_narrow(reader));
        span.from = small(read_narrow(reader));
        span.to = small((int64_t)read_narrow(reader) - 1);
        VECTOR_PUSH(box->footprint, span);
    }
}

static void read_positions(Reader *reader, Module *module) {
    int64_t line = 0;
    memory_prefault(module->positions.items, module->positions.count * sizeof(Position));
    VECTOR_EACH(position, module->positions) {
        line += unfold(read_unsigned(reader, 2 * (uint64_t)UINT32_MAX));
        if (line < 0 || line > UINT32_MAX) line = (int64_t)refuse(reader, "a line number is out of range");
        *position = (Position){(uint32_t)line, read_narrow(reader)};
    }
    module->has_positions = true;
}

static void read_names(Reader *reader, Module *module, bool flags) {
    while (reader->rest.length) {
        RegisterName name = {.kind = flags ? NAMED_FLAG : (NamedKind)read_unsigned(reader, NAMED_FLOAT)};
        name.index = read_narrow(reader);
        name.name = read_text(reader, module);
        VECTOR_PUSH(module->names, name);
    }
}

static void read_cells(Reader *reader, Module *module) {
    while (reader->rest.length) {
        CellName cell = {.address = unfold(read_unsigned(reader, 2 * FURTHEST_NAMED_CELL))};
        cell.size = read_narrow(reader);
        cell.name = read_text(reader, module);
        VECTOR_PUSH(module->cells, cell);
    }
}

static void read_notes(Reader *reader, Notes *notes, NoteKind kind) {
    for (Position last = {0}; reader->rest.length;) {
        Position position = {.line = last.line + (uint32_t)read_unsigned(reader, UINT32_MAX - last.line)};
        position.column = read_narrow(reader);
        if (comes_before(position, last)) refuse(reader, "its notes are out of order");
        notes_add(notes, kind, last = position, read_bytes(reader, read_count(reader)));
    }
}

static void read_stored(Reader *reader, StoredList *list) {
    while (reader->rest.length) {
        StoredKind kind = (StoredKind)read_unsigned(reader, STORED_KINDS - 1);
        stored_add(list, kind, read_bytes(reader, read_count(reader)));
    }
}

static void read_language(Reader *reader, LanguageNote *language) {
    buffer_append(&language->name, read_bytes(reader, read_count(reader)));
    language->source_size = read_narrow(reader);
    uint64_t flags = read_unsigned(reader, 3);
    language->has_no_stack = flags & 1;
    language->is_unoptimised = flags & 2;
}

static void read_section(Reader *reader, Module *module, Section section) {
    switch (section) {
    case SECTION_CODE: read_code(reader, module); break;
    case SECTION_GRID: read_grid(reader, module); break;
    case SECTION_STORED: read_stored(reader, &module->stored); break;
    case SECTION_LANGUAGE: read_language(reader, &module->language); break;
    case SECTION_POSITIONS: read_positions(reader, module); break;
    case SECTION_NAMES:
    case SECTION_FLAGS: read_names(reader, module, section == SECTION_FLAGS); break;
    case SECTION_CELLS: read_cells(reader, module); break;
    case SECTION_BANNER: buffer_append(&module->error_banner, read_bytes(reader, reader->rest.length)); break;
    case SECTION_FILE_NAME: buffer_append(&module->file_name, read_bytes(reader, reader->rest.length)); break;
    case SECTION_SOURCE: buffer_append(&module->source, read_bytes(reader, reader->rest.length)); break;
    default: read_notes(reader, &module->notes, (NoteKind)(section - SECTION_NOTES));
    }
    if (reader->rest.length) refuse(reader, "it has bytes left over");
}

static bool reject(Buffer *problem, const char *reason) {
    buffer_printf(problem, "%s", reason);
    return false;
}

static bool read_sections(Slice body, Module *module, Buffer *problem) {
    Reader file = {.rest = body};
    Section next = SECTION_CODE;
    while (file.rest.length) {
        Slice tag = read_bytes(&file, EBC_TAG_SIZE);
        Reader reader = {.rest = read_bytes(&file, read_unsigned(&file, INT64_MAX))};
        if (file.fault) return reject(problem, "invalid bytecode: a section runs past the end of the file");

        Section section = SECTION_CODE;
        while (section < SECTION_COUNT && !slice_equals(tag, ebc_tags[section])) section++;
        if (section == SECTION_COUNT) {
            if (*tag.bytes < 'a' || *tag.bytes > 'z')
                refuse(&reader, "it is required, but unknown to this version");
        } else if (section < next || (next == SECTION_CODE && section != SECTION_CODE)) {
            refuse(&reader, "it is repeated or out of order");
        } else {
            read_section(&reader, module, section);
            next = section + 1;
        }
        if (!reader.fault) continue;
        buffer_printf(problem, "invalid bytecode: section '%.*s': %s", SLICE_ARGUMENTS(tag), reader.fault);
        return false;
    }
    return next != SECTION_CODE || reject(problem, "invalid bytecode: there is no CODE section");
}

/* Takes the magic number as read, so that damage to it can be told from a file of another kind. */
static bool header_checksum_holds(Slice file) {
    if (file.length < EBC_HEADER_SIZE) return false;
    char header[EBC_HEADER_CHECKSUM_AT] = EBC_MAGIC;
    memcpy(header + EBC_VERSION_AT, file.bytes + EBC_VERSION_AT, sizeof header - EBC_VERSION_AT);
    return XXH64(header, sizeof header, 0) == load_fixed(file.bytes + EBC_HEADER_CHECKSUM_AT, 8);
}

uint64_t ebc_promised_length(Slice start) {
    return header_checksum_holds(start) ? load_fixed(start.bytes + EBC_LENGTH_AT, 8) : 0;
}

uint32_t ebc_version_of(Slice file) {
    return (uint32_t)load_fixed(file.bytes + EBC_VERSION_AT, 4);
}

static bool check_header(Slice file, Buffer *problem) {
    bool magic = memcmp(file.bytes, EBC_MAGIC, MIN(file.length, EBC_VERSION_AT)) == 0;
    bool sound = header_checksum_holds(file);
    if (!magic && !sound)
        return reject(problem, "not an .ebc file; if it is a program's source, compile it with esoc first, "
                               "or use esoc --run");
    if (file.length < EBC_HEADER_SIZE)
        return reject(problem,
                      file.length ? "truncated: it ends inside the header" : "truncated: it is empty");

    unsigned long long version = ebc_version_of(file), length = ebc_promised_length(file);
    if (!magic || !sound) {
        buffer_printf(problem, "damaged: the header's checksum does not match");
        if (version > EBC_VERSION)
            buffer_printf(problem, " (it claims the newer format version %llu)", version);
    } else if (version > EBC_VERSION) {
        buffer_printf(problem,
                      "format version %llu is newer than this esovm, " RELEASE
                      ", which reads up to %d; upgrade esovm",
                      version, EBC_VERSION);
    } else if (version == 0) {
        buffer_printf(problem, "invalid bytecode: there is no format version 0");
    } else if (file.length < length) {
        buffer_printf(problem, "truncated: it has %zu of its %llu bytes", file.length, length);
    } else if (file.length > length) {
        buffer_printf(problem, "damaged: more bytes follow the %llu that its header counts", length);
    } else if (XXH64(file.bytes + EBC_HEADER_SIZE, file.length - EBC_HEADER_SIZE, 0) !=
               load_fixed(file.bytes + EBC_BODY_CHECKSUM_AT, 8)) {
        buffer_printf(problem, "damaged: the checksum does not match");
    } else {
        return true;
    }
    return false;
}

bool ebc_read(Slice file, Module *module, Buffer *problem) {
    if (!check_header(file, problem) || !read_sections(slice_from(file, EBC_HEADER_SIZE), module, problem))
        return false;
    if (ebc_version_for(module) > ebc_version_of(file))
        return reject(problem, "invalid bytecode: it uses what its format version does not have");
    Flaw flaw = module_verify(module);
    if (!flaw.reason) return true;
    buffer_printf(problem, "invalid bytecode: ");
    if (flaw.instruction != NONE) buffer_printf(problem, "instruction %u: ", flaw.instruction);
    return reject(problem, flaw.reason);
}
