/* The zero flag is kept as a value that is zero when the flag is raised. It is computed only where a jump
 * can read it, and when that jump comes next, it is handed over on the stack instead of in its register.
 * A program that is to be watched always has it in the register, and so has only its own values on the stack.
 */
#include "common/bytecode/compute.h"
#include "compiler/fython/fython.h"

enum { FLAG, COUNTER };
enum { MOST_UNROLLED = 2 };

typedef struct {
    Builder builder;
    Rounding rounding;
    bool numeric, watched;
    bool flag_wanted; /* After the present instruction. */
} Lowering;

static bool is_jump(const FythonInstruction *instruction) {
    return fython_jumps(instruction->command);
}

/* Whether the flag never outlives this instruction. PRINT, PLACE and PICK keep it on an empty stack. */
static bool always_sets_flag(const FythonInstruction *instruction) {
    switch (instruction->command) {
    case FYTHON_POP:
    case FYTHON_READ:
    case FYTHON_COPY: return number_sign(instruction->parameter) > 0;
    default: return instruction->command == FYTHON_PUSH || !fython_has_parameter(instruction->command);
    }
}

static size_t jump_target(const FythonProgram *program, size_t at) {
    int64_t distance = number_saturate(program->items[at].parameter),
            target = (int64_t)at + (distance ? distance : 1);
    return target < 0 ? program->count : MIN((size_t)target, program->count);
}

static void pad(Builder *builder, uint64_t count, uint32_t filler) {
    emit_instruction(builder, (Instruction){OP_PAD, .a = filler, .count = count});
}

static Label jump_if_empty(Builder *builder) {
    emit(builder, OP_DEPTH);
    return emit_forward(builder, OP_JUMP_IF_ZERO);
}

static void lower_pop(Lowering *lowering, int64_t count) {
    Builder *builder = &lowering->builder;
    if (count > lowering->flag_wanted) emit_counted(builder, OP_DISCARD, count - lowering->flag_wanted);
    if (!lowering->flag_wanted) return;
    /* The last value popped, or zero if none is left beneath it. */
    pad(builder, 1, 0);
    emit(builder, OP_DEPTH);
    emit_apply(builder, OP_GREATER, 1);
    emit(builder, OP_MUL);
}

static void print_one(Lowering *lowering, Label done) {
    Builder *builder = &lowering->builder;
    emit(builder, OP_DEPTH);
    emit_with(builder, OP_JUMP_IF_ZERO, done);
    if (lowering->flag_wanted) {
        emit(builder, OP_DUP);
        emit_with(builder, OP_SET, FLAG);
    }
    if (lowering->numeric) {
        emit(builder, OP_WRITE_NUMBER);
        emit_push(builder, small('\n'));
    }
    emit_write_character(builder);
}

static void read_one(Lowering *lowering, Label done) {
    (void)done;
    if (lowering->numeric)
        emit(&lowering->builder, OP_READ_LISTED);
    else
        emit_read_or(&lowering->builder, 0);
}

static void repeat(Lowering *lowering, int64_t count, void (*body)(Lowering *, Label done)) {
    Builder *builder = &lowering->builder;
    Label again = label_new(builder), done = label_new(builder);
    if (count <= MOST_UNROLLED) {
        while (count--) body(lowering, done);
    } else {
        emit_push(builder, small(count));
        emit_with(builder, OP_SET, COUNTER);
        label_bind(builder, again);
        body(lowering, done);
        emit_with(builder, OP_GET, COUNTER);
        emit_apply(builder, OP_SUB, 1);
        emit(builder, OP_DUP);
        emit_with(builder, OP_SET, COUNTER);
        emit_with(builder, OP_JUMP_IF_NOT_ZERO, again);
    }
    label_bind(builder, done);
}

