#include "common/numbers/numeral.h"
#include "compiler/fflt/assembly/assembly.h"

static void read_file(Assembler *assembler, size_t from, const Dialect *dialect, Position included_at);

static void add(Reader *reader, FfltInstruction instruction) {
    instruction.position = reader->first.position;
    VECTOR_PUSH(reader->assembler->files.items[reader->file].code, instruction);
    reader->assembler->added++;
}

static void append_bits(Buffer *tokens, Slice text) {
    for (size_t i = 1; i < text.length; i++)
        VECTOR_PUSH(*tokens, text.bytes[i] == '1' || text.bytes[i] == '-' ? 'L' : 'F');
}

/* A string is pushed from its end, so that its first character is on top. */
static void add_with_number(Reader *reader, FfltCommand command, const Lexeme *operand) {
    Slice text = text_of(reader, operand);
    FfltInstruction instruction = {command, .label = NONE};
    if (operand->kind == LEXEME_STRING) {
        Characters characters = {0};
        assembly_read_string(text, &characters);
        if (*text.bytes != '\'') VECTOR_PUSH(characters, 0);
        while (characters.count)
            add(reader, (FfltInstruction){command, NONE, .number = VECTOR_POP(characters)});
        VECTOR_FREE(characters);
        return;
    }
    if (operand->kind == LEXEME_ADDRESS) {
        instruction.label = names_find(&reader->assembler->program->variable_names, text);
        instruction.number = UNPLACED;
    } else if (operand->kind == LEXEME_NUMBER) {
        numeral_parse_integer(text, true, &instruction.number);
    } else {
        if (text.length > 1 && is_digit(text.bytes[1]))
            reader_fail(reader, operand, "a number in bits needs its sign, as in %%+101");
        Buffer tokens = {0};
        append_bits(&tokens, text);
        fflt_set_number(reader->assembler->program, &instruction, buffer_slice(&tokens));
        VECTOR_FREE(tokens);
    }
    add(reader, instruction);
}

static void append_text(Buffer *tokens, Slice text) {
    for (size_t i = 0; i < text.length; i++)
        for (int bit = 7; bit >= 0; bit--) VECTOR_PUSH(*tokens, text.bytes[i] >> bit & 1 ? 'L' : 'F');
}

static bool is_local(Slice name, const Lexeme *lexeme) {
    return lexeme->call || *name.bytes == '.';
}

/* A name spells itself, so that a disassembly can show it again. */
static void spell_label(Reader *reader, const Lexeme *lexeme, Buffer *tokens) {
    Slice text = text_of(reader, lexeme);
    Buffer name = {0};
    Characters characters = {0};
    if (lexeme->kind == LEXEME_BITS) {
        if (text.length > 1 && !is_digit(text.bytes[1]))
            reader_fail(reader, lexeme, "a label in bits has no sign");
        append_bits(tokens, text);
    } else if (lexeme->kind == LEXEME_STRING) {
        assembly_read_string(text, &characters);
        VECTOR_EACH(character, characters)
            buffer_append_character(&name, (uint32_t)MIN(index_of(*character, 0), UINT32_MAX));
    } else if (lexeme->call) {
        buffer_printf(&name, "_%u%.*s", lexeme->call, SLICE_ARGUMENTS(text.length ? text : slice_of("$")));
    } else if (numeral_count_digits(text) == text.length && (*text.bytes != '0' || text.length == 1)) {
        fflt_append_bits(tokens, numeral_from_digits(text, 10, false));
    } else {
        if (is_local(text, lexeme)) buffer_append(&name, buffer_slice(&reader->parent));
        buffer_append(&name, text);
    }
    append_text(tokens, buffer_slice(&name));
    VECTOR_FREE(name);
    VECTOR_FREE(characters);
}

