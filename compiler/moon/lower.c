/* A variable has a register for each type that it takes, a float register for flt. If its type somewhere
 * depends on the path taken, one more register holds the type, and the instructions there are lowered once
 * for each case. */
#include "common/numbers/numeral.h"
#include "compiler/moon/types.h"

typedef struct {
    Source *source;
    const MoonProgram *program;
    Builder builder;
    Types *used;     /* By variable: the types that have a register, and TYPE_UNMADE if its type has one. */
    Table constants; /* Float literals by their bits, each with a register that is set at the start. */
    VECTOR(double) constant_values;
    Label first_flag;

    const MoonInstruction *instruction;
    const Arrival *arrival;
    Label done;
} Lowering;

/* The numbers are sparse; a later pass closes them up. */
static uint32_t register_of(Lowering *lowering, uint32_t variable, Type type) {
    lowering->used[variable] |= (Types)(1 << type);
    return type == TYPE_FLT ? variable : variable * TYPE_COUNT + type;
}

static uint32_t first_constant(const Lowering *lowering) {
    return (uint32_t)lowering->program->variables.list.count;
}

static uint32_t float_operand(Lowering *lowering, const Operand *operand) {
    if (operand->variable != NONE) return register_of(lowering, operand->variable, TYPE_FLT);
    double real = numeral_to_real(operand->text);
    uint64_t bits = bits_of_real(real);
    Entry *entry = table_find_or_add(&lowering->constants,
                                     (Key){small((uint32_t)bits), small((uint32_t)(bits >> 32)), 0});
    if (!entry->value) {
        entry->value = small(first_constant(lowering) + (int64_t)lowering->constant_values.count);
        VECTOR_PUSH(lowering->constant_values, real);
    }
    return (uint32_t)small_integer(entry->value);
}

static void push_operand(Lowering *lowering, const Operand *operand, Type type) {
    if (operand->variable != NONE) {
        emit_with(&lowering->builder, OP_GET, register_of(lowering, operand->variable, type));
        return;
    }
    int32_t character = type == TYPE_CHR ? moon_character(operand->text) : -1;
    Value value = small(character);
    if (character < 0) numeral_parse_integer(operand->text, false, &value);
    emit_push(&lowering->builder, value);
}

static void lower_float_assignment(Lowering *lowering) {
    static const uint8_t opcodes[] = {OP_FLOAT_ADD, OP_FLOAT_SUB, OP_FLOAT_MUL, OP_FLOAT_DIV, OP_FLOAT_MOD};
    const MoonInstruction *instruction = lowering->instruction;
    Instruction lowered = {OP_FLOAT_SET, .a = register_of(lowering, instruction->target, TYPE_FLT)};
    if (instruction->command == MOON_SET) {
        lowered.opcode = OP_FLOAT_MOVE;
        lowered.b = float_operand(lowering, &instruction->operands[1]);
    } else if (instruction->command != MOON_VAR) {
        lowered.opcode = opcodes[instruction->command];
        lowered.b = float_operand(lowering, &instruction->operands[0]);
        lowered.c = float_operand(lowering, &instruction->operands[1]);
    }
    emit_instruction(&lowering->builder, lowered);
}

static void lower_assignment(Lowering *lowering, Type type) {
    static const Opcode opcodes[] = {OP_ADD, OP_SUB, OP_MUL, OP_DIV_TRUNC, OP_MOD_TRUNC};
    const MoonInstruction *instruction = lowering->instruction;
    Builder *builder = &lowering->builder;
    uint32_t target = instruction->target;
    if (type == TYPE_FLT) {
        lower_float_assignment(lowering);
    } else {
        if (instruction->command == MOON_VAR) emit_push(builder, 0);
        if (instruction->command < MOON_SET) push_operand(lowering, &instruction->operands[0], type);
        if (instruction->command <= MOON_SET) push_operand(lowering, &instruction->operands[1], type);
        if (instruction->command < MOON_SET) emit(builder, opcodes[instruction->command]);
        emit_with(builder, OP_SET, register_of(lowering, target, type));
    }
    bool keeps_type =
        target == instruction->operands[0].variable || target == instruction->operands[1].variable;
    if (keeps_type || !(lowering->used[target] >> TYPE_UNMADE & 1)) return;
    emit_push(builder, small(type));
    emit_with(builder, OP_SET, register_of(lowering, target, TYPE_UNMADE));
}

