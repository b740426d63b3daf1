#include "compiler/fflt/assembly/assembly.h"

/* What other assemblers call the instructions, with a space after each. */
static const char *const synonyms[FFLT_INVALID] = {
    [FFLT_PUSH] = "psh ",
    [FFLT_COPY] = "ref pick ",
    [FFLT_MARK] = "mark lbl ",
    [FFLT_CALL] = "gosub jsr ",
    [FFLT_JUMP] = "jump goto ",
    [FFLT_JUMP_IF_ZERO] = "jumpz jmpz jzero jump_zero bz brz ",
    [FFLT_JUMP_IF_NEGATIVE] = "jumpn jmpn jneg jump_neg jlz bn bltz ",
    [FFLT_RETURN] = "return ",
    [FFLT_END] = "exit halt quit ",
    [FFLT_DUPLICATE] = "duplicate dupl doub ",
    [FFLT_SWAP] = "swp exch xchg ",
    [FFLT_DISCARD] = "pop discard disc ",
    [FFLT_ADD] = "plus ",
    [FFLT_SUBTRACT] = "subtract minus ",
    [FFLT_MULTIPLY] = "multiply mult times ",
    [FFLT_DIVIDE] = "divide ",
    [FFLT_MODULO] = "modulo rem ",
    [FFLT_STORE] = "stor sto save ",
    [FFLT_RETRIEVE] = "load fetch retr retrive ",
    [FFLT_WRITE_CHARACTER] = "putc putchar outc outchar ochr writec printchar prtc ",
    [FFLT_WRITE_NUMBER] = "puti putn putnum outi outn outnum onum writei writen printn printnum prtn ",
    [FFLT_READ_CHARACTER] = "getc getchar readchar inchar ichr ",
    [FFLT_READ_NUMBER] = "geti getn getnum readn readnum inn innum inum ",
};

static bool is_same_word(Slice word, const char *name) {
    size_t length = 0;
    while (length < word.length && name[length] != ' ' &&
           (word.bytes[length] | 0x20) == (name[length] | 0x20))
        length++;
    return length == word.length && name[length] == ' ';
}

FfltCommand assembly_command_named(Slice word) {
    for (FfltCommand command = 0; command < FFLT_INVALID; command++)
        if ((*word.bytes | 0x20) == *fflt_mnemonics[command] &&
            slice_equals_any_case(word, fflt_mnemonics[command]))
            return command;
    for (FfltCommand command = 0; command < FFLT_INVALID; command++)
        for (const char *name = synonyms[command]; name && *name; name = strchr(name, ' ') + 1)
            if ((*word.bytes | 0x20) == *name && is_same_word(word, name)) return command;
    return FFLT_INVALID;
}