static void add_with_label(Reader *reader, FfltCommand command, const Lexeme *lexeme) {
    Assembler *assembler = reader->assembler;
    Slice text = text_of(reader, lexeme);
    bool is_named = lexeme->kind == LEXEME_WORD || lexeme->kind == LEXEME_NUMBER;
    if (is_named && text.length > LONGEST_LABEL_NAME) {
        reader_fail(reader, lexeme, "a label's name may have %d characters, unless it is in quotes",
                    LONGEST_LABEL_NAME);
        return;
    }
    Buffer tokens = {0};
    spell_label(reader, lexeme, &tokens);
    uint32_t label = fflt_intern_label(assembler->program, buffer_slice(&tokens));
    /* One that is written in a macro is mentioned at each call, and so in the same place again. */
    if (lexeme->position.line && !lexeme->call)
        annotations_add_symbol(&source_of(reader)->annotations,
                               (Symbol){SYMBOL_LABEL, command == FFLT_MARK, .start = lexeme->position}, text,
                               buffer_slice(&tokens));
    VECTOR_FREE(tokens);
    while (assembler->defined.count <= label) VECTOR_PUSH(assembler->defined, false);
    add(reader, (FfltInstruction){command, .label = label});
    if (command != FFLT_MARK) {
        if (!is_named || assembler->defined.items[label]) return;
        VECTOR_PUSH(assembler->named_uses, *lexeme);
        if (lexeme->depth) VECTOR_LAST(assembler->named_uses).position = reader->first.position;
        VECTOR_PUSH(assembler->named_labels, label);
        return;
    }
    if (is_named && assembler->defined.items[label])
        reader_fail(reader, lexeme, "the label '%.*s' is already defined", SLICE_ARGUMENTS(text));
    assembler->defined.items[label] = true;
    if (lexeme->kind == LEXEME_WORD && !lexeme->call) VECTOR_PUSH(assembler->named_marks, *lexeme);
    if (!is_named || is_local(text, lexeme)) return;
    reader->parent.count = 0;
    buffer_append(&reader->parent, text);
}

static void add_plain(Reader *reader, FfltCommand command) {
    add(reader, (FfltInstruction){.command = command});
}

static void add_jump(Reader *reader, Mnemonic mnemonic, const Lexeme *label) {
    if (mnemonic == JUMP_IF_POSITIVE || mnemonic == JUMP_IF_NOT_POSITIVE) {
        bool negates = mnemonic == JUMP_IF_POSITIVE;
        add(reader, (FfltInstruction){FFLT_PUSH, NONE, .number = small(negates ? -1 : 1)});
        add_plain(reader, negates ? FFLT_MULTIPLY : FFLT_SUBTRACT);
        add_with_label(reader, FFLT_JUMP_IF_NEGATIVE, label);
        return;
    }
    /* It jumps past a jump, to a label that it has to itself as a macro's call would. */
    Lexeme past = {LEXEME_WORD, .call = ++reader->assembler->calls, .position = label->position};
    add_with_label(reader, mnemonic == JUMP_IF_NOT_ZERO ? FFLT_JUMP_IF_ZERO : FFLT_JUMP_IF_NEGATIVE, &past);
    add_with_label(reader, FFLT_JUMP, label);
    add_with_label(reader, FFLT_MARK, &past);
}

/* A number after `store` is the address. After `sto` it is the value in another assembler, so it is refused.
 */
static bool may_have_operand(FfltCommand command, Slice spelling) {
    return command == FFLT_STORE ? slice_equals_any_case(spelling, "store") : command >= FFLT_ADD;
}

static void add_with_operand(Reader *reader, Mnemonic mnemonic, const Lexeme *operand) {
    FfltCommand command = mnemonic == TEST ? FFLT_SUBTRACT : (FfltCommand)mnemonic;
    if (mnemonic >= JUMP_IF_POSITIVE && mnemonic != TEST) {
        add_jump(reader, mnemonic, operand);
    } else if (fflt_has_label(command) || fflt_has_number(command)) {
        (fflt_has_label(command) ? add_with_label : add_with_number)(reader, command, operand);
    } else {
        if (mnemonic == TEST) add_plain(reader, FFLT_DUPLICATE);
        add_with_number(reader, FFLT_PUSH, operand);
        if (command == FFLT_STORE) add_plain(reader, FFLT_SWAP);
        add_plain(reader, command);
    }
}

static bool is_stray_operand(const Reader *reader, const Lexeme *word, Lexeme next) {
    if (!next.kind || next.has_colon) return false;
    Slice text = text_of(reader, &next);
    return next.kind != LEXEME_WORD ||
           (next.position.line == word->position.line && !assembly_macro(reader->assembler, text) &&
            assembly_mnemonic(reader->assembler, text) == MNEMONIC_COUNT);
}

