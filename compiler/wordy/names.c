/* A name in pseudo-code is only a number, so Wordy would run each of these slips without a word. */
#include "compiler/wordy/shape.h"

/* What is done with a name somewhere. One that is kept as a number may be a pointer, and be set through that.
 */
enum { IS_ASSIGNED = 1, IS_LABEL = 2, IS_KEPT = 4 };

typedef struct {
    Source *source;
    const Shape *shape;
    uint8_t *uses; /* By Token.name. */
} Checker;

typedef void Visitor(Checker *checker, WordyCommand user, bool is_id, const Token *name);

static void visit_names(Checker *checker, Visitor *visit) {
    const Shape *shape = checker->shape;
    for (uint32_t at = 0; at < shape->count; at++) {
        WordyCommand user = shape->tokens[at].command;
        int arity = user == WORDY_LITERAL ? 0 : wordy_spellings[user].arity;
        for (uint32_t i = 0, argument = at + 1; (int)i < arity && argument < shape->count; i++) {
            const Token *token = &shape->tokens[argument];
            if (wordy_name_at(shape, argument))
                visit(checker, user, !i && wordy_takes_id(user), token + !token->name);
            argument = token_after(shape, argument);
        }
    }
}

static void note_use(Checker *checker, WordyCommand user, bool is_id, const Token *name) {
    checker->uses[name->name] |= !is_id                 ? IS_KEPT
                                 : user == WORDY_ASSIGN ? IS_ASSIGNED
                                 : user == WORDY_LABEL  ? IS_LABEL
                                                        : 0;
}

static Slice spelling_of(const Checker *checker, uint32_t name) {
    return names_spelling(checker->shape->names, name - 1);
}

/* Suggests a name that has that use. Any two names of one letter are too alike for that. */
static void report_missing(Checker *checker, const Token *token, unsigned use, const char *problem,
                           const char *cure) {
    Source *source = checker->source;
    Suggestion suggestion = {.word = spelling_of(checker, token->name)};
    source_error(source, token->position, "'%.*s' %s", SLICE_ARGUMENTS(slice_abridge(suggestion.word)),
                 problem);
    bool searches = source->kept_last && suggestion.word.length > strlen("$n");
    for (uint32_t name = 1; searches && name <= checker->shape->names->list.count; name++)
        if (checker->uses[name] & use) suggestion_offer_slice(&suggestion, spelling_of(checker, name));
    source_suggest(source, &suggestion);
    if (!suggestion.nearest.length) source_advise(source, "; %s", cure);
}

/* A name may stand alone as a pointer, as the target of a computed GOTO, or as a constant to compare with. */
static void check_as_number(Checker *checker, WordyCommand user, const Token *token) {
    unsigned uses = checker->uses[token->name];
    Slice name = spelling_of(checker, token->name), shown = slice_abridge(name);
    bool is_passed_on = user == WORDY_ASSIGN || user == WORDY_EQUAL || user == WORDY_AND || user == WORDY_OR;
    if ((uses & IS_ASSIGNED) && !(user == WORDY_ASSIGN && checker->shape->computes_variables)) {
        source_error(checker->source, token->position,
                     "%.*s is the variable's ID; for what it holds, write (VALUE %.*s)",
                     SLICE_ARGUMENTS(shown), SLICE_ARGUMENTS(shown));
        source_offer(checker->source, name, "(VALUE %.*s)", SLICE_ARGUMENTS(name));
    } else if (!is_passed_on && !((uses & IS_LABEL) && checker->shape->computes_targets)) {
        source_error(checker->source, token->position,
                     "%.*s is only an ID, and no number to compute with; ASSIGN it and write (VALUE %.*s), "
                     "or start an array at a number",
                     SLICE_ARGUMENTS(shown), SLICE_ARGUMENTS(shown));
    }
}

static void check_use(Checker *checker, WordyCommand user, bool is_id, const Token *name) {
    const Shape *shape = checker->shape;
    unsigned uses = checker->uses[name->name];
    if (!is_id)
        check_as_number(checker, user, name);
    else if (user == WORDY_VALUE && !(uses & IS_ASSIGNED) && !((uses & IS_KEPT) && shape->computes_variables))
        report_missing(checker, name, IS_ASSIGNED, "is never assigned", "ASSIGN it first");
    else if (user == WORDY_GOTO && !(uses & IS_LABEL) && !((uses & IS_KEPT) && shape->computes_labels))
        report_missing(checker, name, IS_LABEL, "is no label", "put a LABEL of that name before it");
}

void wordy_check_names(Source *source, const Shape *shape) {
    if (!shape->names->list.count) return;
    Checker checker = {source, shape, memory_allocate(shape->names->list.count + 1, sizeof(uint8_t))};
    visit_names(&checker, note_use);
    visit_names(&checker, check_use);
    memory_free(checker.uses);
}
