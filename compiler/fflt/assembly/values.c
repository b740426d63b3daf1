/* Names for numbers and strings. A variable is a name for an address that the assembler chooses. */
#include "common/numbers/numeral.h"
#include "compiler/fflt/assembly/assembly.h"

Lexeme reader_peek_value(const Reader *reader, size_t ahead) {
    Lexeme name = reader_peek(reader, ahead);
    if (name.kind != LEXEME_WORD || name.has_colon) return name;
    const NamedValue *named = assembly_value(reader->assembler, text_of(reader, &name));
    if (!named) return name;
    return (Lexeme){named->value.kind, .depth = name.depth, .offset = named->value.offset,
                    .length = named->value.length, .position = name.position};
}

static void mention(Reader *reader, const Lexeme *name, bool defines) {
    Annotations *annotations = &source_of(reader)->annotations;
    annotations_add_name(annotations, SYMBOL_VARIABLE, defines, name->position, text_of(reader, name));
}

Lexeme reader_take_value(Reader *reader) {
    Lexeme value = reader_peek_value(reader, 0), name = reader_take(reader);
    if (name.kind == value.kind) return value;
    mention(reader, &name, false);
    reader->assembler->expanded += value.length;
    reader_may_expand(reader, &name);
    return value;
}

/* A name may be a mnemonic too. That is harmless for one such as j, which no valid program has bare. */
bool reader_finds_operand(Reader *reader, const Lexeme *word) {
    Lexeme next = reader_peek(reader, 0), value = reader_peek_value(reader, 0);
    if (!is_number(reader, &value)) return false;
    if (next.kind != LEXEME_WORD) return true;
    Slice name = text_of(reader, &next);
    Mnemonic mnemonic = *name.bytes == '_' ? MNEMONIC_COUNT : assembly_mnemonic(reader->assembler, name);
    bool is_macro = assembly_macro(reader->assembler, name);
    if (mnemonic == MNEMONIC_COUNT && !is_macro) return true;
    if (next.position.line != word->position.line) return false;
    if (is_macro || !(mnemonic_has_label(mnemonic) || mnemonic_has_number(mnemonic)))
        reader_fail(reader, &next, "'%.*s' could be an instruction; choose another name",
                    SHOWN(reader, &next));
    return true;
}

bool reader_refuses_name(Reader *reader, const Lexeme *lexeme) {
    if (lexeme->kind != LEXEME_WORD) return false;
    reader_fail(reader, lexeme, "unknown name '%.*s'", SHOWN(reader, lexeme));
    assembly_suggest(reader, lexeme, true);
    return true;
}

static void annotate_definition(Reader *reader, const Lexeme *name, const Lexeme *value) {
    Annotations *annotations = &source_of(reader)->annotations;
    Buffer *out =
        annotation_begin(annotations, ANNOTATION_OPERAND, reader->first.position, reader_end(reader));
    if (!out) return;
    VECTOR_LAST(annotations->list).category = CATEGORY_VALUE;
    buffer_printf(out, value->kind == LEXEME_ADDRESS ? "%.*s is an address in the heap" : "%.*s is %.*s",
                  SHOWN(reader, name), SHOWN(reader, value));
}

/* A constant may change, but only in its own file: assemblers differ on what an include hands back. */
static void bind(Reader *reader, const Lexeme *name, Lexeme value) {
    Assembler *assembler = reader->assembler;
    mention(reader, name, true);
    if (!name->depth) annotate_definition(reader, name, &value);
    uint32_t index = names_intern(&assembler->value_names, text_of(reader, name));
    bool is_new = index == assembler->values.count;
    if (is_new) VECTOR_PUSH(assembler->values, (NamedValue){value, reader->file});
    NamedValue *old = &assembler->values.items[index];
    bool is_same = slices_equal(text_of(reader, &old->value), text_of(reader, &value));
    if ((!is_new && names_find(&assembler->program->variable_names, text_of(reader, name)) != NONE) ||
        (!is_same && old->file != reader->file) ||
        is_number(reader, &old->value) != is_number(reader, &value))
        reader_fail(reader, name, "'%.*s' is already defined", SHOWN(reader, name));
    old->value = value;
}