static void read_instruction(Reader *reader, const Lexeme *word, Mnemonic mnemonic) {
    Slice spelling = text_of(reader, word);
    bool has_label = mnemonic_has_label(mnemonic), needs_operand = has_label || mnemonic_has_number(mnemonic),
         pushes = mnemonic == (Mnemonic)FFLT_PUSH;
    Lexeme next = has_label ? reader_peek(reader, 0) : reader_peek_value(reader, 0);
    bool suits =
        has_label ? next.kind && !next.has_colon
        : needs_operand
            ? is_number(reader, &next) || (pushes && next.kind == LEXEME_STRING && !next.has_colon)
            : may_have_operand((FfltCommand)mnemonic, spelling) && reader_finds_operand(reader, word);
    if (suits) {
        (has_label ? reader_take : reader_take_value)(reader);
        add_with_operand(reader, mnemonic, &next);
    } else if (!needs_operand) {
        add_plain(reader, (FfltCommand)mnemonic);
    } else {
        if (!is_stray_operand(reader, word, next) || !reader_refuses_name(reader, &next))
            reader_fail(reader, word, "%.*s needs %s", SLICE_ARGUMENTS(slice_abridge(spelling)),
                        has_label ? "a label"
                        : pushes  ? "a number, a 'character' or a \"string\""
                                  : "a number");
        if (next.kind && !next.has_colon && next.position.line == word->position.line) reader_take(reader);
    }
    Assembler *assembler = reader->assembler;
    assembler->writes_outc |=
        slice_equals_any_case(spelling, "outc") || slice_equals_any_case(spelling, "outn");
    if (!assembler->first_inc.line && slice_equals_any_case(spelling, "inc") &&
        !slice_equals(spelling, "inC"))
        assembler->first_inc = reader->first.position;
}

/* The assemblers in which `inc` reads a character write one with `outc`. Others may mean to increment. */
static void check_inc(Assembler *assembler) {
    if (assembler->first_inc.line && !assembler->writes_outc)
        source_error(&assembler->job->source, assembler->first_inc,
                     "assemblers disagree on inc; write readc to read a character, or add 1 to increment");
}

static void read_tail(Reader *reader, const Lexeme *word) {
    Assembler *assembler = reader->assembler;
    Lexeme quoted = reader_take_value(reader);
    Slice text = text_of(reader, &quoted);
    bool is_sound = quoted.kind == LEXEME_STRING && is_among(*text.bytes, "\"'") && !reader->file &&
                    !reader_peek(reader, 0).kind;
    for (size_t i = 1; is_sound && i + 1 < text.length; i++) {
        const char *letters = "STL", *letter = text.bytes[i] ? strchr(letters, text.bytes[i]) : NULL;
        is_sound = letter;
        if (letter) VECTOR_PUSH(assembler->tail, "FLT"[letter - letters]);
    }
    assembler->tail_position = reader->first.position;
    if (!is_sound)
        reader_fail(reader, word, "tail comes last in the source, with the letters S, T and L in quotes");
}

static void report_unknown(Reader *reader, const Lexeme *word) {
    Slice text = text_of(reader, word);
    const Macro *macro = assembly_macro(reader->assembler, text);
    Buffer hint = {0};
    if (macro) {
        for (size_t i = 0; i < MIN(macro->parameters.count, 10); i++) {
            char kind = macro->parameters.items[i];
            buffer_printf(&hint, "%s a %s", i ? ", then" : "",
                          kind == LEXEME_NUMBER   ? "number"
                          : kind == LEXEME_STRING ? "string"
                                                  : "label");
        }
        reader_fail(reader, word, "the macro %.*s needs%s", SHOWN(reader, word), buffer_string(&hint));
        /* A misspelt name may be why. */
        for (size_t i = 0; i < macro->parameters.count; i++) {
            Lexeme argument = reader_peek_value(reader, i);
            if (!is_stray_operand(reader, word, argument)) break;
            if (macro->parameters.items[i] != LEXEME_WORD) reader_refuses_name(reader, &argument);
        }
    } else if (word->kind != LEXEME_WORD || assembly_value(reader->assembler, text)) {
        reader_fail(reader, word, "'%.*s' follows no instruction that takes it", SHOWN(reader, word));
    } else {
        reader_fail(reader, word, "unknown instruction%s '%.*s'",
                    reader->assembler->values.count ? " or name" : "", SHOWN(reader, word));
        assembly_suggest(reader, word, false);
    }
    VECTOR_FREE(hint);
    /* Its operands would only be more errors. */
    while (is_stray_operand(reader, word, reader_peek(reader, 0))) reader_take(reader);
}

