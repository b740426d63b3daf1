#include "vm/native/entries.h"

/* A path as it was surveyed. */
typedef struct {
    uint32_t entry, end;
    Indexes predecessors; /* The paths that continue at it. */
    bool is_closed;
} SurveyedPath;

static EntryTable table;
static VECTOR(SurveyedPath) surveyed;
static uint32_t *surveyed_at; /* By address: 1 plus the index of the one that starts there. */

static void close_range(uint32_t from, uint32_t to) {
    for (uint32_t address = from; address < to; address++) {
        table.open -= (table.by_address[address] != 0) + (table.functions[address] != NULL);
        table.functions[address] = NULL;
        table.by_address[address] = 0;
    }
}

static void close_paths_to(uint32_t first) {
    Indexes pending = {0};
    for (VECTOR_PUSH(pending, first); pending.count;) {
        SurveyedPath *path = &surveyed.items[VECTOR_POP(pending)];
        if (path->is_closed) continue;
        path->is_closed = true;
        close_range(path->entry, path->end);
        VECTOR_EACH(before, path->predecessors) VECTOR_PUSH(pending, *before);
    }
    VECTOR_FREE(pending);
}

static void on_dropped(void *cache, uint32_t entry, uint32_t length) {
    if (table.open && entry == 0) close_range(0, table.size);
    if (table.open && entry < table.size && surveyed_at[entry]) close_paths_to(surveyed_at[entry] - 1);
    cache_on_dropped(cache, entry, length);
}

static void link_paths(const Paths *paths) {
    surveyed_at = memory_allocate(table.size, sizeof *surveyed_at);
    VECTOR_EACH(path, paths->by_site) {
        if (path->entry == NONE) continue;
        VECTOR_PUSH(surveyed, (SurveyedPath){path->entry, .end = path->entry + path->length});
        surveyed_at[path->entry] = (uint32_t)surveyed.count;
        Site site = paths->module->box->sites.items[path - paths->by_site.items];
        if (path->is_landing && !((site.x | site.y) >> 16))
            word_map_add(&table.landings, landing_key(site.x, site.y, site.direction), path->entry);
    }
    VECTOR_EACH(path, surveyed) {
        for (uint32_t address = path->entry; address < path->end; address++) {
            const Instruction *instruction = &paths->module->code.items[address];
            uint32_t target =
                instruction->opcode == OP_BOX_CONTINUE ? paths->by_site.items[instruction->a].entry : NONE;
            if (target != NONE)
                VECTOR_PUSH(surveyed.items[surveyed_at[target] - 1].predecessors,
                            (uint32_t)(path - surveyed.items));
        }
    }
}

const EntryTable *entries_open(Machine *vm, const NativeProgram *program) {
    uint32_t size = module_size(vm->module);
    table = (EntryTable){memory_extend(NULL, size * sizeof(uint32_t)),
                         memory_extend(NULL, size * sizeof(NativeFunction *)), size,
                         .open = program->entry_count + program->function_count};
    for (uint32_t i = 0; i < program->function_count; i++)
        table.functions[program->functions[i].address] = &program->functions[i];
    for (uint32_t i = 0; i < program->entry_count; i++) table.by_address[program->entries[i]] = i + 1;
    if (vm->box) {
        word_map_init(&table.landings);
        link_paths(&vm->paths);
        vm->paths.on_dropped = on_dropped;
    }
    return &table;
}
