/* The table of languages, as a host sees it. */
#include "compiler/language.h"
#include "library/esovm.h"

_Static_assert(sizeof(ReferenceRow) == sizeof(esovm_instruction) &&
                   (int)STYLE_EITHER == (int)ESOVM_STYLE_EITHER,
               "");

/* An unknown language has nothing. */
static const Language *find(const char *name) {
    static const Family no_family;
    static const Language none = {.family = &no_family};
    const Language *language = name ? language_named(name) : NULL;
    return language ? language : &none;
}

const char *esovm_language(size_t index) {
    return index < language_count ? languages[index].name : NULL;
}

const char *esovm_language_label(const char *name) {
    return find(name)->label;
}

const char *esovm_language_family(const char *name) {
    for (size_t index = 0; index < language_count; index++)
        if (languages[index].family == find(name)->family) return languages[index].name;
    return NULL;
}

esovm_style esovm_language_style(const char *name) {
    return (esovm_style)find(name)->style;
}

const char *esovm_language_extension(const char *name, size_t index) {
    return index < COUNT_OF(languages->extensions) ? find(name)->extensions[index] : NULL;
}

const esovm_option *esovm_language_option(const char *name, size_t index) {
    static const esovm_option options[] = {
#define DIALECT(constant, name, argument, words, languages, help, label) \
    {"--" name, argument, words, help, label},
#include "compiler/dialect.def"
#undef DIALECT
    };
    for (size_t option = 0; option < COUNT_OF(options); option++)
        if ((language_options(find(name)) >> option & 1) && index-- == 0) return &options[option];
    return NULL;
}

static const esovm_instruction *row_of(const Reference *reference, size_t index) {
    return reference && index < reference->count ? (const esovm_instruction *)&reference->rows[index] : NULL;
}

const esovm_instruction *esovm_language_instruction(const char *name, size_t index) {
    return row_of(find(name)->reference, index);
}

const esovm_instruction *esovm_language_syntax(const char *name, size_t index) {
    return row_of(find(name)->syntax, index);
}

const char *esovm_language_legend(const char *name) {
    const Language *language = find(name);
    const Reference *reference = language->style == STYLE_MNEMONICS ? language->syntax : language->reference;
    return reference ? reference->legend : NULL;
}

const char *esovm_language_comment(const char *name) {
    return find(name)->comment;
}