/* A name may hold a -, but `push-1` is a mnemonic and its operand. */
static void split_off_operand(Reader *reader, Lexeme *word) {
    Slice text = text_of(reader, word), head = slice_range(text, 0, slice_find(text, '-'));
    if (word->kind != LEXEME_WORD || word->has_colon || head.length == text.length ||
        !assembly_is_numeral(slice_from(text, head.length)) || assembly_macro(reader->assembler, text) ||
        (!assembly_macro(reader->assembler, head) &&
         assembly_mnemonic(reader->assembler, head) == MNEMONIC_COUNT))
        return;
    word->length = (uint32_t)head.length;
    VECTOR_PUSH(reader->pending,
                (Lexeme){LEXEME_NUMBER, .depth = word->depth, .offset = word->offset + word->length,
                         .length = (uint32_t)text.length - word->length,
                         .position = {word->position.line, word->position.column + word->length}});
    if (!word->depth) reader->first = *word;
}

static void read_lexeme(Reader *reader) {
    Lexeme lexeme = reader_take(reader);
    split_off_operand(reader, &lexeme);
    if (lexeme.has_colon) {
        add_with_label(reader, FFLT_MARK, &lexeme);
        return;
    }
    AssemblyFile *own = &reader->assembler->files.items[reader->file];
    if (lexeme.depth && lexeme.position.line && reader->assembler->job->watched)
        VECTOR_PUSH(own->places,
                    (MacroPlace){(uint32_t)own->code.count, lexeme.position, reader->first.position});
    if (lexeme.kind == LEXEME_WORD && reader_expand(reader, &lexeme)) return;
    Slice text = text_of(reader, &lexeme);
    Mnemonic mnemonic = assembly_mnemonic(reader->assembler, text);
    if (mnemonic != MNEMONIC_COUNT) {
        read_instruction(reader, &lexeme, mnemonic);
    } else if (is_include(text)) {
        Inclusion file = reader_include(reader, &lexeme);
        if (file.start) read_file(reader->assembler, file.start, &file.dialect, reader->first.position);
    } else if (slice_equals_any_case(text, "tail")) {
        read_tail(reader, &lexeme);
    } else if (!reader_define(reader, &lexeme)) {
        report_unknown(reader, &lexeme);
    }
}

/* The tools name a statement as it is written, and an explanation lists what it makes. */
static void annotate_statement(Reader *reader, size_t from) {
    enum { MOST_LISTED = 8 };
    Job *job = reader->assembler->job;
    const AssemblyFile *file = &reader->assembler->files.items[reader->file];
    if (!job->source.annotations.wanted || from == file->code.count) return;
    const FfltInstruction *first = &file->code.items[from];
    size_t count = file->code.count - from;
    Position end = reader_end(reader);
    if (count == 1 && !assembly_macro(reader->assembler, lexeme_text(&job->source, &reader->first))) {
        fflt_annotate(job, reader->assembler->program, first, end);
        return;
    }
    Buffer *out =
        annotation_begin(&job->source.annotations, ANNOTATION_INSTRUCTION, reader->first.position, end);
    if (job->source.annotations.wanted == ANNOTATE_NAMES) {
        Slice written = slice_range(buffer_slice(&job->source.text), reader->first.offset,
                                    reader->last.offset + reader->last.length);
        buffer_append(out, slice_abridge(slice_take_line(&written)));
        return;
    }
    Mnemonic mnemonic = assembly_mnemonic(reader->assembler, text_of(reader, &reader->first));
    if (mnemonic < JUMP_IF_POSITIVE) annotation_set_row(&job->source.annotations, mnemonic);
    for (size_t i = 0; i < MIN(count, MOST_LISTED); i++) {
        if (i) buffer_append(out, slice_of(", "));
        fflt_append_meaning(out, reader->assembler->program, first + i, LABEL_PLAIN);
    }
    if (count > MOST_LISTED) buffer_printf(out, ", and %zu more", count - MOST_LISTED);
}

/* Reads the source's text from an offset on, as one more file. */
static void read_file(Assembler *assembler, size_t from, const Dialect *dialect, Position included_at) {
    Reader reader = {assembler, .file = (uint32_t)assembler->files.count};
    VECTOR_PUSH(assembler->files, (AssemblyFile){.is_open = true, assembler->added, included_at});
    assembler->depth++;
    Semicolons semicolons = {0};
    assembly_lex(&assembler->job->source, from, dialect_has(dialect, DIALECT_SEMICOLONS) ? NULL : &semicolons,
                 &reader.pending);
    while ((reader.first = reader_peek(&reader, 0)).kind) {
        size_t start = assembler->files.items[reader.file].code.count;
        do read_lexeme(&reader);
        while (reader_peek(&reader, 0).depth);
        annotate_statement(&reader, start);
    }
    if (!dialect_has(dialect, DIALECT_SEMICOLON_COMMENTS)) assembly_check_semicolons(assembler, &semicolons);
    VECTOR_FREE(semicolons);
    assembler->depth--;
    assembler->files.items[reader.file].is_open = false;
    VECTOR_FREE(reader.pending);
    VECTOR_FREE(reader.parent);
}

