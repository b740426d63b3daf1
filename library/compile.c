/* esovm_compile: reads the options, and hands the source to the compiler that esoc uses. */
#include "compiler/compile.h"

#include "common/numbers/numeral.h"
#include "compiler/dialect.h"
#include "library/result.h"

typedef struct {
    const char *language, *const *options;
    Slice source;
    esovm_result *result;
    esovm_status status;
    esovm_includer *includer;
    void *user;
    fenv_t host;
    esovm_file found;

    Job job;
    Product product;
    Buffer problem; /* With the request itself. */
} Order;

/* What follows "--NAME=", or "" for a switch, or NULL if the word is not that option. */
static const char *value_of(const char *word, const char *name, bool takes_value) {
    size_t length = strlen(name);
    if (strncmp(word, "--", 2) != 0 || strncmp(word + 2, name, length) != 0) return NULL;
    const char *rest = word + 2 + length;
    return *rest == (takes_value ? '=' : '\0') ? rest + takes_value : NULL;
}

static void take_form(Order *order, const char *form) {
    if (!product_choose(&order->product, order->job.language, form))
        buffer_printf(&order->problem, "cannot emit '%s' from %s", form, order->job.language->name);
}

static void take_option(Order *order, const char *word) {
    const char *value;
    for (DialectOption option = 0; option < DIALECT_OPTION_COUNT; option++) {
        value = value_of(word, dialect_options[option].name, dialect_options[option].argument);
        if (!value) continue;
        dialect_take(&order->job.dialect, option, value, &order->problem);
        return;
    }
    if (strcmp(word, "-O0") == 0) {
        order->product.optimise = false;
    } else if (strcmp(word, "-g") == 0) {
        order->product.keep = KEEP_SOURCE;
    } else if (strcmp(word, "--no-listing") == 0) {
        order->product.is_unlisted = true;
    } else if (strcmp(word, "--strip") == 0) {
        order->product.keep = KEEP_NOTHING;
    } else if (value_of(word, "name", true)) {
        order->product.recorded_name = value_of(word, "name", true);
    } else if (value_of(word, "emit", true)) {
        take_form(order, value_of(word, "emit", true));
    } else if (!value_of(word, "seed", true)) {
        buffer_printf(&order->problem, "unknown option '%s'", word);
    } else if (!numeral_parse_seed(value_of(word, "seed", true), &order->job.dialect.seed)) {
        buffer_printf(&order->problem, "--seed needs a whole number of at most 64 bits");
    }
}

/* The #! line may choose among the forms of the host's language. Any other is refused, so that an entry for
 * one language's contest cannot be in another. */
static bool prepare(Order *order) {
    Job *job = &order->job;
    const Language *asked = job->language = order->language ? language_named(order->language) : NULL;
    if (!asked) {
        buffer_printf(&order->problem, "unknown language '%s'", order->language ? order->language : "");
        return false;
    }
    for (const char *const *word = order->options; word && *word && !order->problem.count; word++)
        take_option(order, *word);
    if (order->problem.count) return false;
    if (order->source.length > LARGEST_SOURCE) memory_exhausted(EXHAUSTED_SOURCE);
    Buffer bytes = {0};
    buffer_append(&bytes, order->source);
    if (!compile_prepare(job, &bytes)) return false;
    order->result->language = job->language->name;
    if (order->product.kind == PRODUCT_TEXT) return true;
    if (job->language->family == asked->family)
        return dialect_suits(&job->dialect, job->language, &order->problem);
    source_error(&job->source, (Position){1, 1}, "this line says that the file is %s, but %s was chosen",
                 job->language->name, asked->name);
    return false;
}

static const char *find_included(void *context, const char *from, const char *path, Buffer *name) {
    Order *order = context;
    order->found = (esovm_file){0};
    return_to_host(&order->host);
    const char *problem = order->includer(order->user, from, path, &order->found);
    leave_host(&order->host);
    if (!problem && order->found.name) buffer_append(name, slice_of(order->found.name));
    return problem;
}

static const char *read_included(void *context, const char *name, Buffer *bytes) {
    (void)name;
    const esovm_file *file = &((Order *)context)->found;
    if (file->length > LARGEST_SOURCE) memory_exhausted(EXHAUSTED_SOURCE);
    buffer_append(bytes, host_slice(file->bytes, file->length));
    return NULL;
}

/* It lasts as long as the result. */
static const char *string_of(Slice text) {
    Buffer copy = {0};
    buffer_append(&copy, text);
    return buffer_string(&copy);
}

static void list_symbols(esovm_result *result, const Annotations *annotations) {
    _Static_assert((int)SYMBOL_MACRO == (int)ESOVM_SYMBOL_MACRO &&
                       (int)SYMBOL_VARIABLE == (int)ESOVM_SYMBOL_VARIABLE,
                   "");
    const char **names = memory_allocate(annotations->names.list.count, sizeof *names);
    VECTOR_EACH(symbol, annotations->symbols) {
        if (!names[symbol->name])
            names[symbol->name] = string_of(names_spelling(&annotations->names, symbol->name));
        VECTOR_PUSH(result->symbols,
                    (esovm_symbol){(esovm_symbol_kind)symbol->kind, symbol->start.line, symbol->start.column,
                                   symbol->end.line, symbol->end.column, symbol->identity, symbol->defines,
                                   names[symbol->name]});
    }
}