static void define_variable(Reader *reader, const Lexeme *name) {
    FfltProgram *program = reader->assembler->program;
    Value size = small(1);
    if (reader_finds_operand(reader, name)) {
        Lexeme written = reader_take_value(reader);
        if (!numeral_parse_integer(text_of(reader, &written), true, &size) ||
            index_of(size, small(-1)) >= UINT32_MAX)
            reader_fail(reader, &written, "an array's size is a number from 1 to %u", UINT32_MAX);
    }
    if (names_intern(&program->variable_names, text_of(reader, name)) == program->variables.count)
        VECTOR_PUSH(program->variables, (CellName){.size = (uint32_t)index_of(size, 0)});
    bind(reader, name, (Lexeme){LEXEME_ADDRESS, .offset = name->offset, .length = name->length});
}

static void define_constant(Reader *reader, const Lexeme *keyword, const Lexeme *name) {
    Slice spelling = text_of(reader, keyword);
    bool is_string = slice_equals_any_case(spelling, "valuestring"),
         is_integer = slice_equals_any_case(spelling, "valueinteger");
    Lexeme value = reader_peek_value(reader, 0);
    bool is_there =
        value.kind && !value.has_colon && (name->depth || value.position.line == name->position.line);
    /* For Burghard's assembler any word is a string, and a name starts with _. */
    bool is_bare = is_there && is_string && *text_of(reader, &value).bytes != '_' &&
                   (value.kind == LEXEME_WORD || reader_peek(reader, 0).kind == LEXEME_NUMBER);
    if (is_there) reader_take_value(reader);
    if (is_bare) value.kind = LEXEME_STRING;
    bool suits = (!is_integer && value.kind == LEXEME_STRING) || (!is_string && is_number(reader, &value));
    if (!is_there || (!suits && !reader_refuses_name(reader, &value)))
        reader_fail(reader, keyword, "%.*s needs a name and then %s", SLICE_ARGUMENTS(spelling),
                    is_string    ? "a \"string\""
                    : is_integer ? "a number"
                                 : "a value");
    /* So that its uses are no errors too. */
    if (!is_there || !suits) value = (Lexeme){LEXEME_NUMBER, .offset = name->offset, .length = name->length};
    bind(reader, name, value);
}

bool reader_define(Reader *reader, const Lexeme *word) {
    if (!is_definer(text_of(reader, word))) return false;
    Lexeme name = reader_take(reader);
    if (name.kind != LEXEME_WORD || name.has_colon)
        reader_fail(reader, word, "%.*s needs a name", SLICE_ARGUMENTS(text_of(reader, word)));
    else if (slice_equals_any_case(text_of(reader, word), "variable"))
        define_variable(reader, &name);
    else
        define_constant(reader, word, &name);
    return true;
}

static bool takes_no_address(FfltCommand command) {
    return (command >= FFLT_ADD && command <= FFLT_MODULO) || command == FFLT_WRITE_CHARACTER ||
           command == FFLT_WRITE_NUMBER;
}

/* They count up from 0, since the original interpreter's heap is a list. Arrays come last, which keeps the
 * other addresses short. */
void assembly_place_variables(FfltProgram *program) {
    if (!program->variables.count) return;
    const FfltInstruction *code = program->code.items;
    Values taken = {0}; /* Each number that could be a bare address. */
    for (size_t at = 0; at + 1 < program->code.count; at++)
        if (code[at].command == FFLT_PUSH && is_small(code[at].number) &&
            !takes_no_address(code[at + 1].command))
            VECTOR_PUSH(taken, code[at].number);
    numbers_sort(&taken);
    int64_t next = 0;
    size_t passed = 0;
    for (int arrays = 0; arrays < 2; arrays++) {
        VECTOR_EACH(variable, program->variables) {
            if ((variable->size > 1) != arrays) continue;
            for (; passed < taken.count && taken.items[passed] < small(next + variable->size); passed++)
                next = MAX(next, small_integer(taken.items[passed]) + 1);
            variable->address = next;
            next += variable->size;
        }
    }
    VECTOR_EACH(push, program->code) {
        if (push->number != UNPLACED) continue;
        push->number = small(program->variables.items[push->label].address);
        push->label = NONE;
    }
    VECTOR_FREE(taken);
}