static void lower_print(Lowering *lowering, const Operand *operand, Type type) {
    Builder *builder = &lowering->builder;
    if (operand->variable == NONE) {
        Buffer line = {0};
        int32_t character = moon_character(operand->text);
        if (character < 0 || *operand->text.bytes != '\'')
            buffer_append(&line, operand->text);
        else if (builder->bytes)
            VECTOR_PUSH(line, (char)character);
        else
            buffer_append_character(&line, (uint32_t)character);
        VECTOR_PUSH(line, '\n');
        emit_text(builder, OP_WRITE_TEXT, buffer_slice(&line));
        VECTOR_FREE(line);
        return;
    }
    if (type == TYPE_FLT) {
        emit_with(builder, OP_WRITE_FLOAT, float_operand(lowering, operand));
    } else if (type == TYPE_INT) {
        push_operand(lowering, operand, type);
        emit(builder, OP_WRITE_NUMBER);
    } else {
        push_operand(lowering, operand, type);
        emit_write_character(builder);
    }
    emit_push(builder, small('\n'));
    emit(builder, OP_WRITE_CHAR);
}

static void lower_jump(Lowering *lowering, Type type) {
    const MoonInstruction *instruction = lowering->instruction;
    Builder *builder = &lowering->builder;
    bool known = lowering->program->flag_places.items[instruction->flag] != NONE,
         if_zero = instruction->command == MOON_JMP;
    Instruction jump = {OP_JUMP, .a = known ? lowering->first_flag + instruction->flag : label_new(builder)};
    if (instruction->command != MOON_GTO && type == TYPE_FLT) {
        jump.opcode = if_zero ? OP_JUMP_IF_FLOAT_ZERO : OP_JUMP_IF_FLOAT_NOT_ZERO;
        jump.b = float_operand(lowering, &instruction->operands[0]);
    } else if (instruction->command != MOON_GTO) {
        jump.opcode = if_zero ? OP_JUMP_IF_ZERO : OP_JUMP_IF_NOT_ZERO;
        push_operand(lowering, &instruction->operands[0], type);
    }
    emit_instruction(builder, jump);
    if (known) return;
    emit_with(builder, OP_JUMP, lowering->done);
    label_bind(builder, jump.a);
    builder->position = moon_position_of(instruction, instruction->flag_text.bytes);
    emit_fail(builder, "unknown flag '%.*s'", SLICE_ARGUMENTS(slice_abridge(instruction->flag_text)));
    builder->position = instruction->position;
}

/* Says what is wrong when the variables among the operands have these types, and with which. Returns the one
 * type if nothing is. */
