#include "compiler/language.h"

#include "compiler/assembly/assembly.h"
#include "compiler/fflt/fflt.h"
#include "compiler/fish/fish.h"
#include "compiler/fython/fython.h"
#include "compiler/moon/moon.h"
#include "compiler/wordy/wordy.h"

const Language languages[] = {
    {"fflt",
     "FFLT",
     {".fflt"},
     &fflt_family,
     &fflt_reference,
     STYLE_LETTERS,
     FORM_FFLT,
     .contents = HOLDS_ANY_BYTES},
    {"whitespace",
     "Whitespace",
     {".ws", ".whitespace"},
     &fflt_family,
     &whitespace_reference,
     STYLE_BLANKS,
     FORM_WHITESPACE,
     .contents = HOLDS_ANY_BYTES},
    {"whitespace-asm",
     "Whitespace assembly",
     {".wsa"},
     &fflt_family,
     &whitespace_reference,
     STYLE_MNEMONICS,
     FORM_ASSEMBLY,
     HOLDS_TEXT,
     1 << DIALECT_SEMICOLONS | 1 << DIALECT_SEMICOLON_COMMENTS,
     ";",
     &whitespace_assembly_syntax},
    {"whitespace-stl",
     "Whitespace in letters",
     {".stl"},
     &fflt_family,
     &whitespace_reference,
     STYLE_LETTERS,
     .form = FORM_LETTERS,
     .comment = ";"},
    {"fish", "><>", {".fish", ".fsh"}, &fish_family, &fish_reference, STYLE_GRID, .contents = HOLDS_NUL},
    {"fython",
     "Fython",
     {".fy", ".py"},
     &fython_family,
     &fython_reference,
     STYLE_INDENTED,
     .form = FORM_PYTHON,
     .comment = "#"},
    {"fython-deltas",
     "Fython deltas",
     {".fyd"},
     &fython_family,
     &fython_reference,
     STYLE_NUMBERS,
     .form = FORM_DELTAS,
     .comment = "#"},
    {"fython-asm",
     "Fython assembly",
     {".fya"},
     &fython_family,
     &fython_reference,
     STYLE_MNEMONICS,
     .form = FORM_MNEMONICS,
     .comment = "#",
     &fython_assembly_syntax},
    {"wordy",
     "Wordy",
     {".wordy"},
     &wordy_family,
     &wordy_reference,
     STYLE_EITHER,
     .form = FORM_EITHER,
     .comment = "#",
     &wordy_pseudo_syntax},
    {"wordy-prose", "Wordy prose", {0}, &wordy_family, &wordy_reference, STYLE_PROSE, .form = FORM_PROSE},
    {"wordy-pseudo",
     "Wordy pseudo-code",
     {0},
     &wordy_family,
     &wordy_reference,
     STYLE_MNEMONICS,
     .form = FORM_PSEUDO,
     .comment = "#",
     &wordy_pseudo_syntax},
    {"moon", "Moon", {".moon"}, &moon_family, &moon_reference, .style = STYLE_STATEMENTS, .comment = "nll:"},
    {"asm", "esovm assembly", {".easm"}, &assembly_family, NULL, .style = STYLE_MNEMONICS, .comment = ";"},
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
