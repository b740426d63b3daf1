#include "common/numbers/numeral.h"
#include "compiler/fflt/fflt.h"

enum { LONGEST_SPELLING = 4, CODES = 1 << 2 * LONGEST_SPELLING, A_PREFIX = FFLT_INVALID + 1 };

const char *const fflt_spellings[] = {
    "FF",  "FLF",  "FLT",  "TFF",  "TFL",  "TFT",  "TLF", "TLL", "TLT",  "TTT",  "FTF",  "FTL",
    "FTT", "LFFF", "LFFL", "LFFT", "LFLF", "LFLL", "LLF", "LLL", "LTFF", "LTFL", "LTLF", "LTLL",
};

typedef struct {
    Job *job;
    Slice rest;
    const char *start, *source_start; /* What is read may be a copy of the source. */
    char tokens[UINT8_MAX + 1];       /* By byte: its token, in its own case, or 0. */
    uint8_t commands[CODES];          /* By the tokens so far, as a number in base 4. */
    Buffer spelling;                  /* The tokens of the present command or parameter. */
} Parser;

static unsigned extend_code(unsigned code, char token) {
    return code * 4 + ((token | 0x20) == 'f' ? 1 : (token | 0x20) == 'l' ? 2 : 3);
}

static void prepare(Parser *parser) {
    const char *written = parser->job->language->form == FORM_WHITESPACE ? " \t\n" : "FLTflt";
    for (size_t i = 0; written[i]; i++) parser->tokens[(unsigned char)written[i]] = "FLTflt"[i];
    memset(parser->commands, FFLT_INVALID, sizeof parser->commands);
    for (FfltCommand command = 0; command < FFLT_INVALID; command++) {
        unsigned code = 0;
        for (const char *token = fflt_spellings[command]; *token; token++) {
            code = extend_code(code, *token);
            parser->commands[code] = token[1] ? A_PREFIX : command;
        }
    }
}

/* Skips to the next token and returns it, or 0 at the end. */
static char peek(Parser *parser) {
    for (; parser->rest.length; parser->rest.bytes++, parser->rest.length--)
        if (parser->tokens[(unsigned char)*parser->rest.bytes])
            return parser->tokens[(unsigned char)*parser->rest.bytes];
    return 0;
}

static char take(Parser *parser) {
    char token = peek(parser);
    if (token) parser->rest = (Slice){parser->rest.bytes + 1, parser->rest.length - 1};
    return token;
}

void fflt_describe(Buffer *out, Slice tokens, int form) {
    if (!tokens.length) buffer_printf(out, "(empty)");
    Slice shown = slice_abridge(tokens);
    for (size_t i = 0; i < shown.length; i++) {
        char token = shown.bytes[i];
        if (form == FORM_FFLT)
            VECTOR_PUSH(*out, token);
        else if (form != FORM_WHITESPACE)
            VECTOR_PUSH(*out, token == 'F' ? 'S' : token == 'L' ? 'T' : 'L');
        else
            buffer_printf(out, token == 'F' ? "[Space]" : token == 'L' ? "[Tab]" : "[LF]");
    }
    if (shown.length < tokens.length) buffer_printf(out, "...");
}

static FfltCommand read_command(Parser *parser, Buffer *problem) {
    parser->spelling.count = 0;
    unsigned code = 0, command = A_PREFIX;
    while (command == A_PREFIX && peek(parser)) {
        code = extend_code(code, VECTOR_PUSH(parser->spelling, take(parser)));
        command = parser->commands[code];
    }
    if (command < FFLT_INVALID) return command;
    buffer_printf(problem, command == A_PREFIX ? "unfinished instruction " : "invalid instruction ");
    fflt_describe(problem, buffer_slice(&parser->spelling), parser->job->language->form);
    return FFLT_INVALID;
}

static bool read_parameter(Parser *parser) {
    parser->spelling.count = 0;
    for (char token; (token = take(parser));) {
        if ((token | 0x20) == 't') return true;
        VECTOR_PUSH(parser->spelling, token);
    }
    return false;
}

void fflt_set_number(FfltProgram *program, FfltInstruction *instruction, Slice tokens) {
    enum { WORD_BITS = 62 };
    bool negative = tokens.length && *tokens.bytes == 'L';
    Slice bits = slice_from(tokens, MIN(tokens.length, 1));
    bool is_odd = !bits.length || (*bits.bytes == 'F' && (bits.length > 1 || negative));
    instruction->label = is_odd ? names_intern(&program->odd_numbers, tokens) : NONE;
    if (bits.length <= WORD_BITS) {
        int64_t size = 0;
        for (size_t i = 0; i < bits.length; i++) size = size * 2 + (bits.bytes[i] == 'L');
        instruction->number = small(negative ? -size : size);
        return;
    }
    Buffer digits = {0};
    for (size_t i = 0; i < bits.length; i++) VECTOR_PUSH(digits, bits.bytes[i] == 'L' ? '1' : '0');
    instruction->number = numeral_from_digits(buffer_slice(&digits), 2, negative);
    VECTOR_FREE(digits);
}

uint32_t fflt_intern_label(FfltProgram *program, Slice tokens) {
    uint32_t label = names_intern(&program->labels, tokens);
    if (label == program->marks.count) VECTOR_PUSH(program->marks, NONE);
    return label;
}

static void to_capitals(Buffer *tokens) {
    VECTOR_EACH(token, *tokens) *token &= ~0x20;
}

