#include "common/codebox/paths.h"

#include "common/codebox/lower.h"
#include "common/codebox/scan.h"
#include "common/number.h"

/* Lowered code starts afresh when it is mostly garbage, or far larger than the box can explain. */
enum { FREE_GARBAGE = 1 << 15, FREE_CODE = 1 << 18, CODE_PER_CELL = 64 };

enum { NEIGHBOURHOOD = 16 };

/* In place of a site, for the file's code. */
#define FILE_CODE NONE

/* Neighbouring sites share an entry, so that walking along a row stays in the processor's cache. */
static Key neighbourhood_of(Site site) {
    return (Key){is_small(site.x) ? site.x & ~small(NEIGHBOURHOOD - 1) : site.x, site.y, 0};
}

static uint32_t find_site(const Paths *paths, Site site) {
    const Entry *entry = table_find(&paths->site_index, neighbourhood_of(site));
    uint32_t index = entry ? (uint32_t)small_integer(entry->value) - 1 : NONE;
    for (; index != NONE; index = paths->by_site.items[index].neighbour) {
        const Site *other = &paths->module->box->sites.items[index];
        if ((other->x == site.x || !is_small(site.x)) && other->direction == site.direction &&
            other->mode == site.mode && other->command == site.command)
            break;
    }
    return index;
}

/* Gives the next site of the codebox its Path. An entry holds its latest site plus 1. */
static uint32_t index_site(Paths *paths) {
    uint32_t index = (uint32_t)paths->by_site.count;
    Entry *entry =
        table_find_or_add(&paths->site_index, neighbourhood_of(paths->module->box->sites.items[index]));
    VECTOR_PUSH(paths->by_site,
                (Path){.entry = NONE, .neighbour = (uint32_t)small_integer(entry->value) - 1});
    entry->value = small(index + 1);
    return index;
}

static void index_file(Paths *paths) {
    while (paths->by_site.count < paths->file_sites) index_site(paths);
    paths->last_lane[HORIZONTAL] = paths->last_lane[VERTICAL] = small(-1);
}

void paths_open(Paths *paths, Module *module) {
    *paths = (Paths){.module = module,
                     .file_code = module_size(module),
                     .file_sites = (uint32_t)module->box->sites.count,
                     .file_texts = (uint32_t)module->texts.count,
                     .file_code_valid = true};
    index_file(paths);
    VECTOR_EACH(span, module->box->footprint) {
        paths_add_crossing(paths, (Crossing){*span, .site = FILE_CODE, .quoted = true}, false);
    }
}

void paths_close(Paths *paths) {
    VECTOR_FREE(paths->by_site);
    table_free(&paths->site_index);
    VECTOR_FREE(paths->newly_wanted);
    table_free(&paths->lane_index);
    VECTOR_EACH(crossings, paths->by_lane) VECTOR_FREE(*crossings);
    VECTOR_FREE(paths->by_lane);
    VECTOR_FREE(paths->sized);
}

static void mark_crossings(const Crossings *crossings) {
    VECTOR_EACH(crossing, *crossings) {
        objects_mark((Value[]){crossing->span.lane.line, crossing->span.from, crossing->span.to}, 3);
    }
}

void paths_mark(const Paths *paths) {
    table_mark(&paths->site_index);
    table_mark(&paths->lane_index);
    objects_mark(paths->last_lane, COUNT_OF(paths->last_lane));
    VECTOR_EACH(crossings, paths->by_lane) mark_crossings(crossings);
    mark_crossings(&paths->sized);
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
    if (!paths->by_site.items[index].wanted) VECTOR_PUSH(paths->newly_wanted, index);
    paths->by_site.items[index].wanted = true;
    return index;
}

bool paths_is_wanted(const Paths *paths, Site site) {
    uint32_t index = find_site(paths, site);
    return index != NONE && paths->by_site.items[index].wanted;
}

