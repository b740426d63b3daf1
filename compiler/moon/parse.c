#include "common/base/suggestion.h"
#include "common/numbers/numeral.h"
#include "compiler/literal.h"
#include "compiler/moon/moon.h"

const char *const moon_type_names[] = {"", "int", "flt", "chr"};

static const struct {
    const char *name, *operands;
    MoonCommand command;
} spellings[] = {
#define INSTRUCTION(name, command, operands, ...) {name, operands, MOON_##command},
#include "compiler/moon/instructions.def"
#undef INSTRUCTION
};

#define QUOTED_COMMA "','"
#define COLON_HINT "a colon makes a line an instruction, so a comment cannot have one"

int32_t moon_character(Slice text) {
    Slice rest = text;
    int32_t character = take_quoted_character(&rest);
    if (character < 0 && text.length) character = (int32_t)utf8_take(&rest);
    return rest.length ? -1 : character;
}

/* In arithmetic, `+1` and `32` are distances between characters. A bare digit could be either. */
static Types types_of_literal(Slice text, bool computes) {
    Slice word = slice_from(text, *text.bytes == '-' || *text.bytes == '+');
    bool real = numeral_is_decimal(text) || slice_equals_any_case(word, "inf") ||
                slice_equals_any_case(word, "infinity") || slice_equals_any_case(word, "nan");
    bool integer = numeral_is_integer(text);
    bool character = computes && integer ? text.length > 1 : moon_character(text) >= 0;
    return (Types)(integer << TYPE_INT | real << TYPE_FLT | character << TYPE_CHR);
}

static bool is_variable(Slice text) {
    return moon_variable_length(text) == text.length && *text.bytes == (text.length == 1 ? '-' : '&');
}

static bool is_one_operand(Slice text) {
    return text.length && (slice_find(text, ',') == text.length || slice_equals(text, QUOTED_COMMA));
}

static bool split_at_comma(Slice text, size_t from, Slice operands[2]) {
    size_t comma = from + slice_find(slice_from(text, from), ',');
    if (comma == text.length) return false;
    operands[0] = slice_trim(slice_range(text, 0, comma));
    operands[1] = slice_trim(slice_from(text, comma + 1));
    return is_one_operand(operands[0]) && is_one_operand(operands[1]);
}

static bool split_operands(Slice text, const char *kinds, Slice operands[2]) {
    if (!kinds[0] || kinds[0] == 'p') return !kinds[0] || text.length;
    if (!kinds[1]) return is_one_operand(text);
    return (slice_starts_with(text, QUOTED_COMMA) && split_at_comma(text, strlen(QUOTED_COMMA), operands)) ||
           split_at_comma(text, 0, operands);
}

static Type read_type(Source *source, Slice text) {
    for (Type type = TYPE_INT; type < TYPE_COUNT; type++)
        if (slice_equals_any_case(text, moon_type_names[type])) return type;
    source_error(source, source_position(source, text.bytes),
                 "unknown type '%.*s'; the types are int, flt and chr", SLICE_ARGUMENTS(slice_abridge(text)));
    return TYPE_INT;
}

static Operand read_operand(Source *source, MoonProgram *program, MoonCommand command, Slice text,
                            bool may_be_literal) {
    if (is_variable(text)) return (Operand){names_intern(&program->variables, text), .text = text};
    if (!may_be_literal || *text.bytes == '&')
        source_error(source, source_position(source, text.bytes), "'%.*s' is not a variable; %s",
                     SLICE_ARGUMENTS(slice_abridge(text)),
                     slice_equals(text, "&-") ? "the carry is written -, with no &"
                     : *text.bytes == '&' && moon_variable_length(text) > 1 &&
                             is_among(text.bytes[moon_variable_length(text)], " ,")
                         ? "give each variable, and each text, an instruction of its own"
                         : "write & and then letters, digits or _, such as &total, or - for the carry");
    if (slice_equals(text, "&-")) source_offer(source, text, "-");
    return (Operand){NONE, types_of_literal(text, command < MOON_SET), text};
}

static void read_flag(Source *source, MoonProgram *program, MoonInstruction *instruction, Slice text) {
    instruction->flag_text = text;
    instruction->flag = names_intern(&program->flags, text);
    if (instruction->flag == program->flag_places.count) VECTOR_PUSH(program->flag_places, NONE);
    if (instruction->command != MOON_FLG) return;
    uint32_t *place = &program->flag_places.items[instruction->flag];
    if (*place != NONE)
        source_warning(source, moon_position_of(instruction, text.bytes),
                       "this flag is also made on line %u; the last one counts",
                       program->code.items[*place].position.line);
    *place = (uint32_t)program->code.count;
}

/* COUNT_OF(spellings) if there is none. */
static size_t row_named(Slice name) {
    size_t row = 0;
    while (row < COUNT_OF(spellings) && !slice_equals_any_case(name, spellings[row].name)) row++;
    return row;
}

static void report_operands(Source *source, Position position, size_t row, Slice rest) {
    MoonCommand command = spellings[row].command;
    if ((command == MOON_JMP || command == MOON_JNE) && is_one_operand(rest) &&
        slice_find(rest, ' ') == rest.length && !is_variable(rest))
        source_error(source, position,
                     "%s tests a variable, as in '%s: &n, %.*s'; to jump always, write 'gto: %.*s'",
                     spellings[row].name, spellings[row].name, SLICE_ARGUMENTS(slice_abridge(rest)),
                     SLICE_ARGUMENTS(slice_abridge(rest)));
    else
        source_error(source, position, "%s takes %s", spellings[row].name,
                     spellings[row].operands[1] ? "two operands, with a comma between" : "one operand");
}

