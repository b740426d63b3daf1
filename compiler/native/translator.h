/* Turns one region or procedure into a C function, by running its blocks on a stack of descriptions.
 *
 *     in memory, from m.base       sp                     held in variables
 *     | ........ | taken |          |      and then   | values[0] ... values[count - 1] |   top
 *
 * A block is run without writing until what is known at its start has settled, and then once more to write
 * it. A check that fails goes to the last checkpoint, which is just after the last effect, and leaves from
 * there. */
#pragma once

#include "compiler/native/flow.h"

enum {
    MOST_HELD = 64,
    MOST_KNOWN_CELLS = 8, /* More would only be kept in memory by the C compiler. */
    FEW_RETURN_SITES = 6, /* So few are tried one by one, and the top of the stack stays in variables. */
};

typedef enum {
    IS_CONSTANT,
    IS_SMALL,
    IS_REAL, /* A double below 2^53, which may be whole. */
    IS_WORD, /* Not checked yet. Only a checkpoint has these. */
} OperandType;

typedef struct {
    OperandType type;
    uint32_t variable;
    Value least, most; /* A constant's value, or the bounds of a small one's. */
    int slot;          /* If not 0, sp[-slot] still holds it. */
    bool has_far_base; /* It is a sum with a large constant, as is an address in an array far from the origin.
                        */
} Operand;

static inline Interval range_of(Operand operand) {
    return (Interval){operand.least, operand.most};
}

static inline Operand within(Operand operand, Interval range) {
    operand.least = range.least;
    operand.most = range.most;
    return operand;
}

/* A cell of the heap whose value is in a variable. A C compiler would forget that at any store by a computed
 * address. */
typedef struct {
    Value address;
    Operand value;
} KnownCell;

typedef struct {
    Operand values[MOST_HELD];
    int count, taken;
    int proven;  /* So many values are known to be below sp. */
    int is_full; /* What the flag of ><>'s register holds, or UNKNOWN_FLAG. */
    uint64_t small_cells;
    KnownCell known_cells[MOST_KNOWN_CELLS]; /* Within one block, and the latest first. */
    int known_count;
} State;

enum { UNKNOWN_FLAG = -1 };

typedef struct {
    State state;
    uint32_t address, label;
    bool is_written;
} Checkpoint;

/* A block, for one choice of which values are doubles. Values count from the top. */
typedef struct {
    uint32_t block, next; /* The next of the same block, or NONE. */
    unsigned reals, constants;
    int depth, is_full;
    Value values[MOST_IN_FRAME];
    bool is_queued;
} Version;

/* What all of a program's functions share. */
typedef struct {
    Flow flow;
    Table slots;
    Indexes wanted_functions;
    bool *is_wanted;
    uint32_t *first_versions; /* By block, or NONE. */
    bool *is_written;         /* By block. */
    size_t weight;            /* Of the blocks that have been written. */
} Unit;

typedef struct {
    Unit *unit;
    const Flow *flow;
    const Procedure *procedure; /* NULL in a region. */
    uint32_t region;
    VECTOR(Version) versions;
    Indexes queue;
    Indexes return_sites; /* Of the region's calls that use the machine's call stack. */

    Buffer *out; /* NULL until it writes. */
    Buffer exits;
    int indent;
    uint32_t variables, labels, address;
    bool is_placed; /* The instruction's position has been written. */
    State state;
    Checkpoint checkpoint;
} Translator;

/* A few words of C, which last until the end of the statement that uses them. */
typedef struct {
    char text[48];
} Name;

/* The operator of C that the opcode is, on numbers that need no check. */
static inline const char *symbol_of(Opcode opcode) {
    static const char *const symbols[OPCODE_COUNT] = {
        [OP_ADD] = "+",       [OP_SUB] = "-",      [OP_MUL] = "*",       [OP_EQUAL] = "==",
        [OP_LESS] = "<",      [OP_GREATER] = ">",  [OP_FLOAT_ADD] = "+", [OP_FLOAT_SUB] = "-",
        [OP_FLOAT_MUL] = "*", [OP_FLOAT_DIV] = "/"};
    return symbols[opcode];
}

/* state.c */
void say(Translator *t, const char *format, ...) PRINTF_LIKE(2);
void open_brace(Translator *t, const char *format, ...) PRINTF_LIKE(2);
void close_brace(Translator *t);
Name name_of(Operand operand);
#define NAME(operand) name_of(operand).text

Operand constant(Value value);
Operand declare(Translator *t, OperandType type);
Operand define(Translator *t, OperandType type, const char *format, ...) PRINTF_LIKE(3);

void checkpoint_at(Translator *t, uint32_t address);
void leave_if(Translator *t, const char *format, ...) PRINTF_LIKE(2);
void give_up(Translator *t);

/* Writes the statements that leave with the present state. `how` is the name of a LEFT_ constant. */
void leave_at(Translator *t, uint32_t address, const char *how);

Operand checked_small(Translator *t, Operand word);
Operand as_small(Translator *t, Operand operand);
Operand as_real(Translator *t, Operand operand);
Operand as_word(Translator *t, Operand operand);

static inline int known_depth(const State *state) {
    return state->count + state->proven - state->taken;
}

void require_depth(Translator *t, int64_t depth);

/* Brings the top values into variables. Those with a bit in `reals` may be doubles. */
void hold(Translator *t, int count, unsigned reals);
void push(Translator *t, Operand operand);
Operand pop(Translator *t);

/* Puts all but the top `kept` in memory, and moves sp. Every check comes before the first store. */
void spill(Translator *t, int kept);

/* These return whether control goes on to the next instruction. The first may take that one too. */
bool translate_arithmetic(Translator *t, const Instruction *instruction);
bool translate_stack(Translator *t, const Instruction *instruction);
bool translate_cell(Translator *t, const Instruction *instruction);
bool translate_service(Translator *t, const Instruction *instruction);
bool translate_control(Translator *t, const Instruction *instruction);

/* versions.c. The first leaves the state as it was. */
void go_to(Translator *t, uint32_t address);

/* Checks what the version takes for granted and the state does not show, and goes there. */
void arrive(Translator *t, const Version *version);
void settle(Translator *t);
void declare_carriers(Translator *t);

/* Writes every version, and ends the function. */
void write_blocks(Translator *t);

/* functions.c */

/* Whether every part of the C has the function, so that it can be inlined anywhere. Doing so for all would
 * multiply the C compiler's time. */
static inline bool is_inlined(const Flow *flow, const Procedure *procedure) {
    enum { FEW_PROCEDURES = 32, MANY_CALLERS = 16, SMALL = 40 };
    return procedure->size <= SMALL
               ? flow->procedures.count <= FEW_PROCEDURES || procedure->callers >= MANY_CALLERS
               : flow->weight <= flow->cuts.part;
}

void write_region(Unit *unit, uint32_t region, Buffer *out);
void write_function(Unit *unit, const Procedure *procedure, Buffer *out);
void append_signature(Buffer *out, const Flow *flow, const Procedure *procedure);

/* control.c: has the procedure written as a C function, once. */
void want_function(Unit *unit, const Procedure *callee);

/* tables.c */
void append_main(Buffer *out, const Unit *unit, Slice bytecode);

/* cells.c. A pinned cell is a variable in a region, and in memory in a procedure. */
Name cell_name(const Translator *t, Key key);
void append_pinned_cells(Buffer *out, const Flow *flow);
