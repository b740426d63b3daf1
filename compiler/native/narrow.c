/* Chooses the cells that native code takes to be narrow: typically counters to a modulus, and the registers
 * of a machine that a compiler has simulated.
 *
 * Every store to such a cell is checked unless it is sure, so a wrong choice only loses speed. It loses all
 * of it, though, since the VM keeps the program while a cell is wide. So a cell must never be given a result
 * that can grow. It may be given a value of unknown origin only if training always found it narrow. */
#include "compiler/native/flow.h"
#include "compiler/native/ranges.h"

enum {
    MOST_NARROW = 256, /* Each is checked whenever the VM enters native code. */
    MOST_PASSES = 8,   /* One wide cell can widen another. If that has not settled by then, none is narrow. */
    MOST_SIMULATED = 16,
};

typedef struct {
    Range range;
    bool is_computed;
} Origin;

typedef struct {
    Flow *flow;
    Origin stack[MOST_SIMULATED]; /* From the top. */
    bool changed;
} Search;

#define UNKNOWN ((Origin){ANY_RANGE, false})

static void forget(Search *search) {
    for (int i = 0; i < MOST_SIMULATED; i++) search->stack[i] = UNKNOWN;
}

static void put(Search *search, Origin origin) {
    memmove(search->stack + 1, search->stack, sizeof search->stack - sizeof origin);
    search->stack[0] = origin;
}

static Origin take(Search *search) {
    Origin top = search->stack[0];
    memmove(search->stack, search->stack + 1, sizeof search->stack - sizeof top);
    search->stack[MOST_SIMULATED - 1] = UNKNOWN;
    return top;
}

static Origin read_from(const Search *search, Key key) {
    return is_narrow_cell(search->flow, key) ? (Origin){NARROW_RANGE, false} : UNKNOWN;
}

static void write_to(Search *search, Key key, Origin value) {
    Flow *flow = search->flow;
    bool is_constant = value.range.least == value.range.most;
    if (!is_narrow_cell(flow, key) || range_is_narrow(value.range) ||
        (flow->training && !value.is_computed && !is_constant))
        return;
    flow->is_narrow[cell_number(key)] = false;
    search->changed = true;
}

static void store(Search *search, Range address, Origin value) {
    if (address.least == address.most) {
        write_to(search, heap_key(address.least), value);
    } else if (!search->flow->training && !range_is_narrow(value.range) && search->flow->narrow_heap_end) {
        memset(search->flow->is_narrow, false, FIRST_REGISTER_CELL);
        search->flow->narrow_heap_end = 0;
        search->changed = true;
    }
}

static void simulate(Search *search, const Instruction *instruction) {
    const OpcodeInfo *info = &opcode_info[instruction->opcode];
    Origin b = info->needs > 0 ? take(search) : UNKNOWN, a = info->needs > 1 ? take(search) : UNKNOWN;
    switch (instruction->opcode) {
    case OP_PUSH:
        put(search, is_small(instruction->value) ? (Origin){{instruction->value, instruction->value}, false}
                                                 : (Origin){ANY_RANGE, true});
        break;
    case OP_DUP: put(search, b), put(search, b); break;
    case OP_SWAP: put(search, b), put(search, a); break;
    case OP_COPY:
        put(search, instruction->count < MOST_SIMULATED ? search->stack[instruction->count] : UNKNOWN);
        break;
    case OP_GET: put(search, read_from(search, register_key(instruction->a))); break;
    case OP_SET: write_to(search, register_key(instruction->a), b); break;
    case OP_LOAD:
        put(search, b.range.least == b.range.most ? read_from(search, heap_key(b.range.least)) : UNKNOWN);
        break;
    case OP_STORE: store(search, a.range, b); break;
    case OP_DROP:
    case OP_NEED: break;
    default:
        if (info->class == CLASS_STACK || info->needs > 2) {
            forget(search);
        } else if (info->leaves) {
            Origin result = {ANY_RANGE, info->class == CLASS_PURE};
            if (result.is_computed) range_of_result(instruction->opcode, a.range, b.range, &result.range);
            put(search, result);
        }
    }
}

/* Opening and closing a stack changes registers, and a double has no range. */
static bool has_plain_cells(const Flow *flow) {
    VECTOR_EACH(instruction, flow->module->code) {
        Opcode opcode = instruction->opcode;
        if (opcode == OP_OPEN_STACK || opcode == OP_CLOSE_STACK || opcode == OP_DIVIDE_EXACT) return false;
    }
    return !flow->has_reals && !flow->module->box;
}

/* Those that chosen code reads. */
static void nominate(Flow *flow) {
    size_t count = 0;
    VECTOR_EACH(block, flow->blocks) {
        for (uint32_t at = block->start; block->is_chosen && at < block->end && count < MOST_NARROW; at++) {
            Key key;
            if (!reads_cell(flow, &flow->module->code.items[at], &key)) continue;
            uint32_t cell = cell_number(key);
            if (cell == CELL_COUNT || flow->is_narrow[cell] ||
                (flow->training && flow->training->is_wide[cell]))
                continue;
            flow->is_narrow[cell] = true;
            if (key.tag) flow->narrow_heap_end = MAX(flow->narrow_heap_end, cell + 1);
            count++;
        }
    }
}

void flow_find_narrow_cells(Flow *flow) {
    if (!has_plain_cells(flow)) return;
    nominate(flow);
    Search search = {flow, .changed = true};
    for (int pass = 0; search.changed && pass < MOST_PASSES; pass++) {
        search.changed = false;
        VECTOR_EACH(block, flow->blocks) {
            forget(&search);
            for (uint32_t at = block->start; block->is_reached && at < block->end; at++)
                simulate(&search, &flow->module->code.items[at]);
        }
    }
    if (search.changed) memset(flow->is_narrow, false, sizeof flow->is_narrow);
    while (flow->narrow_heap_end && !flow->is_narrow[flow->narrow_heap_end - 1]) flow->narrow_heap_end--;
}
