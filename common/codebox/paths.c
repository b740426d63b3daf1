#include "common/codebox/paths.h"

#include "common/bytecode/scan.h"
#include "common/codebox/lower.h"
#include "common/numbers/work.h"

/* Lowered code starts afresh when it is mostly garbage, or far larger than the box can explain. */
enum { FREE_GARBAGE = 1 << 15, FREE_CODE = 1 << 18, CODE_PER_CELL = 64 };

/* In a huge box that may be run only once, new code reuses the memory of old, until each cell could have been
 * lowered once. */
enum { HUGE_BOX = 1 << 17, CODE_BEFORE_REUSE = 1 << 14 };

/* In place of a site, for the file's code. */
#define FILE_CODE NONE

static Key key_of(Site site) {
    return (Key){site.x, site.y, (uint32_t)site.command << 4 | (uint32_t)site.mode << 2 | site.direction};
}

static uint32_t find_site(const Paths *paths, Site site) {
    const Entry *entry = table_find(&paths->site_index, key_of(site));
    return entry ? (uint32_t)small_integer(entry->value) - 1 : NONE;
}

/* Gives the next site of the codebox its Path. */
static uint32_t index_site(Paths *paths) {
    uint32_t index = (uint32_t)paths->by_site.count;
    VECTOR_PUSH(paths->by_site, (Path){.entry = NONE});
    /* A file may list a site many times, and the first counts. */
    Entry *entry = table_find_or_add(&paths->site_index, key_of(paths->module->box->sites.items[index]));
    if (!entry->value) entry->value = small((int64_t)index + 1);
    return index;
}

static void index_file(Paths *paths) {
    while (paths->by_site.count < paths->file_sites) index_site(paths);
}

void paths_open(Paths *paths, Module *module, bool compiling) {
    *paths = (Paths){.module = module,
                     .compiling = compiling,
                     .file_code = module_size(module),
                     .file_sites = (uint32_t)module->box->sites.count,
                     .file_texts = (uint32_t)module->texts.count,
                     .file_code_valid = true};
    index_file(paths);
}

void paths_close(Paths *paths) {
    VECTOR_FREE(paths->by_site);
    table_free(&paths->site_index);
    VECTOR_FREE(paths->newly_wanted);
    VECTOR_FREE(paths->crossed);
    crossing_index_free(&paths->crossings);
    VECTOR_FREE(paths->sized);
}

void paths_mark(const Paths *paths) {
    VECTOR_EACH(site, paths->module->box->sites) objects_mark((Value[]){site->x, site->y}, 2);
    crossings_mark(&paths->crossed);
    crossing_index_mark(&paths->crossings);
    crossings_mark(&paths->sized);
    work_charge(module_size(paths->module) - paths->file_code, RATE_ROOT);
    for (uint32_t at = paths->file_code; at < module_size(paths->module); at++) {
        const Instruction *instruction = &paths->module->code.items[at];
        if (instruction->opcode == OP_PUSH) objects_mark(&instruction->value, 1);
    }
}

uint32_t paths_add_site(Paths *paths, Site site) {
    uint32_t index = find_site(paths, site);
    if (index != NONE) return index;
    VECTOR_PUSH(paths->module->box->sites, site);
    return index_site(paths);
}

uint32_t paths_want_site(Paths *paths, Site site) {
    uint32_t index = paths_add_site(paths, site);
    if (paths->by_site.items[index].wanted) return index;
    if (paths->compiling) VECTOR_PUSH(paths->newly_wanted, index);
    paths->by_site.items[index].wanted = true;
    Cell cell = codebox_find(paths->module->box, site.x, site.y);
    if (cell.marks) *cell.marks |= MARK_SITE;
    return index;
}

bool paths_is_wanted(const Paths *paths, Site site) {
    uint32_t index = find_site(paths, site);
    return index != NONE && paths->by_site.items[index].wanted;
}

void paths_add_crossing(Paths *paths, Crossing crossing, bool sized) {
    VECTOR_PUSH(*(sized ? &paths->sized : &paths->crossed), crossing);
    if (!sized && !paths->compiling) scan_claim_as_code(paths->module->box, &crossing.span);
}

void paths_lower(Paths *paths, uint32_t site) {
    uint32_t entry = module_size(paths->module);
    lower_path(paths, site);
    paths->by_site.items[site].entry = entry;
    paths->by_site.items[site].length = module_size(paths->module) - entry;
    work_charge(1, RATE_LOWERED_PATH);
    work_charge(paths->by_site.items[site].length, RATE_LOWERED_INSTRUCTION);
    if (paths->on_lowered) paths->on_lowered(paths->lowering_listener, entry);
}

static void announce(const Paths *paths, uint32_t entry, uint32_t length) {
    if (paths->on_dropped) paths->on_dropped(paths->module->box->listener, entry, length);
}

void paths_drop_all(Paths *paths) {
    Module *module = paths->module;
    announce(paths, 0, NONE);
    paths->forgotten += module_size(module) - paths->file_code;
    module->code.count = module->positions.count = paths->file_code;
    module->texts.count = paths->file_texts;
    module->box->sites.count = paths->file_sites;
    paths_close(paths);
    index_file(paths);
    /* The translator goes over the file's code again too. */
    work_add(price_of(paths->file_sites, RATE_INDEXED_ITEM) + paths->file_code);
    paths->file_code_valid = false;
    paths->garbage = 0;
}

