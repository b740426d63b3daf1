/* Turns a tree of comparisons of one value into a jump table. It is how a compiler makes a computed jump in a
 * language that has none. */
#include "common/bytecode/compute.h"
#include "compiler/passes/passes.h"

enum {
    TEST_LENGTH = 4,
    FEWEST_TESTS = 16, /* A smaller tree takes a few branches, which a trace makes cheaper than a table. */
    CASES_PER_TEST = 4,
    STEPS_PER_TEST = 256, /* This keeps the pass linear, on a long chain of tests or a ring of them. */
};

typedef struct {
    Module *module;
    bool *is_seen;
    uint32_t size; /* Of the code before any table. */
    size_t tests, steps;
    Value least, most; /* Of the constants. */
} Tree;

/* Whether `dup, push, sub` and a branch begin here. */
static bool is_test(const Module *module, uint32_t at) {
    const Instruction *code = module->code.items + at;
    return at + TEST_LENGTH <= module_size(module) && code[0].opcode == OP_DUP && code[1].opcode == OP_PUSH &&
           index_of(code[1].value, small(INT32_MAX)) < UINT32_MAX && code[2].opcode == OP_SUB &&
           kind_of(code[3].opcode) == KIND_TEST;
}

static uint32_t past_jump(const Module *module, uint32_t at) {
    return at < module_size(module) && module->code.items[at].opcode == OP_JUMP ? module->code.items[at].a
                                                                                : at;
}

static void measure(Tree *tree, uint32_t root) {
    Indexes pending = {0};
    for (VECTOR_PUSH(pending, root); pending.count;) {
        uint32_t at = VECTOR_POP(pending);
        if (at >= tree->size || !is_test(tree->module, at) || tree->is_seen[at]) continue;
        const Instruction *test = &tree->module->code.items[at];
        tree->is_seen[at] = true;
        tree->tests++;
        tree->least = MIN(tree->least, test[1].value);
        tree->most = MAX(tree->most, test[1].value);
        VECTOR_PUSH(pending, test[3].a);
        VECTOR_PUSH(pending, past_jump(tree->module, at + TEST_LENGTH));
    }
    VECTOR_FREE(pending);
}

/* Where the tests send the value. One of another tree's, whose constant may be further out, ends the way. */
static uint32_t leaf_for(Tree *tree, uint32_t at, Value value) {
    for (; is_test(tree->module, at) && tree->steps; tree->steps--) {
        const Instruction *test = &tree->module->code.items[at];
        Value constant = test[1].value;
        if (constant < tree->least || constant > tree->most) break;
        at = is_taken(test[3].opcode, (value > constant) - (value < constant))
                 ? test[3].a
                 : past_jump(tree->module, at + TEST_LENGTH);
    }
    return at;
}

static void append(Module *module, Position position, Opcode opcode, uint32_t a) {
    module_append(module, (Instruction){(uint8_t)opcode, .a = a}, position);
}

static void append_difference(Module *module, Position position, Value constant) {
    if (!constant) return;
    module_append(module, (Instruction){OP_PUSH, .value = constant}, position);
    append(module, position, OP_SUB, 0);
}

/* The first and last leaves are for all that is below and above the constants. If all the others drop the
 * value, the table takes it instead. */
static void append_table(Tree *tree, uint32_t root, const Indexes *leaves) {
    Module *module = tree->module;
    Position position = module->positions.items[root];
    uint32_t cases = (uint32_t)leaves->count - 2;
    bool drops = true;
    for (uint32_t i = 1; i <= cases; i++)
        drops &=
            leaves->items[i] < module_size(module) && module->code.items[leaves->items[i]].opcode == OP_DROP;
    append(module, (Position){0}, OP_HALT, 0);
    module->code.items[root] = (Instruction){OP_JUMP, .a = module_size(module)};
    append(module, position, OP_DUP, 0);
    append_difference(module, position, tree->least);
    append(module, position, OP_JUMP_IF_NEGATIVE, leaves->items[0]);
    append(module, position, OP_DUP, 0);
    append_difference(module, position, tree->most + small(1));
    append(module, position, OP_JUMP_IF_NEGATIVE, module_size(module) + 2);
    append(module, position, OP_JUMP, VECTOR_LAST(*leaves));
    if (!drops) append(module, position, OP_DUP, 0);
    append_difference(module, position, tree->least);
    append(module, position, OP_JUMP_TABLE, cases);
    for (uint32_t i = 1; i <= cases; i++) append(module, position, OP_CASE, leaves->items[i] + drops);
}

static bool has_only_integers(const Module *module) {
    VECTOR_EACH(instruction, module->code) {
        if (kind_of(instruction->opcode) == KIND_RATIO) return false;
    }
    return !module->box;
}

bool make_jump_tables(Module *module) {
    if (!has_only_integers(module)) return false;
    uint32_t size = module_size(module);
    bool *is_seen = memory_allocate(size + 1, sizeof *is_seen);
    Indexes leaves = {0};
    for (uint32_t root = 0; root < size; root++) {
        if (!is_test(module, root)) continue;
        Tree tree = {module, is_seen, size, .least = INT64_MAX, INT64_MIN};
        measure(&tree, root);
        if (tree.tests < FEWEST_TESTS || tree.most - tree.least > small((int64_t)tree.tests * CASES_PER_TEST))
            continue;
        tree.steps = STEPS_PER_TEST * tree.tests;
        leaves.count = 0;
        VECTOR_PUSH(leaves, leaf_for(&tree, root, tree.least - small(1)));
        for (Value value = tree.least; value <= tree.most + small(1); value += small(1))
            VECTOR_PUSH(leaves, leaf_for(&tree, root, value));
        if (tree.steps) append_table(&tree, root, &leaves);
    }
    VECTOR_FREE(leaves);
    memory_free(is_seen);
    return module_size(module) > size;
}