static void lower_move(Lowering *lowering, bool placing, int64_t where) {
    Builder *builder = &lowering->builder;
    Opcode opcode = where < 0 ? (placing ? OP_PLACE_BOTTOM : OP_PICK_BOTTOM) : (placing ? OP_PLACE : OP_PICK);
    int64_t index = where < 0 ? -where - 1 : where;
    if (!lowering->flag_wanted) {
        pad(builder, 1, 0);
        emit_counted(builder, opcode, index);
        return;
    }
    Label empty = jump_if_empty(builder);
    if (placing) emit(builder, OP_DUP);
    emit_counted(builder, opcode, index + (opcode == OP_PLACE));
    if (!placing) emit(builder, OP_DUP);
    Label done = emit_forward(builder, OP_JUMP);
    label_bind(builder, empty);
    emit_push(builder, 0);
    emit_with(builder, OP_GET, FLAG);
    label_bind(builder, done);
}

/* `power` truncates 1 / n^m. Flooring differs when that is a negative fraction: it then gives -1. */
static void lower_floored_power(Builder *builder) {
    emit(builder, OP_DUP);
    emit_apply(builder, OP_LESS, 0);
    emit_counted(builder, OP_COPY, 1);
    emit_apply(builder, OP_MOD_FLOOR, 2);
    emit(builder, OP_MUL);
    emit_counted(builder, OP_COPY, 2);
    emit_apply(builder, OP_LESS, -1);
    emit(builder, OP_MUL);
    emit_counted(builder, OP_PLACE, 2);
    emit(builder, OP_POWER);
    emit(builder, OP_SWAP);
    emit(builder, OP_SUB);
}

static void lower_arithmetic(Lowering *lowering, FythonCommand command) {
    static const Opcode opcodes[] = {OP_ADD, OP_SUB, OP_MUL, OP_DIV_TRUNC, OP_MOD_TRUNC, OP_POWER, OP_ABS};
    Builder *builder = &lowering->builder;
    Opcode opcode = opcodes[command - FYTHON_ADD];
    bool divides = command == FYTHON_DIV || command == FYTHON_MOD;
    if (divides) pad(builder, 1, 1);
    pad(builder, (uint64_t)opcode_info[opcode].needs, command == FYTHON_POW);
    if (command == FYTHON_POW && lowering->rounding == ROUND_FLOOR)
        lower_floored_power(builder);
    else
        emit(builder, divides ? with_rounding(opcode, lowering->rounding) : opcode);
}

/* Returns whether it left the flag on the stack. */
static bool lower_instruction(Lowering *lowering, const FythonInstruction *instruction) {
    Builder *builder = &lowering->builder;
    FythonCommand command = instruction->command;
    int64_t parameter = number_saturate(instruction->parameter);
    if (command >= FYTHON_POP && command <= FYTHON_COPY && parameter <= 0) {
        emit_counted(builder, OP_DISCARD, command == FYTHON_COPY);
        return false;
    }
    switch (command) {
    case FYTHON_POP: lower_pop(lowering, parameter); return lowering->flag_wanted;
    case FYTHON_PLACE:
    case FYTHON_PICK: lower_move(lowering, command == FYTHON_PLACE, parameter); return lowering->flag_wanted;
    case FYTHON_PRINT: repeat(lowering, parameter, print_one); return false;
    case FYTHON_READ:
        if (lowering->numeric) emit(builder, OP_SKIP_MARK);
        repeat(lowering, parameter, read_one);
        break;
    case FYTHON_PUSH: emit_push(builder, instruction->parameter); break;
    case FYTHON_COPY:
        pad(builder, 1, 0);
        emit_counted(builder, OP_REPLICATE, parameter);
        break;
    default: lower_arithmetic(lowering, command);
    }
    if (lowering->flag_wanted) emit(builder, OP_DUP);
    return lowering->flag_wanted;
}

/* PRINT, PLACE and PICK set the flag unless the stack is empty. */
typedef enum { NEVER, IF_EMPTY, ALWAYS } Need;

typedef struct {
    bool is_target;
    Need needs_flag;
} Facts;

