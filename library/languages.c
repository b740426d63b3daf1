/* The table of languages, as a host sees it. */
#include "compiler/language.h"
#include "library/esovm.h"

const char *esovm_language(size_t index) {
    return index < language_count ? languages[index].name : NULL;
}

const char *esovm_language_extension(const char *name, size_t index) {
    const Language *language = name ? language_named(name) : NULL;
    return language && index < COUNT_OF(language->extensions) ? language->extensions[index] : NULL;
}

const esovm_option *esovm_language_option(const char *name, size_t index) {
    static const esovm_option options[] = {
#define DIALECT(constant, name, argument, words, languages, help) {"--" name, argument, words, help},
#include "compiler/dialect.def"
#undef DIALECT
    };
    const Language *language = name ? language_named(name) : NULL;
    for (size_t option = 0; language && option < COUNT_OF(options); option++)
        if ((language_options(language) >> option & 1) && index-- == 0) return &options[option];
    return NULL;
}