static void report_unknown(Source *source, Position position, Slice name, Slice rest) {
    static const struct {
        const char *names, *ours;
    } foreign[] = {{"label lbl flag ", "flg"}, {"goto jump ", "gto"}, {"jz je jeq ", "jmp"}, {"jnz ", "jne"},
                   {"print out echo ", "prt"}, {"mov let ", "set"}};
    source_error(source, position, "unknown instruction '%.*s' (" COLON_HINT ")",
                 SLICE_ARGUMENTS(slice_abridge(name)));
    if (!source->kept_last) return;
    Suggestion suggestion = {.word = name};
    for (size_t i = 0; i < COUNT_OF(spellings); i++) suggestion_offer(&suggestion, spellings[i].name);
    for (size_t i = 0; i < COUNT_OF(foreign); i++)
        if (is_listed_word(name, foreign[i].names)) suggestion.nearest = slice_of(foreign[i].ours);
    /* `loop:`, alone or before an instruction, is a label elsewhere. */
    Slice first = slice_trim(slice_range(rest, 0, slice_find(rest, ':')));
    bool is_label = name.length && slice_find(name, ' ') == name.length &&
                    (rest.length ? first.length < rest.length && row_named(first) < COUNT_OF(spellings)
                                 : !slice_equals(suggestion.nearest, "pas"));
    if (is_label)
        source_advise(source, "; to mark this place write 'flg: %.*s', and to go there 'gto: %.*s'",
                      SLICE_ARGUMENTS(slice_abridge(name)), SLICE_ARGUMENTS(slice_abridge(name)));
    else
        source_suggest(source, &suggestion);
}

static bool suits(char kind, Slice text) {
    Slice rest = text;
    if (kind == 'v' || kind == 'x')
        return is_variable(text) || (kind == 'x' && types_of_literal(text, false));
    return kind == 'p' || slice_take_word(&rest, ' ').length == text.length;
}

/* Only a line that would be a whole instruction, so that "add the two, then loop" stays a quiet comment. */
static void check_comment(Source *source, Slice line) {
    line = slice_trim(line);
    Slice name = slice_take_word(&line, ';');
    size_t row = row_named(name);
    if (row == COUNT_OF(spellings)) return;
    const char *kinds = spellings[row].operands;
    Slice rest = slice_trim(slice_from(line, slice_starts_with(line, ";"))), texts[2] = {rest, rest};
    bool whole = kinds[0] ? split_operands(rest, kinds, texts) : !rest.length;
    for (size_t i = 0; whole && i < COUNT_OF(texts) && kinds[i]; i++) whole = suits(kinds[i], texts[i]);
    if (whole)
        source_warning(source, source_position(source, name.bytes),
                       "this line has no colon, so it is a comment; for an instruction, write '%s:%s%.*s'",
                       spellings[row].name, rest.length ? " " : "", SLICE_ARGUMENTS(slice_abridge(rest)));
}

static void read_line(Source *source, MoonProgram *program, Slice name, Slice rest) {
    Position position = source_position(source, name.bytes);
    size_t row = row_named(name);
    if (row == COUNT_OF(spellings)) {
        report_unknown(source, position, name, rest);
        return;
    }
    const char *kinds = spellings[row].operands;
    Slice texts[2] = {rest, rest};
    if (!split_operands(rest, kinds, texts)) {
        report_operands(source, rest.length ? source_position(source, rest.bytes) : position, row, rest);
        return;
    }
    size_t errors = source->errors;
    const Operand none = {NONE, MADE_TYPES, slice_of("")};
    MoonInstruction instruction = {spellings[row].command,
                                   (uint32_t)row,
                                   .target = NONE,
                                   .position = position,
                                   .text = {name.bytes, (size_t)(rest.bytes + rest.length - name.bytes)},
                                   .operands = {none, none}};
    for (size_t i = 0; i < COUNT_OF(texts) && kinds[i]; i++) {
        if (source->annotations.wanted == ANNOTATE_EVERYTHING && (kinds[i] == 'f' || is_variable(texts[i])))
            annotations_add_name(&source->annotations, kinds[i] == 'f' ? SYMBOL_LABEL : SYMBOL_VARIABLE,
                                 instruction.command == MOON_FLG || instruction.command == MOON_VAR,
                                 source_position(source, texts[i].bytes), texts[i]);
        if (kinds[i] == 't')
            instruction.type = read_type(source, texts[i]);
        else if (kinds[i] == 'f')
            read_flag(source, program, &instruction, texts[i]);
        else
            instruction.operands[i] =
                read_operand(source, program, instruction.command, texts[i], kinds[i] != 'v');
    }
    if (instruction.command <= MOON_VAR)
        instruction.target = kinds[0] == 'x' ? CARRY : instruction.operands[0].variable;
    if (instruction.command == MOON_VAR) instruction.operands[0] = none;
    if (instruction.command == MOON_PRT) instruction.operands[0].fits = MADE_TYPES;
    if (source->errors == errors) VECTOR_PUSH(program->code, instruction);
}

void moon_parse(Source *source, MoonProgram *program) {
    names_intern(&program->variables, slice_of("-"));
    for (Slice rest = source_program(source); rest.length;) {
        Slice line = slice_take_line(&rest);
        size_t colon = slice_find(line, ':');
        Slice name = slice_trim(slice_range(line, 0, colon));
        if (colon == line.length) check_comment(source, line);
        if (colon == line.length || slice_equals_any_case(name, "nll"))
            source_comment(source, line);
        else
            read_line(source, program, name, slice_trim(slice_from(line, colon + 1)));
    }
    moon_check_printing(source, program);
}

void moon_free(MoonProgram *program) {
    VECTOR_FREE(program->code);
    names_free(&program->variables);
    names_free(&program->flags);
    VECTOR_FREE(program->flag_places);
}