static Type check_case(const MoonInstruction *instruction, const Type types[2], Buffer *problem,
                       size_t *faulty) {
    const Operand *operands = instruction->operands;
    Slice names[] = {slice_abridge(operands[0].text), slice_abridge(operands[1].text)};
    bool is_variable[] = {operands[0].variable != NONE, operands[1].variable != NONE};
    Type type = is_variable[0] ? types[0] : is_variable[1] ? types[1] : moon_type_of_literals(instruction);
    for (size_t i = 0; i < 2 && !problem->count; i++) {
        *faulty = i;
        if (is_variable[i] && types[i] == TYPE_UNMADE)
            buffer_printf(problem,
                          operands[i].variable == CARRY ? "the carry (%.*s) is not made yet"
                                                        : "variable %.*s is not made yet",
                          SLICE_ARGUMENTS(names[i]));
        else if (is_variable[i] && types[i] != type)
            buffer_printf(problem, "%.*s is %s but %.*s is %s; the types must be the same",
                          SLICE_ARGUMENTS(names[0]), moon_type_names[types[0]], SLICE_ARGUMENTS(names[1]),
                          moon_type_names[types[1]]);
    }
    for (size_t i = 0; i < 2 && !problem->count; i++) {
        *faulty = i;
        if (is_variable[i] || (operands[i].fits >> type & 1)) continue;
        char digit = *names[i].bytes;
        if (type == TYPE_CHR && names[i].length == 1) {
            buffer_printf(problem, "beside a chr, %c could be a number or a character; write +%c or '%c'",
                          digit, digit, digit);
            break;
        }
        if (is_variable[!i] || i == 1)
            buffer_printf(problem, "%.*s is %s but ", SLICE_ARGUMENTS(names[!i]), moon_type_names[type]);
        buffer_printf(problem, "the literal %.*s is %s", SLICE_ARGUMENTS(names[i]),
                      operands[i].fits ? moon_type_names[__builtin_ctz(operands[i].fits)]
                                       : "no int, flt or chr");
    }
    return type;
}

static void lower_case(Lowering *lowering, const Type types[2]) {
    const MoonInstruction *instruction = lowering->instruction;
    Buffer problem = {0};
    size_t faulty = 0;
    Type type = check_case(instruction, types, &problem, &faulty);
    if (problem.count) {
        /* A step stops before the instruction, and the error points at the operand. */
        Builder *builder = &lowering->builder;
        emit(builder, OP_NOP);
        builder->position = moon_position_of(instruction, instruction->operands[faulty].text.bytes);
        emit_text(builder, OP_FAIL, buffer_slice(&problem));
        if (!moon_working_types(instruction, lowering->arrival->operands))
            source_foresee(lowering->source, builder->position, "%s", buffer_string(&problem));
        builder->position = instruction->position;
    } else if (instruction->command <= MOON_VAR) {
        lower_assignment(lowering, instruction->command == MOON_VAR ? instruction->type : type);
    } else if (instruction->command == MOON_PRT) {
        lower_print(lowering, &instruction->operands[0], type);
    } else if (moon_jumps(instruction->command)) {
        lower_jump(lowering, type);
    } else if (instruction->command == MOON_PAS) {
        emit(&lowering->builder, OP_PAUSE);
    }
    VECTOR_FREE(problem);
}

static bool is_uncertain(Types types) {
    return types & (types - 1);
}

/* Settles the type of each operand from `index` on, testing it if need be, and lowers every case. */
static void lower_cases(Lowering *lowering, size_t index, Type types[2]) {
    if (index == 2) {
        lower_case(lowering, types);
        return;
    }
    const Operand *operands = lowering->instruction->operands;
    Types possible = lowering->arrival->operands[index];
    if (index && (operands[0].variable == operands[1].variable ||
                  (operands[0].variable != NONE && types[0] == TYPE_UNMADE)))
        possible = (Types)(1 << types[0]);
    if (!is_uncertain(possible)) {
        types[index] = possible ? (Type)__builtin_ctz(possible) : TYPE_UNMADE;
        lower_cases(lowering, index + 1, types);
        return;
    }
    Builder *builder = &lowering->builder;
    Label first = label_new_range(builder, TYPE_COUNT);
    emit_with(builder, OP_GET, register_of(lowering, operands[index].variable, TYPE_UNMADE));
    emit_table(builder, first, TYPE_COUNT);
    for (Type type = 0; type < TYPE_COUNT; type++) {
        label_bind(builder, first + type);
        if (!(possible >> type & 1)) continue;
        types[index] = type;
        lower_cases(lowering, index + 1, types);
        emit_with(builder, OP_JUMP, lowering->done);
    }
}

