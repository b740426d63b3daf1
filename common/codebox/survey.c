#include "common/codebox/survey.h"

#include "common/base/random.h"

/* More would make more of a large box native, but every run repeats the survey as it starts. */
enum {
    MOST_WORK = 1 << 18, /* In instructions and cells. */
    MOST_LANDINGS = 4000,
};

typedef struct {
    Paths *paths;
    Survey survey;
    uint32_t scanned;    /* The code before this has been searched for jumps. */
    unsigned directions; /* A bit for each in which a computed jump has been seen. */
    Table columns;       /* That have been expected whole. */
    size_t work;
} Surveyor;

static bool has_time(const Surveyor *surveyor) {
    const Paths *paths = surveyor->paths;
    return surveyor->work + paths->module->box->work + module_size(paths->module) - paths->file_code <
           MOST_WORK;
}

static void expect_landing(Surveyor *surveyor, int64_t x, int64_t y, uint8_t direction) {
    Indexes *landings = &surveyor->survey.landings;
    if (landings->count == MOST_LANDINGS) {
        surveyor->survey.is_partial = true;
        return;
    }
    uint32_t site = paths_want_site(surveyor->paths, (Site){small(x), small(y), .direction = direction});
    Path *path = &surveyor->paths->by_site.items[site];
    if (!path->is_landing) VECTOR_PUSH(*landings, site);
    path->is_landing = true;
}

static void expect_in_column(Surveyor *surveyor, int64_t x, uint8_t direction) {
    const Codebox *box = surveyor->paths->module->box;
    Entry *column = table_find_or_add(&surveyor->columns, (Key){small(x), 0, direction});
    if (column->value) return;
    column->value = small(1);
    for (int64_t y = 0; y < small_integer(box->height) && small(x) < box->width && has_time(surveyor) &&
                        !surveyor->survey.is_partial;
         y++, surveyor->work++)
        if (codebox_row(box, small(y))->source_length) expect_landing(surveyor, x, y, direction);
}

/* Programs jump to the start of a row, and return to the jump that they came by. */
static void expect_usual(Surveyor *surveyor, uint8_t direction) {
    const Codebox *box = surveyor->paths->module->box;
    if (direction == RIGHT || direction == LEFT) expect_in_column(surveyor, 0, direction);
    for (int64_t y = 0; y < small_integer(box->height) && has_time(surveyor); y++) {
        const Row *row = codebox_row(box, small(y));
        for (uint32_t x = 0; x < row->source_length; x++)
            if (row->cells[x] == small('.')) expect_landing(surveyor, x, y, direction);
        surveyor->work += 1 + row->source_length / 16;
    }
}

static void follow_jumps(Surveyor *surveyor) {
    const Module *module = surveyor->paths->module;
    for (; surveyor->scanned < module_size(module); surveyor->scanned++) {
        const Instruction *jump = &module->code.items[surveyor->scanned];
        if (jump->opcode != OP_BOX_JUMP) continue;
        uint8_t direction = module->box->sites.items[jump->a].direction;
        if (!(surveyor->directions >> direction & 1)) expect_usual(surveyor, direction);
        surveyor->directions |= 1U << direction;
        if (jump[-1].opcode == OP_SWAP && jump[-2].opcode == OP_PUSH &&
            index_of(jump[-2].value, 0) < UINT32_MAX)
            expect_in_column(surveyor, small_integer(jump[-2].value), direction);
    }
}

Survey survey_codebox(Paths *paths) {
    Module *module = paths->module;
    if (!module->box || !module->box->footprint.count) return (Survey){0};
    paths_drop_all(paths);
    Surveyor surveyor = {paths, .scanned = module_size(module)};
    paths_want_site(paths, module->box->sites.items[0]);

    /* A site can come to be wanted after it has been passed. */
    VECTOR(bool) tried = {0};
    for (bool any = true; any;) {
        any = false;
        for (uint32_t site = 0; site < paths->by_site.count && has_time(&surveyor); site++) {
            while (tried.count <= site) VECTOR_PUSH(tried, false);
            if (!paths->by_site.items[site].wanted || tried.items[site]) continue;
            any = tried.items[site] = true;
            paths_lower_ahead(paths, site);
            follow_jumps(&surveyor);
        }
    }
    VECTOR_FREE(tried);
    table_free(&surveyor.columns);
    surveyor.survey.is_partial |= !has_time(&surveyor);
    surveyor.survey.start = paths->by_site.items[0].entry;
    return surveyor.survey;
}

uint64_t survey_hash(const Module *module) {
    uint64_t hash = 0;
    VECTOR_EACH(instruction, module->code) {
        hash = scramble(hash + ((uint64_t)instruction->a << 8 | instruction->opcode));
        if (instruction->opcode == OP_PUSH && is_small(instruction->value))
            hash ^= (uint64_t)instruction->value;
    }
    return hash;
}
