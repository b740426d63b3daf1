#include "compiler/language.h"

#include "compiler/assembly/assembly.h"
#include "compiler/fflt/fflt.h"
#include "compiler/fish/fish.h"
#include "compiler/fython/fython.h"
#include "compiler/moon/moon.h"
#include "compiler/wordy/wordy.h"

const Language languages[] = {
    {"fflt", {".fflt"}, &fflt_family, FORM_FFLT, false, 0, HOLDS_ANY_BYTES},
    {"whitespace", {".ws", ".whitespace"}, &fflt_family, FORM_WHITESPACE, false, 0, HOLDS_ANY_BYTES},
    {"whitespace-asm",
     {".wsa"},
     &fflt_family,
     FORM_ASSEMBLY,
     true,
     1 << DIALECT_SEMICOLONS | 1 << DIALECT_SEMICOLON_COMMENTS,
     HOLDS_TEXT},
    {"whitespace-stl", {".stl"}, &fflt_family, FORM_LETTERS, false, 0, HOLDS_TEXT},
    {"fish", {".fish", ".fsh"}, &fish_family, 0, false, 0, HOLDS_NUL},
    {"fython", {".fy", ".py"}, &fython_family, FORM_PYTHON, true, 0, HOLDS_TEXT},
    {"fython-deltas", {".fyd"}, &fython_family, FORM_DELTAS, true, 0, HOLDS_TEXT},
    {"fython-asm", {".fya"}, &fython_family, FORM_MNEMONICS, true, 0, HOLDS_TEXT},
    {"wordy", {".wordy"}, &wordy_family, FORM_EITHER, true, 0, HOLDS_TEXT},
    {"wordy-prose", {0}, &wordy_family, FORM_PROSE, true, 0, HOLDS_TEXT},
    {"wordy-pseudo", {0}, &wordy_family, FORM_PSEUDO, true, 0, HOLDS_TEXT},
    {"moon", {".moon"}, &moon_family, 0, true, 0, HOLDS_TEXT},
    {"asm", {".easm"}, &assembly_family, 0, true, 0, HOLDS_TEXT},
};

const size_t language_count = COUNT_OF(languages);

const Language *language_named(const char *name) {
    if (strcmp(name, "><>") == 0) name = "fish";
    for (const Language *language = languages; language < languages + language_count; language++)
        if (slice_equals_any_case(slice_of(name), language->name)) return language;
    return NULL;
}

bool language_converts(const Language *from, const Language *to) {
    return to && to->family == from->family && from->family->convert;
}

const Language *language_of_file(const char *path) {
    for (const Language *language = languages; language < languages + language_count; language++)
        for (size_t i = 0; i < COUNT_OF(language->extensions) && language->extensions[i]; i++)
            if (slice_equals_any_case(slice_of(extension_of(path)), language->extensions[i])) return language;
    return NULL;
}