static void lower_instructions(Lowering *lowering, const Arrival *arrivals) {
    const MoonProgram *program = lowering->program;
    Builder *builder = &lowering->builder;
    for (size_t at = 0; at < program->code.count; at++)
        for (size_t i = 0; i < 2; i++)
            if (is_uncertain(arrivals[at].operands[i]))
                register_of(lowering, program->code.items[at].operands[i].variable, TYPE_UNMADE);

    for (uint32_t at = 0; at < program->code.count; at++) {
        const MoonInstruction *instruction = lowering->instruction = &program->code.items[at];
        bool has_flag = moon_jumps(instruction->command) || instruction->command == MOON_FLG;
        uint32_t place = has_flag ? program->flag_places.items[instruction->flag] : 0;
        if (has_flag && place == at) label_bind(builder, lowering->first_flag + instruction->flag);
        if (place == NONE)
            source_foresee(lowering->source, moon_position_of(instruction, instruction->flag_text.bytes),
                           "unknown flag '%.*s'", SLICE_ARGUMENTS(slice_abridge(instruction->flag_text)));
        if (!arrivals[at].reached) continue;
        builder->position = instruction->position;
        lowering->arrival = &arrivals[at];
        lowering->done = label_new(builder);
        lower_cases(lowering, 0, (Type[2]){0});
        label_bind(builder, lowering->done);
    }
}

static void name_registers(Lowering *lowering) {
    static const NamedKind kinds[] = {
        [TYPE_INT] = NAMED_NUMBER, [TYPE_FLT] = NAMED_FLOAT, [TYPE_CHR] = NAMED_CHARACTER};
    Module *module = lowering->builder.module;
    for (uint32_t variable = 0; variable < first_constant(lowering); variable++) {
        Text name = module_add_text(module, names_spelling(&lowering->program->variables, variable));
        for (Type type = TYPE_INT; type < TYPE_COUNT; type++)
            if (lowering->used[variable] >> type & 1)
                VECTOR_PUSH(module->names,
                            (RegisterName){kinds[type], register_of(lowering, variable, type), name});
    }
}

static void lower_program(Job *job, const MoonProgram *program, Module *module) {
    Lowering lowering = {&job->source, program, dialect_builder(&job->dialect, module),
                         .used = memory_allocate(program->variables.list.count, sizeof(Types))};
    Builder *builder = &lowering.builder;
    lowering.first_flag = label_new_range(builder, program->flag_places.count);

    /* The float literals are known only afterwards, so the code that sets them is last, and runs first. */
    Label prologue = emit_forward(builder, OP_JUMP), body = label_new(builder);
    label_bind(builder, body);
    Arrival *arrivals = moon_infer_types(program);
    moon_annotate(&job->source, program, arrivals);
    lower_instructions(&lowering, arrivals);
    builder->position = (Position){0};
    emit(builder, OP_HALT);
    label_bind(builder, prologue);
    for (uint32_t i = 0; i < lowering.constant_values.count; i++)
        emit_instruction(builder, (Instruction){OP_FLOAT_SET, first_constant(&lowering) + i,
                                                .real = lowering.constant_values.items[i]});
    emit_with(builder, OP_JUMP, body);
    builder_finish(builder);
    name_registers(&lowering);

    memory_free(arrivals);
    memory_free(lowering.used);
    table_free(&lowering.constants);
    VECTOR_FREE(lowering.constant_values);
}

static bool compile_moon(Job *job, Module *module) {
    MoonProgram program = {0};
    moon_parse(&job->source, &program);
    if (!job->source.errors) {
        lower_program(job, &program, module);
    } else if (job->source.annotations.wanted == ANNOTATE_EVERYTHING) {
        Arrival *arrivals = moon_infer_types(&program);
        moon_annotate(&job->source, &program, arrivals);
        memory_free(arrivals);
    }
    bool any = program.code.count > 0;
    moon_free(&program);
    return any;
}

const Family moon_family = {compile_moon, .options = 1 << DIALECT_BYTES, .has_no_stack = true};
