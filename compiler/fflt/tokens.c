/* Reads instructions from the three tokens. */
#include "compiler/fflt/fflt.h"

enum { LONGEST_SPELLING = 4, CODES = 1 << 2 * LONGEST_SPELLING, A_PREFIX = FFLT_INVALID + 1 };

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

bool fflt_take_tail(Job *job, FfltProgram *program, Slice tokens, Position position) {
    Parser parser = {job, tokens, .spelling = {0}};
    prepare(&parser);
    FfltInstruction instruction = read_instruction(&parser, program);
    instruction.position = position;
    VECTOR_FREE(parser.spelling);
    if (instruction.command == FFLT_INVALID) fflt_append(job, program, instruction);
    return instruction.command == FFLT_INVALID;
}

static const char *place_in_source(const Parser *parser) {
    return parser->source_start + (parser->rest.bytes - parser->start);
}

static Position position_of(const Parser *parser) {
    return source_position(&parser->job->source, place_in_source(parser));
}

/* Returns whether a token follows. */
static bool pass_comment(Parser *parser) {
    const char *start = place_in_source(parser);
    char token = peek(parser);
    source_comment(&parser->job->source, (Slice){start, (size_t)(place_in_source(parser) - start)});
    return token;
}

void fflt_read_tokens(Job *job, FfltProgram *program, Slice text) {
    Parser parser = {job, text, text.bytes, source_program(&job->source).bytes, .spelling = {0}};
    prepare(&parser);
    while (!program->problem.count && pass_comment(&parser)) {
        Position position = position_of(&parser);
        FfltInstruction instruction = read_instruction(&parser, program);
        instruction.position = position;
        fflt_append(job, program, instruction);
        while (job->language->form == FORM_LETTERS && parser.rest.length &&
               *parser.rest.bytes == TOKEN_CONTINUES)
            parser.rest = slice_from(parser.rest, 1);
        if (job->source.annotations.wanted) fflt_annotate(job, program, &instruction, position_of(&parser));
    }
    VECTOR_FREE(parser.spelling);
}