void paths_add_crossing(Paths *paths, Crossing crossing, bool sized) {
    if (sized) {
        VECTOR_PUSH(paths->sized, crossing);
        return;
    }
    Lane lane = crossing.span.lane;
    Entry *entry = table_find_or_add(&paths->lane_index, (Key){lane.line, 0, lane.axis});
    if (paths->lane_index.count > paths->by_lane.count) {
        entry->value = small((int64_t)paths->by_lane.count);
        VECTOR_PUSH(paths->by_lane, (Crossings){0});
    }
    Crossings *crossings = &paths->by_lane.items[small_integer(entry->value)];
    /* The compiler's paths all become one, so it has no need to tell whose cells are whose. */
    bool compiling = !paths->file_code;
    if (!compiling || !crossings->count || !span_absorb(&VECTOR_LAST(*crossings).span, crossing.span))
        VECTOR_PUSH(*crossings, crossing);
    if (number_compare(lane.line, paths->last_lane[lane.axis]) > 0) paths->last_lane[lane.axis] = lane.line;
    /* No cell is plain until the file's code runs. */
    if (!compiling && crossing.site != FILE_CODE) scan_claim_as_code(paths->module->box, &crossing.span);
}

void paths_lower(Paths *paths, uint32_t site) {
    uint32_t entry = module_size(paths->module);
    lower_path(paths, site);
    paths->by_site.items[site].entry = entry;
    paths->by_site.items[site].length = module_size(paths->module) - entry;
}

void paths_drop_all(Paths *paths) {
    Module *module = paths->module;
    module->code.count = module->positions.count = paths->file_code;
    module->texts.count = paths->file_texts;
    module->box->sites.count = paths->file_sites;
    paths_close(paths);
    index_file(paths);
    paths->file_code_valid = false;
    paths->garbage = 0;
    paths->dropped = true;
}

static bool needs_fresh_start(const Paths *paths) {
    size_t lowered = module_size(paths->module) - paths->file_code;
    return paths->garbage > FREE_GARBAGE + lowered / 2 ||
           lowered > FREE_CODE + CODE_PER_CELL * paths->module->box->used;
}

uint32_t paths_enter(Paths *paths, Site site) {
    if (needs_fresh_start(paths)) paths_drop_all(paths);
    uint32_t index = paths_want_site(paths, site);
    if (paths->by_site.items[index].entry == NONE) paths_lower(paths, index);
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
    write->dropped = paths->dropped = true;
    if (site == FILE_CODE) {
        paths->file_code_valid = false;
        return;
    }
    paths->by_site.items[site].entry = NONE;
    paths->garbage += paths->by_site.items[site].length;
}

static void drop_void_crossings(const Paths *paths, Crossings *crossings) {
    size_t kept = 0;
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
        bool own_width = (box->rules & RULE_CLASSIC) && lane.axis == HORIZONTAL;
        if ((grown_axes >> lane.axis & 1) && (!own_width || number_compare(lane.line, write->y) == 0))
            drop(paths, crossing->site, write);
    }
}

static void drop_crossing_paths(Paths *paths, Lane lane, Value place, Write *write) {
    if (number_compare(lane.line, paths->last_lane[lane.axis]) > 0) return;
    const Entry *entry = table_find(&paths->lane_index, (Key){lane.line, 0, lane.axis});
    if (!entry) return;
    Crossings *crossings = &paths->by_lane.items[small_integer(entry->value)];
    drop_void_crossings(paths, crossings);
    VECTOR_EACH(crossing, *crossings) {
        if (!span_covers(&crossing->span, place) || !is_current(paths, crossing)) continue;
        write->crossed = true;
        if (write->changes_command || (write->changes_string && crossing->quoted))
            drop(paths, crossing->site, write);
    }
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

    /* The second write makes the cell volatile even if it changes nothing, so that the rest are cheap. */
    bool again = *cell.marks & MARK_REWRITTEN;
    Write write = {x, y, .changes_string = old != value};
    write.changes_command = again || (old != value && !(is_blank(old) && is_blank(value)));
    unsigned grown_axes = codebox_cover(box, x, y);
    if (grown_axes) drop_sized_paths(paths, grown_axes, &write);
    drop_crossing_paths(paths, (Lane){HORIZONTAL, y}, x, &write);
    drop_crossing_paths(paths, (Lane){VERTICAL, x}, y, &write);
    *cell.marks |= !write.crossed ? MARK_PLAIN : again ? MARK_PLAIN | MARK_VOLATILE : MARK_REWRITTEN;
    return write.dropped;
}