static void list_spans(esovm_result *result, const Annotations *annotations, const Reference *reference) {
    _Static_assert((int)ANNOTATION_COMMENT == (int)ESOVM_COMMENT &&
                       (int)CATEGORY_COMMENT == (int)ESOVM_CATEGORY_COMMENT,
                   "");
    VECTOR_EACH(part, annotations->list) {
        Category category = part->row ? reference->rows[part->row - 1].category : part->category;
        VECTOR_PUSH(result->spans,
                    (esovm_span){part->kind, part->start.line, part->start.column, part->end.line,
                                 part->end.column, annotation_text(annotations, part, SAID_MEANING),
                                 annotation_text(annotations, part, SAID_DETAIL), part->row - 1,
                                 (esovm_category)category, annotation_text(annotations, part, SAID_HINT)});
    }
}

static void fulfil(void *context) {
    static const esovm_severity severities[] = {
        [SEVERITY_ERROR] = ESOVM_ERROR, [SEVERITY_WARNING] = ESOVM_WARNING, [SEVERITY_NOTE] = ESOVM_NOTE};
    Order *order = context;
    esovm_result *result = order->result;
    Job *job = &order->job;
    Includer includer = {find_included, read_included, order};
    job->include = order->includer ? &includer : NULL;
    bool is_ready = prepare(order);
    if (order->problem.count) source_error(&job->source, (Position){0}, "%s", buffer_string(&order->problem));
    job->watched = !order->product.optimise || order->product.keep == KEEP_SOURCE;
    order->status = !is_ready                                       ? ESOVM_INVALID
                    : compile(job, &order->product, &result->bytes) ? ESOVM_OK
                                                                    : ESOVM_PROGRAM_ERROR;
    if (order->status != ESOVM_OK) VECTOR_FREE(result->bytes);
    buffer_string(&result->bytes);
    if (order->product.kind == PRODUCT_EXPLANATION)
        list_spans(result, &job->source.annotations, job->language->reference);
    list_symbols(result, &job->source.annotations);
    result->notes = job->source.notes;
    VECTOR_EACH(note, result->notes.lists[NOTE_FILE])
        VECTOR_PUSH(result->file_names, string_of(note_text(&result->notes, note)));
    VECTOR_EACH(said, job->source.diagnostics) {
        uint32_t length =
            source_measure(&job->source, said, job->language && job->language->style < STYLE_INDENTED);
        const char *spelling = said->faulty.count ? buffer_string(&said->cure) : NULL;
        VECTOR_PUSH(result->diagnostics,
                    (esovm_diagnostic){severities[said->severity], said->position.line, said->position.column,
                                       length, buffer_string(&said->message), spelling});
    }
    VECTOR_FREE(job->source.text);
    objects_free_all();
}

esovm_status esovm_compile(const char *language, const void *source, size_t length,
                           const char *const *options, size_t memory_limit, esovm_result **result) {
    return esovm_compile_including(language, source, length, options, memory_limit, NULL, NULL, result);
}

esovm_status esovm_compile_including(const char *language, const void *source, size_t length,
                                     const char *const *options, size_t memory_limit,
                                     esovm_includer *includer, void *user, esovm_result **result) {
    *result = handle_new(sizeof **result, memory_limit);
    Order order = {language,
                   options,
                   host_slice(source, length),
                   *result,
                   .includer = includer,
                   .user = user,
                   .product = {.optimise = true, KEEP_POSITIONS, "<code>"}};
    if (*result && !handle_try(&(*result)->arena, &order.host, fulfil, &order)) return order.status;
    handle_free(*result);
    *result = NULL;
    return ESOVM_NO_MEMORY;
}

const char *esovm_result_bytes(const esovm_result *result, size_t *length) {
    if (length) *length = result->bytes.count;
    return result->bytes.count ? result->bytes.items : "";
}

const char *esovm_result_language(const esovm_result *result) {
    return result->language;
}

const esovm_diagnostic *esovm_result_diagnostic(const esovm_result *result, size_t index) {
    return index < result->diagnostics.count ? &result->diagnostics.items[index] : NULL;
}

const esovm_span *esovm_result_span(const esovm_result *result, size_t index) {
    return index < result->spans.count ? &result->spans.items[index] : NULL;
}

const esovm_symbol *esovm_result_symbol(const esovm_result *result, size_t index) {
    return index < result->symbols.count ? &result->symbols.items[index] : NULL;
}

const char *esovm_result_file(const esovm_result *result, size_t index, uint32_t *first_line) {
    if (index >= result->file_names.count) return NULL;
    *first_line = result->notes.lists[NOTE_FILE].items[index].position.line;
    return result->file_names.items[index];
}

void esovm_result_free(esovm_result *result) {
    handle_free(result);
}