static Need need_before(const FythonInstruction *instruction, Need after) {
    if (is_jump(instruction)) return ALWAYS;
    if (!after || always_sets_flag(instruction)) return NEVER;
    bool moves = instruction->command == FYTHON_PLACE || instruction->command == FYTHON_PICK;
    return moves || (instruction->command == FYTHON_PRINT && number_sign(instruction->parameter) > 0)
               ? IF_EMPTY
               : ALWAYS;
}

/* Copies the flag from the top of the stack to its register. A test of the depth costs translated code
 * nothing. */
static void keep_flag(Builder *builder, Need need) {
    Label done = label_new(builder);
    if (need == IF_EMPTY) {
        emit(builder, OP_DEPTH);
        emit_apply(builder, OP_GREATER, 1);
        emit_with(builder, OP_JUMP_IF_NOT_ZERO, done);
    }
    if (need) {
        emit(builder, OP_DUP);
        emit_with(builder, OP_SET, FLAG);
    }
    label_bind(builder, done);
}

static bool leaves_a_value(const FythonInstruction *instruction) {
    FythonCommand command = instruction->command;
    return command == FYTHON_PLACE || command == FYTHON_PICK ||
           (command != FYTHON_POP && always_sets_flag(instruction));
}

/* Every jump reads the flag, so whether it is needed can be seen without following any. */
static Facts *find_facts(const FythonProgram *program) {
    Facts *facts = memory_allocate(program->count + 1, sizeof *facts);
    for (size_t at = program->count; at-- > 0;) {
        const FythonInstruction *instruction = &program->items[at];
        facts[at].needs_flag = need_before(instruction, facts[at + 1].needs_flag);
        if (is_jump(instruction)) facts[jump_target(program, at)].is_target = true;
    }
    return facts;
}

static void lower_program(Lowering *lowering, const FythonProgram *program) {
    Builder *builder = &lowering->builder;
    Facts *facts = find_facts(program);
    Label first = label_new_range(builder, program->count + 1);
    bool flag_on_stack = false;
    for (size_t at = 0; at < program->count; at++) {
        const FythonInstruction *instruction = &program->items[at];
        label_bind(builder, first + (Label)at);
        builder->position = instruction->position;
        Need need = facts[at + 1].needs_flag;
        lowering->flag_wanted = lowering->watched || need == ALWAYS || (need && !leaves_a_value(instruction));
        if (is_jump(instruction)) {
            size_t target = jump_target(program, at);
            if (flag_on_stack) keep_flag(builder, MAX(need, facts[target].needs_flag));
            if (!flag_on_stack) emit_with(builder, OP_GET, FLAG);
            emit_with(builder, instruction->command == FYTHON_JMPZ ? OP_JUMP_IF_ZERO : OP_JUMP_IF_NOT_ZERO,
                      first + (Label)target);
            flag_on_stack = false;
        } else if (lower_instruction(lowering, instruction)) {
            flag_on_stack = !lowering->watched && is_jump(instruction + 1) && !facts[at + 1].is_target;
            if (!flag_on_stack) emit_with(builder, OP_SET, FLAG);
        }
    }
    label_bind(builder, first + (Label)program->count);
    memory_free(facts);
}

static bool compile_fython(Job *job, Module *module) {
    FythonProgram program = {0};
    fython_parse(job, &program);
    Lowering lowering = {
        dialect_builder(&job->dialect, module), dialect_division(&job->dialect, ROUND_EUCLID),
        .numeric = dialect_choice(&job->dialect, DIALECT_FORMAT, 0), .watched = job->watched};
    if (job->watched)
        VECTOR_PUSH(module->names,
                    (RegisterName){NAMED_FLAG, FLAG, module_add_text(module, slice_of("zero flag"))});
    lower_program(&lowering, &program);
    builder_finish(&lowering.builder);
    bool any = program.count > 0;
    VECTOR_FREE(program);
    return any;
}

const Family fython_family = {compile_fython, fython_convert,
                              .options = 1 << DIALECT_DIVISION | 1 << DIALECT_FORMAT | 1 << DIALECT_BYTES};