static FfltInstruction read_instruction(Parser *parser, FfltProgram *program) {
    Slice start = parser->rest;
    FfltCommand command = read_command(parser, &program->problem);
    FfltInstruction instruction = {.command = command};
    if ((fflt_has_number(command) || fflt_has_label(command)) && !read_parameter(parser)) {
        buffer_printf(&program->problem, "unfinished instruction: its %s has no closing ",
                      fflt_has_number(command) ? "number" : "label");
        fflt_describe(&program->problem, slice_of("T"), parser->job->language->form);
        instruction.command = FFLT_INVALID;
    } else if (fflt_has_number(command)) {
        to_capitals(&parser->spelling);
        fflt_set_number(program, &instruction, buffer_slice(&parser->spelling));
    } else if (fflt_has_label(command)) {
        instruction.label = fflt_intern_label(program, buffer_slice(&parser->spelling));
    }
    if (instruction.command != FFLT_INVALID) return instruction;
    for (size_t i = 0; i < start.length; i++)
        if (parser->tokens[(unsigned char)start.bytes[i]])
            VECTOR_PUSH(program->tail, parser->tokens[(unsigned char)start.bytes[i]]);
    return instruction;
}

static void define_label(Job *job, FfltProgram *program) {
    const FfltInstruction *mark = &VECTOR_LAST(program->code);
    uint32_t *definition = &program->marks.items[mark->label];
    bool last_counts = job->language->form == FORM_FFLT;
    if (*definition != NONE) {
        Buffer other = {0};
        Document document = source_document(&job->source);
        document_append_position(&other, &document, program->code.items[*definition].position, false);
        source_warning(&job->source, mark->position,
                       "this label is also defined at %s; the %s definition counts", buffer_string(&other),
                       last_counts ? "last" : "first");
        VECTOR_FREE(other);
    }
    if (*definition == NONE || last_counts) *definition = (uint32_t)program->code.count - 1;
}

static void report_invalid(Job *job, FfltProgram *program) {
    const FfltInstruction *invalid = &VECTOR_LAST(program->code);
    const char *problem = buffer_string(&program->problem);
    FfltCommand before = program->code.count > 1 ? invalid[-1].command : FFLT_PUSH;
    /* Blank lines after a Whitespace program's end are common, and can never be reached. */
    program->invalid_is_reachable = before != FFLT_END && before != FFLT_JUMP && before != FFLT_RETURN;
    if (job->language->form == FORM_FFLT)
        source_error(&job->source, invalid->position, "%s", problem);
    else if (program->invalid_is_reachable)
        source_foresee(&job->source, invalid->position,
                       "%s; the rest is ignored, and reaching it is an error", problem);
}

static void draw_blanks(Notes *notes) {
    notes_add(notes, NOTE_GLYPH, (Position){0, '\t'}, slice_of("→"));
    notes_add(notes, NOTE_GLYPH, (Position){0, '\n'}, slice_of("↵"));
    notes_add(notes, NOTE_GLYPH, (Position){0, ' '}, slice_of("·"));
}

void fflt_append(Job *job, FfltProgram *program, FfltInstruction instruction) {
    VECTOR_PUSH(program->code, instruction);
    if (instruction.command == FFLT_MARK) define_label(job, program);
    if (instruction.command == FFLT_INVALID) report_invalid(job, program);
}

bool fflt_take_tail(Job *job, FfltProgram *program, Slice tokens, Position position) {
    Parser parser = {job, tokens, .spelling = {0}};
    prepare(&parser);
    FfltInstruction instruction = read_instruction(&parser, program);
    instruction.position = position;
    VECTOR_FREE(parser.spelling);
    if (instruction.command == FFLT_INVALID) fflt_append(job, program, instruction);
    return instruction.command == FFLT_INVALID;
}

static Position position_of(const Parser *parser) {
    return source_position(&parser->job->source, parser->source_start + (parser->rest.bytes - parser->start));
}

static void read_tokens(Job *job, FfltProgram *program, Slice text) {
    Parser parser = {job, text, text.bytes, source_program(&job->source).bytes, .spelling = {0}};
    prepare(&parser);
    while (!program->problem.count && peek(&parser)) {
        Position position = position_of(&parser);
        FfltInstruction instruction = read_instruction(&parser, program);
        instruction.position = position;
        fflt_append(job, program, instruction);
        if (job->source.annotations.wanted) fflt_annotate(job, program, &instruction, position_of(&parser));
    }
    VECTOR_FREE(parser.spelling);
}

void fflt_parse(Job *job, FfltProgram *program) {
    Buffer letters = {0};
    switch (job->language->form) {
    case FORM_ASSEMBLY: fflt_assemble(job, program); break;
    case FORM_LETTERS:
        fflt_find_letters(&job->source, &letters);
        read_tokens(job, program, buffer_slice(&letters));
        VECTOR_FREE(letters);
        break;
    default:
        if (job->language->form == FORM_WHITESPACE) draw_blanks(&job->source.notes);
        fflt_check_text(job);
        read_tokens(job, program, source_program(&job->source));
    }
}

void fflt_free(FfltProgram *program) {
    VECTOR_FREE(program->code);
    names_free(&program->labels);
    VECTOR_FREE(program->marks);
    names_free(&program->odd_numbers);
    VECTOR_FREE(program->tail);
    VECTOR_FREE(program->problem);
}