/* Included code goes last, so the code before it must not run on into it, unless the text has them in that
 * order too. */
static void part_from_earlier_code(Job *job, FfltProgram *program, const AssemblyFile *file) {
    FfltCommand first = file->code.items->command;
    if (first == FFLT_MARK && fflt_can_run_off(program))
        fflt_append(job, program,
                    (FfltInstruction){FFLT_END, .position = VECTOR_LAST(program->code).position});
    else if (first != FFLT_MARK && first != FFLT_END && first != FFLT_JUMP)
        source_error(&job->source, file->included_at,
                     "an included file's code goes after the source's, so its first instructions would not "
                     "run here; give them a label, and call that");
}

static void report_undefined(const Assembler *assembler, const Lexeme *use) {
    Source *source = &assembler->job->source;
    Suggestion suggestion = {.word = lexeme_text(source, use)};
    source_error(source, use->position, "undefined label '%.*s'%s", SLICE_ARGUMENTS(suggestion.word),
                 *suggestion.word.bytes == '.' ? "; a local label belongs to the last label before it" : "");
    for (size_t i = 0; i < assembler->named_marks.count && source->kept_last; i++) {
        Slice name = lexeme_text(source, &assembler->named_marks.items[i]);
        if (!slices_equal(name, suggestion.word)) suggestion_offer_slice(&suggestion, name);
    }
    if (use->depth) suggestion.word.length = 0;
    source_suggest(source, &suggestion);
}

static void link_files(Assembler *assembler) {
    Job *job = assembler->job;
    for (size_t i = 0; i < assembler->named_uses.count && !assembler->has_given_up; i++)
        if (!assembler->defined.items[assembler->named_labels.items[i]])
            report_undefined(assembler, &assembler->named_uses.items[i]);
    size_t linked = 0;
    VECTOR_EACH(file, assembler->files) {
        if (file->code.count && file->added_before != linked && !job->source.errors)
            part_from_earlier_code(job, assembler->program, file);
        linked += file->code.count;
        VECTOR_EACH(place, file->places) {
            place->before += (uint32_t)assembler->program->code.count;
            VECTOR_PUSH(assembler->program->places, *place);
        }
        VECTOR_FREE(file->places);
        for (size_t i = 0; i < file->code.count && !job->source.errors; i++)
            fflt_append(job, assembler->program, file->code.items[i]);
        VECTOR_FREE(file->code);
    }
    if (assembler->tail.count && !job->source.errors &&
        !fflt_take_tail(job, assembler->program, buffer_slice(&assembler->tail), assembler->tail_position))
        source_error(&job->source, assembler->tail_position,
                     "a tail is what follows the last whole instruction, but this starts with one");
}

void fflt_assemble(Job *job, FfltProgram *program) {
    Assembler assembler = {job, .program = program};
    mnemonics_fill(&assembler.mnemonics);
    names_intern(&assembler.file_names, slice_of(""));
    read_file(&assembler, job->source.start, &job->dialect, (Position){0});
    check_inc(&assembler);
    link_files(&assembler);
    assembly_place_variables(program);
    program->lacks_end = !assembler.tail_position.line;
    VECTOR_EACH(macro, assembler.macros) {
        VECTOR_FREE(macro->body);
        VECTOR_FREE(macro->parameters);
    }
    VECTOR_FREE(assembler.macros);
    VECTOR_FREE(assembler.values);
    names_free(&assembler.value_names);
    VECTOR_FREE(assembler.files);
    VECTOR_FREE(assembler.named_uses);
    VECTOR_FREE(assembler.named_marks);
    VECTOR_FREE(assembler.named_labels);
    VECTOR_FREE(assembler.defined);
    VECTOR_FREE(assembler.tail);
    mnemonics_free(&assembler.mnemonics);
    names_free(&assembler.macro_names);
    names_free(&assembler.file_names);
}
