/* What assemblers call the instructions. A name is here if several of those that wspace/corpus surveys agree
 * on it, or a well-known one has it. docs/fflt.md lists them too. */
#include "compiler/fflt/assembly/assembly.h"

/* By Mnemonic, with a space after each. */
// NOLINTBEGIN(bugprone-suspicious-missing-comma)
static const char *const synonyms[MNEMONIC_COUNT] = {
    [FFLT_PUSH] = "psh pushs pushnum pushnumber pushchar ",
    [FFLT_COPY] = "ref pick cpy copyn copynth dupn duplicatenth scopy ",
    [FFLT_SLIDE] = "sld sslide ",
    [FFLT_MARK] = "mark lbl mrk marklabel setlabel ",
    [FFLT_CALL] = "gosub jsr cll callsub callsubroutine ",
    [FFLT_JUMP] = "jump goto j b ",
    [FFLT_JUMP_IF_ZERO] = "jumpz jmpz jzero jumpzero jmpzero jumpifzero jez bz brz ",
    [FFLT_JUMP_IF_NEGATIVE] =
        "jumpn jmpn jneg jumpneg jmpneg jumpnegative jumpifneg jumpifnegative jlz jltz jumplz js bn bltz ",
    [FFLT_RETURN] = "return rts endsub endsubroutine exitsub ",
    [FFLT_END] = "exit halt hlt quit stop terminate endprog endprogram finish ",
    [FFLT_DUPLICATE] = "duplicate dupe dupl dpl doub sdupli ",
    [FFLT_SWAP] = "swp exch xchg sswap ",
    [FFLT_DISCARD] = "pop discard disc dsc sdiscard ",
    [FFLT_ADD] = "plus addition ",
    [FFLT_SUBTRACT] = "subtract minus subtraction ",
    [FFLT_MULTIPLY] = "multiply mult times multiplication ",
    [FFLT_DIVIDE] = "divide division ",
    [FFLT_MODULO] = "modulo modulus rem ",
    [FFLT_STORE] = "stor sto save set put ",
    [FFLT_RETRIEVE] = "load fetch get retr retrive rcl lod ",
    [FFLT_WRITE_CHARACTER] = "putc putchar outc outchar outputchar outputcharacter ochr ochar writec "
                             "writechar wchar printchar prtc pchr cout charout ",
    [FFLT_WRITE_NUMBER] =
        "puti putn putnum putint outi outn outnum outint outputnum outputnumber onum oint writei writen "
        "writenum writeint wnum printn printnum printnumber printint prtn pnum iout numout ",
    [FFLT_READ_CHARACTER] =
        "getc getchar readchar readcharacter inc inchar inputchar ichr ichar rchr rchar rdc cin charin ",
    [FFLT_READ_NUMBER] = "geti getn getnum getint readn readnum readnumber readint inn innum inputnum "
                         "inputnumber inum iint rnum rdn iin numin ",
    [JUMP_IF_POSITIVE] = "jumpp jpos jumppos jgz jgtz ",
    [JUMP_IF_NOT_POSITIVE] = "jzn jlez ",
    [JUMP_IF_NOT_NEGATIVE] = "jumppz jzp jgez ",
    [JUMP_IF_NOT_ZERO] = "jnz jumpnp jumppn jnez bnz ",
    [TEST] = "test ",
};
// NOLINTEND(bugprone-suspicious-missing-comma)

/* Assemblers disagree on these, so to take one meaning would be to guess. */
static const struct {
    const char *names, *advice;
} ambiguous[] = {
    {"print out output write ", "printc writes a character, and printi a number"},
    {"read in input ", "readc reads a character, readi a number, and retrieve a cell of the heap"},
    {"jne jmpnz ", "jnz jumps if the top is not zero, and jn if it is negative"},
    {"jumpnz ", "jnz jumps if the top is not zero, and jlez if it is negative or zero"},
    {"jp ", "jmp always jumps, and jumpp does if the top is positive"},
    {"dec ", "sub 1 takes one away"},
};

enum { LONGEST_NAME = 24 };

/* The word as the tables have it: in lower case, with no _ or -. It is empty if it cannot be in them. */
static Slice name_of(Slice word, char letters[LONGEST_NAME]) {
    size_t length = 0;
    for (size_t i = 0; i < word.length; i++) {
        if (word.bytes[i] == '_' || word.bytes[i] == '-') continue;
        if (!is_letter(word.bytes[i]) || length == LONGEST_NAME) return slice_of("");
        letters[length++] = (char)(word.bytes[i] | 0x20);
    }
    return (Slice){letters, length};
}

static void add_name(Mnemonics *mnemonics, Slice name, Mnemonic mnemonic) {
    if (names_intern(&mnemonics->names, name) == mnemonics->meanings.count)
        VECTOR_PUSH(mnemonics->meanings, mnemonic);
}

void mnemonics_fill(Mnemonics *mnemonics) {
    for (FfltCommand command = 0; command < FFLT_INVALID; command++)
        add_name(mnemonics, slice_of(fflt_mnemonics[command]), (Mnemonic)command);
    for (Mnemonic mnemonic = 0; mnemonic < MNEMONIC_COUNT; mnemonic++)
        for (const char *name = synonyms[mnemonic]; *name; name = strchr(name, ' ') + 1)
            add_name(mnemonics, (Slice){name, strcspn(name, " ")}, mnemonic);
}

void mnemonics_free(Mnemonics *mnemonics) {
    names_free(&mnemonics->names);
    VECTOR_FREE(mnemonics->meanings);
}

Mnemonic assembly_mnemonic(const Assembler *assembler, Slice word) {
    char letters[LONGEST_NAME];
    uint32_t index = names_find(&assembler->mnemonics.names, name_of(word, letters));
    return index == NONE ? MNEMONIC_COUNT : assembler->mnemonics.meanings.items[index];
}

void assembly_suggest(const Reader *reader, const Lexeme *word, bool is_operand) {
    const Assembler *assembler = reader->assembler;
    Source *source = &assembler->job->source;
    char letters[LONGEST_NAME];
    Suggestion suggestion = {.word = lexeme_text(source, word)};
    for (size_t i = 1; i < reader->pending.count && source->kept_last; i++) {
        const Lexeme *later = &reader->pending.items[i];
        if (!is_definer(text_of(reader, later)) || !slices_equal(text_of(reader, later - 1), suggestion.word))
            continue;
        source_advise(source, "; its definition must come before this");
        return;
    }
    for (size_t i = 0; i < COUNT_OF(ambiguous) && !is_operand; i++) {
        if (!is_listed_word(name_of(suggestion.word, letters), ambiguous[i].names)) continue;
        source_advise(source, "; %s", ambiguous[i].advice);
        return;
    }
    const Names *lists[] = {&assembler->value_names, &assembler->macro_names, &assembler->mnemonics.names};
    for (size_t i = 0; i < (is_operand ? 1 : COUNT_OF(lists)) && source->kept_last; i++)
        for (uint32_t index = 0; index < lists[i]->list.count; index++)
            suggestion_offer_slice(&suggestion, names_spelling(lists[i], index));
    /* The error is at the macro's call, where there is nothing to replace. */
    if (word->depth) suggestion.word.length = 0;
    source_suggest(source, &suggestion);
}
