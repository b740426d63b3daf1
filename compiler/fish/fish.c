/* Lowers every path that the instruction pointer can take from the start, links them, and records the
 * cells that they came from. */
#include "compiler/fish/fish.h"

#include <stdlib.h>

#include "common/bytecode/scan.h"
#include "common/codebox/lower.h"

/* In instructions and cells scanned. The VM lowers what is left if it ever runs, and as quickly as it could
 * load it, so a huge source costs little more than its cells. */
enum { MOST_WORK = 1 << 16 };

static bool read_rows(Codebox *box, Slice text) {
    bool any = false;
    while (text.length && text.bytes[text.length - 1] == '\n') text.length--;
    do {
        Slice line = slice_take_line(&text);
        uint32_t length = (uint32_t)utf8_count(line);
        Value *cells = codebox_add_row(box, length);
        for (uint32_t x = 0; x < length; x++) {
            cells[x] = small(utf8_take(&line));
            any |= cells[x] != 0 && cells[x] != small(' ');
        }
    } while (text.length);
    return any;
}

static void lower_reachable(Paths *paths) {
    const Module *module = paths->module;
    const Codebox *box = module->box;
    paths_want_site(paths, (Site){.x = small(-1), .direction = RIGHT});
    while (paths->newly_wanted.count) {
        uint32_t site = VECTOR_POP(paths->newly_wanted);
        /* A file cannot name a site that has a command. */
        if (box->work + module_size(module) < MOST_WORK || box->sites.items[site].command)
            paths_lower_ahead(paths, site);
    }
}

/* Makes plain jumps between paths, and keeps only the sites that are still named. */
static void link_paths(const Paths *paths) {
    Codebox *box = paths->module->box;
    __typeof__(box->sites) kept = {0};
    VECTOR_PUSH(kept, box->sites.items[0]);
    VECTOR_EACH(instruction, paths->module->code) {
        if (opcode_info[instruction->opcode].operands[0] != OPERAND_SITE) continue;
        uint32_t entry = paths->by_site.items[instruction->a].entry;
        if (instruction->opcode == OP_BOX_CONTINUE && entry != NONE) {
            *instruction = (Instruction){.opcode = OP_JUMP, .a = entry};
        } else {
            VECTOR_PUSH(kept, box->sites.items[instruction->a]);
            instruction->a = (uint32_t)kept.count - 1;
        }
    }
    VECTOR_FREE(box->sites);
    box->sites = kept;
}

static int by_lane_and_start(const void *a, const void *b) {
    const Span *x = &((const Crossing *)a)->span, *y = &((const Crossing *)b)->span;
    if (x->lane.axis != y->lane.axis) return (int)x->lane.axis - (int)y->lane.axis;
    int order = number_compare(x->lane.line, y->lane.line);
    return order ? order : number_compare(x->from, y->from);
}

static void record_footprint(const Paths *paths) {
    Codebox *box = paths->module->box;
    if (paths->crossed.count)
        qsort(paths->crossed.items, paths->crossed.count, sizeof(Crossing), by_lane_and_start);
    Span *last = NULL;
    VECTOR_EACH(crossing, paths->crossed) {
        Span span = crossing->span;
        bool same_lane = last && last->lane.axis == span.lane.axis && last->lane.line == span.lane.line;
        if (same_lane && span_absorb(last, span)) continue;
        VECTOR_PUSH(box->footprint, span);
        last = &VECTOR_LAST(box->footprint);
    }
    VECTOR_EACH(crossing, paths->sized) box->sized_axes |= 1U << crossing->span.lane.axis;
}

/* The rule for `[` needs format version 2, so a program that can never run one goes without. */
static bool can_open_stack(Slice text) {
    while (text.length) {
        uint32_t command = utf8_take(&text) % COMMAND_RANGE;
        if (command == '[' || command == 'p') return true;
    }
    return false;
}

static unsigned rules_of(const Job *job) {
    unsigned rules = job->dialect.given >> DIALECT_ARBITRARY_JUMP & (2 * RULE_BYTES - 1);
    if (dialect_has(&job->dialect, DIALECT_GOLF))
        return (rules & RULE_BYTES) | RULE_GOLF | RULE_EXACT_FRACTIONS;
    return (rules & RULE_CLASSIC) && can_open_stack(source_program(&job->source)) ? rules | RULE_CLAMP_OPEN
                                                                                  : rules;
}

static bool compile_fish(Job *job, Module *module) {
    module->box = codebox_new(rules_of(job), job->source.start ? 2 : 1);
    buffer_printf(&module->error_banner, "something smells fishy...");
    bool any = read_rows(module->box, source_program(&job->source));
    if (!any) {
        source_error(&job->source, (Position){1, 1},
                     "there is no command in this file, so it would run for ever; ';' ends a program");
        return false;
    }
    if (job->source.annotations.wanted) fish_name_commands(&job->source.notes, module->box);
    if (job->source.annotations.wanted == ANNOTATE_EVERYTHING) fish_explain(&job->source, module);
    Paths paths;
    paths_open(&paths, module, true);
    lower_reachable(&paths);
    link_paths(&paths);
    record_footprint(&paths);
    paths_close(&paths);
    fish_check(&job->source, module);
    return true;
}

const Family fish_family = {compile_fish,
                            .options = (2 * RULE_BYTES - 1) << DIALECT_ARBITRARY_JUMP | 1 << DIALECT_GOLF};