static bool needs_fresh_start(const Paths *paths) {
    size_t lowered = module_size(paths->module) - paths->file_code;
    size_t cells = paths->module->box->used;
    if (!paths->has_hot_code && cells > HUGE_BOX && paths->forgotten < cells && lowered > CODE_BEFORE_REUSE)
        return true;
    return paths->garbage > FREE_GARBAGE + lowered / 2 || lowered > FREE_CODE + CODE_PER_CELL * cells;
}

void paths_lower_ahead(Paths *paths, uint32_t site) {
    paths_lower(paths, site);
    if (!paths->quotes_padding) return;
    paths->quotes_padding = false;
    paths->module->code.count = paths->module->positions.count = paths->by_site.items[site].entry;
    paths->by_site.items[site].entry = NONE;
}

uint32_t paths_enter(Paths *paths, Site site) {
    uint32_t index = find_site(paths, site);
    if (index != NONE && paths->by_site.items[index].entry != NONE) return paths->by_site.items[index].entry;
    if (needs_fresh_start(paths)) paths_drop_all(paths);
    index = paths_want_site(paths, site);
    paths_lower(paths, index);
    return paths->by_site.items[index].entry;
}

static bool is_current(const Paths *paths, const Crossing *crossing) {
    if (crossing->site == FILE_CODE) return paths->file_code_valid;
    return paths->by_site.items[crossing->site].entry == crossing->entry;
}

/* One write to a cell, and what came of it. */
typedef struct {
    Value x, y;
    bool changes_command, changes_string;
    bool crossed, dropped;
} Write;

static void drop(Paths *paths, uint32_t site, Write *write) {
    write->dropped = true;
    if (site == FILE_CODE) {
        paths->file_code_valid = false;
        announce(paths, 0, paths->file_code);
        return;
    }
    Path *path = &paths->by_site.items[site];
    announce(paths, path->entry, path->length);
    path->entry = NONE;
    paths->garbage += path->length;
}

static void drop_void_crossings(const Paths *paths, Crossings *crossings) {
    size_t kept = 0;
    work_charge(crossings->count, RATE_CROSSING);
    VECTOR_EACH(crossing, *crossings) {
        if (is_current(paths, crossing)) crossings->items[kept++] = *crossing;
    }
    crossings->count = kept;
}

static void drop_sized_paths(Paths *paths, unsigned grown_axes, Write *write) {
    const Codebox *box = paths->module->box;
    if (paths->file_code_valid && (box->sized_axes & grown_axes)) drop(paths, FILE_CODE, write);
    drop_void_crossings(paths, &paths->sized);
    VECTOR_EACH(crossing, paths->sized) {
        Lane lane = crossing->span.lane;
        Value written_line = lane.axis == HORIZONTAL ? write->y : write->x;
        if ((grown_axes >> lane.axis & 1) && is_current(paths, crossing) &&
            (!has_own_extent(box, lane.axis) || number_compare(lane.line, written_line) == 0))
            drop(paths, crossing->site, write);
    }
}

static void drop_crossing_paths(Paths *paths, Lane lane, Value place, Write *write) {
    Crossings *lists[CROSSING_LEVELS];
    for (size_t i = crossings_near(&paths->crossings, lane, place, lists); i-- > 0;) {
        drop_void_crossings(paths, lists[i]);
        VECTOR_EACH(crossing, *lists[i]) {
            if (!span_covers(&crossing->span, place) || !is_current(paths, crossing)) continue;
            write->crossed = true;
            if (write->changes_command || (write->changes_string && crossing->quoted))
                drop(paths, crossing->site, write);
        }
    }
}

/* Most programs never write inside the box, and need not pay for this. */
static void index_crossings(Paths *paths) {
    VECTOR_EACH(crossing, paths->crossed) crossings_add(&paths->crossings, *crossing);
    paths->crossed.count = 0;
    if (paths->footprint_indexed || !paths->file_code_valid) return;
    VECTOR_EACH(span, paths->module->box->footprint) {
        crossings_add(&paths->crossings, (Crossing){*span, .site = FILE_CODE, .quoted = true});
    }
    paths->footprint_indexed = true;
}

static bool is_blank(Value value) {
    return value == 0 || value == small(' ');
}

bool paths_put(Paths *paths, Value x, Value y, Value value) {
    Codebox *box = paths->module->box;
    Cell cell = codebox_claim(box, x, y);
    Value old = *cell.value;
    *cell.value = value;
    if (number_sign(x) < 0 || number_sign(y) < 0) *cell.marks |= MARK_PLAIN;
    if (*cell.marks & MARK_PLAIN) return false;

    work_charge(1, RATE_CHECKED_PUT);
    /* The second write makes the cell volatile even if it changes nothing, so that the rest are cheap. */
    bool again = *cell.marks & MARK_REWRITTEN;
    Write write = {x, y, .changes_string = old != value};
    write.changes_command = again || (old != value && !(is_blank(old) && is_blank(value)));
    index_crossings(paths);
    unsigned grown_axes = codebox_cover(box, x, y);
    if (grown_axes) drop_sized_paths(paths, grown_axes, &write);
    drop_crossing_paths(paths, (Lane){HORIZONTAL, y}, x, &write);
    drop_crossing_paths(paths, (Lane){VERTICAL, x}, y, &write);
    bool is_code = write.crossed || (*cell.marks & MARK_CODE);
    *cell.marks |= again ? MARK_PLAIN | MARK_VOLATILE : is_code ? MARK_REWRITTEN : MARK_PLAIN;
    if (again && old != value) *cell.marks |= MARK_CHANGED;
    return write.dropped;
}
