#include "vm/native/doors.h"

/* A path as it was surveyed. */
typedef struct {
    uint32_t entry, end;
    Indexes leads_here; /* The paths that continue at it. */
    bool is_closed;
} Stretch;

static Doors doors;
static VECTOR(Stretch) stretches;
static uint32_t *stretch_at; /* By address: 1 plus the index of the one that starts there. */

static void close_range(uint32_t from, uint32_t to) {
    for (uint32_t address = from; address < to; address++) {
        doors.open -= doors.entries[address] != 0;
        doors.entries[address] = 0;
    }
}

static void close_paths_to(uint32_t first) {
    Indexes pending = {0};
    for (VECTOR_PUSH(pending, first); pending.count;) {
        Stretch *stretch = &stretches.items[VECTOR_POP(pending)];
        if (stretch->is_closed) continue;
        stretch->is_closed = true;
        close_range(stretch->entry, stretch->end);
        VECTOR_EACH(before, stretch->leads_here) VECTOR_PUSH(pending, *before);
    }
    VECTOR_FREE(pending);
}

static void on_dropped(void *cache, uint32_t entry, uint32_t length) {
    if (doors.open && entry == 0) close_range(0, doors.size);
    if (doors.open && entry < doors.size && stretch_at[entry]) close_paths_to(stretch_at[entry] - 1);
    cache_on_dropped(cache, entry, length);
}

static void link_paths(const Paths *paths) {
    stretch_at = memory_allocate(doors.size, sizeof *stretch_at);
    VECTOR_EACH(path, paths->by_site) {
        if (path->entry == NONE) continue;
        VECTOR_PUSH(stretches, (Stretch){path->entry, .end = path->entry + path->length});
        stretch_at[path->entry] = (uint32_t)stretches.count;
    }
    VECTOR_EACH(stretch, stretches) {
        for (uint32_t address = stretch->entry; address < stretch->end; address++) {
            const Instruction *instruction = &paths->module->code.items[address];
            uint32_t target =
                instruction->opcode == OP_BOX_CONTINUE ? paths->by_site.items[instruction->a].entry : NONE;
            if (target != NONE)
                VECTOR_PUSH(stretches.items[stretch_at[target] - 1].leads_here,
                            (uint32_t)(stretch - stretches.items));
        }
    }
}

const Doors *doors_open(Machine *vm, const NativeProgram *program) {
    uint32_t size = module_size(vm->module);
    doors = (Doors){memory_allocate(size, sizeof *doors.entries), size, program->entry_count};
    for (uint32_t i = 0; i < program->entry_count; i++) doors.entries[program->entries[i].address] = i + 1;
    if (vm->box) {
        link_paths(&vm->paths);
        vm->paths.on_dropped = on_dropped;
    }
    return &doors;
}
