/* A program in memory: what a front end builds, an .ebc file holds and the VM runs. */
#pragma once

#include "common/base/document.h"
#include "common/bytecode/codebox.h"
#include "common/bytecode/opcodes.h"

/* Each stack has its own registers 0 and 1, so every module has at least those. */
enum { STACK_REGISTERS = 2 };

/* A piece of Module.texts. */
typedef struct {
    uint32_t offset, length;
} Text;

/* Narrow operands fill a, b and c in order. A wide one takes the place of b and c. */
typedef struct {
    uint8_t opcode;
    uint32_t a;
    union {
        struct {
            uint32_t b, c;
        };
        uint64_t count; /* At most SMALL_MAX. */
        Value value;
        double real;
        Text text;
    };
} Instruction;

/* One variable may live in several registers, one for each type that it takes. A flag is raised while its
 * register holds 0. */
typedef enum { NAMED_NUMBER, NAMED_CHARACTER, NAMED_FLOAT, NAMED_FLAG, NAMED_KINDS } NamedKind;

typedef struct {
    NamedKind kind;
    uint32_t index;
    Text name;
} RegisterName;

/* A variable in the heap, which is an array if it has several cells. */
typedef struct {
    int64_t address; /* No further from 0 than FURTHEST_NAMED_CELL. */
    uint32_t size;
    Text name;
} CellName;

#define FURTHEST_NAMED_CELL (SMALL_MAX / 2)

/* What a file carries for its runs. The first two fill the stack, as -v and -s do. */
typedef enum { STORED_NUMBER, STORED_TEXT, STORED_INPUT, STORED_ABOUT, STORED_KINDS } StoredKind;

typedef struct {
    StoredKind kind;
    Buffer bytes;
} Stored;

typedef VECTOR(Stored) StoredList;

typedef struct {
    Buffer name; /* With its options, as in "fish --classic". */
    uint32_t source_size;
    bool has_no_stack, is_unoptimised;
} LanguageNote;

typedef struct {
    VECTOR(Instruction) code;
    VECTOR(Position) positions; /* One for each instruction. */
    bool has_positions;
    Buffer texts;
    Codebox *box; /* NULL in a program that has none. */
    StoredList stored;

    /* For messages and tools only. Each may be empty. */
    Buffer file_name, source, error_banner;
    VECTOR(RegisterName) names;
    VECTOR(CellName) cells;
    Notes notes;
    LanguageNote language;
} Module;

static inline Document module_document(const Module *module) {
    return (Document){buffer_slice(&module->file_name), buffer_slice(&module->source), &module->notes};
}

static inline uint32_t module_size(const Module *module) {
    return (uint32_t)module->code.count;
}

static inline uint32_t *narrow_operand(Instruction *instruction, size_t index) {
    return index == 0 ? &instruction->a : index == 1 ? &instruction->b : &instruction->c;
}

/* Returns the new instruction's index. */
uint32_t module_append(Module *module, Instruction instruction, Position position);

Text module_add_text(Module *module, Slice text);
Slice module_text(const Module *module, Text text);

/* One more than the highest register of that kind that the code names, and at least STACK_REGISTERS. */
size_t module_count_registers(const Module *module, OperandKind kind);

/* For each instruction and the end, whether some label names it. The caller frees the array. */
bool *module_find_targets(const Module *module);

/* Whether no instruction can make a double or a fraction. */
bool module_has_only_integers(const Module *module);

/* Removes all that only describes the source. */
void module_strip(Module *module);
void module_free(Module *module);
