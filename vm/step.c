#include "vm/step.h"

#include <math.h>

#include "common/bytecode/compute.h"
#include "common/codebox/lower.h"
#include "common/numbers/numeral.h"

static void describe_underflow(Machine *vm, uint64_t needed) {
    buffer_printf(&vm->message, "too few values on the stack: ");
    if (needed < SMALL_MAX) buffer_printf(&vm->message, "this needs %llu, and ", (unsigned long long)needed);
    buffer_printf(&vm->message, "it has %zu", stack_depth(&vm->stack));
}

static __attribute__((noinline)) _Noreturn void fail_underflow(Machine *vm, uint64_t needed) {
    describe_underflow(vm, needed);
    machine_stop(vm, STOP_FAILED);
}

static void need(Machine *vm, uint64_t count) {
    if (UNLIKELY(stack_depth(&vm->stack) < count)) fail_underflow(vm, count);
}

static Value pop(Machine *vm) {
    return *--vm->stack.top;
}

static void push(Machine *vm, Value value) {
    *vm->stack.top++ = value;
}

/* From here on the instruction changes the machine, so it cannot be put off and run again. */
static void commit(Machine *vm) {
    vm->deferral.top = NULL;
}

static Value checked(Machine *vm, Value result) {
    if (UNLIKELY(is_fault(result))) machine_fail(vm, "%s", fault_message(result));
    return result;
}

static Value pop_address(Machine *vm) {
    Value address = pop(vm);
    commit(vm);
    return checked(vm, is_integer(address) ? address : FAULT_NOT_INTEGER);
}

static Value read_integer(Machine *vm, bool whole_line) {
    Value number;
    if (input_try_number(&vm->input, !whole_line, &number)) return number;
    bool ended = whole_line && input_at_end(&vm->input);
    Slice text = whole_line ? input_read_line(&vm->input) : input_read_word(&vm->input);
    if (whole_line ? ended : !text.length)
        buffer_printf(&vm->message, "cannot read a number: the input has ended (see esoc --eof)");
    else if (!numeral_parse_integer(text, true, &number))
        buffer_printf(&vm->message, "expected a number %s input, not '%.*s'",
                      whole_line ? "on this line of" : "in the", SLICE_ARGUMENTS(slice_abridge(text)));
    return vm->message.count ? FAULT_NOT_INTEGER : number;
}

/* A line with a digit, such as `3 4` or `2.5`, was meant as a number. Any other may be meant as 0. */
static Value read_decimal(Machine *vm) {
    Value number;
    if (input_try_number(&vm->input, false, &number)) return number;
    Slice line = input_read_line(&vm->input);
    if (numeral_parse_integer(line, false, &number)) return number;
    if (numeral_has_digit(line)) machine_warn(vm, WARNING_LINE_MISREAD);
    return 0;
}

static Value read_listed(Machine *vm) {
    Value number;
    Slice line;
    if (input_try_number(&vm->input, input_is_in_list(&vm->input), &number) ||
        input_read_listed(&vm->input, &number, &line))
        return number;
    machine_fail(vm, "expected whole numbers with blanks between them on this line of input, not '%.*s'",
                 SLICE_ARGUMENTS(slice_abridge(line)));
}

/* Programs written for fish.py copy their input until writing the -1 at its end fails. */
static void write_character(Machine *vm, Value character, bool as_byte) {
    bool is_end = character == (as_byte ? small(END_OF_INPUT) : small(0xFFFF));
    if (UNLIKELY(is_end) && vm->input.ended && vm->box && !(vm->box->rules & CLASSIC_OR_GOLF))
        machine_warn(vm, WARNING_END_WRITTEN);
    (as_byte ? output_write_byte : output_write_character)(&vm->output, character);
}

static void write_decimal(Machine *vm, Value number) {
    if (is_integer(number)) {
        output_write_number(&vm->output, number);
        return;
    }
    double real = number_to_real(number);
    if (isinf(real)) machine_fail(vm, "%s", fault_message(number_from_real(real)));
    output_write_real(&vm->output, real, true);
}

Value machine_serve(Machine *vm, const Instruction *instruction, Value argument) {
    switch (instruction->opcode) {
    case OP_RANDOM: return checked(vm, number_random(argument, &vm->random));
    case OP_AT_END: return small(input_at_end(&vm->input));
    case OP_READ_CHAR: return small(input_read_character(&vm->input));
    case OP_READ_BYTE: return small(input_read_byte(&vm->input));
    case OP_READ_INTEGER:
    case OP_READ_WORD: return read_integer(vm, instruction->opcode == OP_READ_INTEGER);
    case OP_SKIP_MARK: input_skip_mark(&vm->input); break;
    case OP_SKIP_SPACE: input_skip_space(&vm->input); break;
    case OP_READ_DECIMAL: return read_decimal(vm);
    case OP_READ_LISTED: return read_listed(vm);
    case OP_SCAN_INTEGER: return input_scan_integer(&vm->input);
    case OP_PAUSE:
        output_flush(&vm->output);
        input_skip_line(&vm->input);
        break;
    case OP_WRITE_CHAR:
    case OP_WRITE_BYTE: write_character(vm, argument, instruction->opcode == OP_WRITE_BYTE); break;
    case OP_WRITE_NUMBER: output_write_number(&vm->output, argument); break;
    case OP_WRITE_DECIMAL: write_decimal(vm, argument); break;
    case OP_WRITE_TEXT:
        work_prepay(price_of(instruction->text.length, RATE_WRITTEN_BYTE));
        output_write(&vm->output, module_text(vm->module, instruction->text));
        break;
    case OP_WRITE_FLOAT: output_write_real(&vm->output, vm->floats[instruction->a], false); break;
    default: __builtin_trap();
    }
    return 0;
}

/* A count may not fit a size. Then it is clamped to one that no stack can have either. */
static size_t as_size(uint64_t count) {
    return (size_t)MIN(count, SIZE_MAX / 4);
}

static void replicate(Machine *vm, size_t count) {
    Value value = pop(vm);
    stack_prepare_to_fill(&vm->stack, count);
    while (count--) push(vm, value);
}

static void open_stack(Machine *vm) {
    int64_t count = number_saturate(number_floor(pop(vm)));
    if (count > (int64_t)stack_depth(&vm->stack)) {
        describe_underflow(vm, (uint64_t)count);
        bool has_cure = vm->box && !(vm->box->rules & CLASSIC_OR_GOLF);
        machine_fail(vm, "%s", has_cure ? "; with --classic, as on fish.py, [ takes the whole stack" : "");
    }
    stack_open(&vm->stack, vm->stack.top - MAX(count, 0), vm->registers);
}

static inline void arrange_stack(Machine *vm, const Instruction *instruction) {
    Stack *stack = &vm->stack;
    Value *top = stack->top;
    size_t depth = stack_depth(stack), count = as_size(instruction->count), clamped = MIN(count, depth - 1);
    switch (instruction->opcode) {
    case OP_PUSH: push(vm, instruction->value); break;
    case OP_DUP: push(vm, top[-1]); break;
    case OP_SWAP: SWAP(top[-1], top[-2]); break;
    case OP_DROP: stack->top--; break;
    case OP_COPY:
        need(vm, instruction->count + 1);
        push(vm, *(top - 1 - count));
        break;
    case OP_SLIDE:
        stack->top -= clamped;
        stack->top[-1] = top[-1];
        break;
    case OP_DISCARD: stack->top -= MIN(count, depth); break;
    case OP_NEED: need(vm, instruction->count); break;
    case OP_PAD: stack_pad(stack, count, small(instruction->a)); break;
    case OP_REPLICATE: replicate(vm, count); break;
    case OP_PICK: stack_move_to_top(stack, depth - 1 - clamped); break;
    case OP_PLACE: stack_move_from_top(stack, depth - 1 - clamped); break;
    case OP_PICK_BOTTOM: stack_move_to_top(stack, clamped); break;
    case OP_PLACE_BOTTOM: stack_move_from_top(stack, clamped); break;
    case OP_REVERSE: stack_reverse(stack); break;
    case OP_DEPTH: push(vm, small((int64_t)depth)); break;
    case OP_OPEN_STACK: open_stack(vm); break;
    case OP_CLOSE_STACK: stack_close(stack, vm->registers); break;
    default: __builtin_trap();
    }
}

static double float_result(const double *floats, const Instruction *instruction) {
    if (instruction->opcode == OP_FLOAT_SET) return instruction->real;
    double a = floats[instruction->b], b = floats[instruction->c];
    switch (instruction->opcode) {
    case OP_FLOAT_ADD: return a + b;
    case OP_FLOAT_SUB: return a - b;
    case OP_FLOAT_MUL: work_charge(1, RATE_FLOAT_PRODUCT); return a * b;
    case OP_FLOAT_DIV: work_charge(1, RATE_FLOAT_PRODUCT); return a / b;
    case OP_FLOAT_MOD: return work_fmod(a, b);
    case OP_FLOAT_MOVE: return a;
    default: __builtin_trap();
    }
}

Value machine_box_get(const Machine *vm, Value x, Value y) {
    return codebox_get(vm->box, codebox_whole(vm->box, x), codebox_whole(vm->box, y));
}

bool machine_box_put(Machine *vm, Value x, Value y, Value value) {
    const Codebox *box = vm->box;
    if (!(box->rules & RULE_CLASSIC)) value = codebox_whole(box, value);
    x = codebox_whole(box, x);
    y = codebox_whole(box, y);
    commit(vm);
    return paths_put(&vm->paths, x, y, value);
}

static uint32_t enter(Machine *vm, Site site) {
    commit(vm);
    uint32_t entry = paths_enter(&vm->paths, site);
    if (vm->paths.quotes_padding) {
        vm->paths.quotes_padding = false;
        vm->pc = entry;
        machine_warn(vm, WARNING_PADDING_QUOTED);
    }
    return entry;
}

uint32_t machine_enter_site(Machine *vm, uint32_t site) {
    uint32_t entry = vm->paths.by_site.items[site].entry;
    return entry != NONE ? entry : enter(vm, vm->box->sites.items[site]);
}

static uint32_t box_jump(Machine *vm, uint32_t site) {
    const Codebox *box = vm->box;
    Site target = {.y = codebox_whole(box, pop(vm)), .direction = box->sites.items[site].direction};
    target.x = codebox_whole(box, pop(vm));
    if (is_valid_target(box, target.x, target.y)) return enter(vm, target);
    bool negative = number_sign(target.x) < 0 || number_sign(target.y) < 0;
    buffer_printf(&vm->message, "cannot jump to (");
    numeral_append_abridged(&vm->message, target.x);
    buffer_printf(&vm->message, ", ");
    numeral_append_abridged(&vm->message, target.y);
    machine_fail(vm, negative ? "): a coordinate is negative"
                              : "): it is outside the codebox (--arbitrary-jump allows that)");
}

static uint32_t box_dispatch(Machine *vm, uint32_t site) {
    Site at = vm->box->sites.items[site];
    uint32_t command = command_of(vm->box, pop(vm));
    if (!is_valid_command(command)) {
        commit(vm); /* The program never pushed the cell. */
        describe_invalid_command(&vm->message, command, at);
        machine_stop(vm, STOP_FAILED);
    }
    at.command = (uint8_t)command;
    at.mode = MODE_RUN;
    return enter(vm, at);
}

static uint32_t table_target(Machine *vm, const Instruction *instruction) {
    uint64_t index = index_of(pop(vm), 0);
    if (index >= instruction->a) machine_fail(vm, "the jump table has no such case");
    return instruction[1 + index].a;
}

/* Runs the instructions of the other classes. Returns where control goes, or NONE for straight on. */
static inline uint32_t steer(Machine *vm, const Instruction *instruction) {
    uint32_t operand = instruction->a;
    Value *top = vm->stack.top;
    switch (instruction->opcode) {
    case OP_HALT:
        vm->meter.fuel += operand; /* A trap is no work. */
        machine_stop(vm, operand ? STOP_TRAPPED : STOP_HALTED);
    case OP_FAIL:
        buffer_append(&vm->message, module_text(vm->module, instruction->text));
        machine_stop(vm, STOP_FAILED);
    case OP_JUMP:
    case OP_CASE: return operand;
    case OP_JUMP_IF_ZERO: return pop(vm) == 0 ? operand : NONE;
    case OP_JUMP_IF_NOT_ZERO: return pop(vm) != 0 ? operand : NONE;
    case OP_JUMP_IF_NEGATIVE: return number_sign(pop(vm)) < 0 ? operand : NONE;
    case OP_JUMP_IF_FLOAT_ZERO: return vm->floats[instruction->b] == 0 ? operand : NONE;
    case OP_JUMP_IF_FLOAT_NOT_ZERO: return vm->floats[instruction->b] != 0 ? operand : NONE;
    case OP_JUMP_TABLE: return table_target(vm, instruction);
    case OP_CALL: machine_push_return(vm, vm->pc + 1); return operand;
    case OP_RETURN:
        if (vm->calls.top == vm->calls.start) machine_fail(vm, "return without a call");
        return *--vm->calls.top;
    case OP_GET: push(vm, vm->registers[operand]); break;
    case OP_SET: vm->registers[operand] = pop(vm); break;
    case OP_LOAD:
        vm->meter.fuel -= vm->load_price;
        push(vm, heap_load(&vm->heap, pop_address(vm)));
        break;
    case OP_STORE:
        vm->stack.top--;
        heap_store(&vm->heap, pop_address(vm), top[-1]);
        break;
    case OP_BOX_GET:
        vm->stack.top -= 2;
        push(vm, machine_box_get(vm, top[-2], top[-1]));
        vm->meter.fuel -= vm->load_price;
        break;
    case OP_BOX_PUT:
        vm->stack.top -= 3;
        return machine_box_put(vm, top[-2], top[-1], top[-3]) ? machine_enter_site(vm, operand) : NONE;
    case OP_BOX_JUMP: return box_jump(vm, operand);
    case OP_BOX_CONTINUE: return machine_enter_site(vm, operand);
    case OP_BOX_DISPATCH: return box_dispatch(vm, operand);
    case OP_NOP: break;
    default: __builtin_trap();
    }
    return NONE;
}

static inline __attribute__((always_inline)) bool step(Machine *vm) {
    const Instruction *instruction = &vm->module->code.items[vm->pc];
    const OpcodeInfo *info = &opcode_info[instruction->opcode];
    need(vm, (uint64_t)info->needs);
    if (UNLIKELY(vm->stack.top > vm->stack.limit)) stack_reserve(&vm->stack, 1);
    if (UNLIKELY(objects_want_collection())) machine_collect(vm, vm->stack.top, 0);

    uint32_t target = NONE;
    Value *top = vm->deferral.top = vm->stack.top, result;
    switch (info->class) {
    case CLASS_STACK: arrange_stack(vm, instruction); break;
    case CLASS_FLOAT: vm->floats[instruction->a] = float_result(vm->floats, instruction); break;
    case CLASS_PURE:
        result = checked(vm, number_compute(instruction->opcode, top[-info->needs], top[-1]));
        vm->stack.top -= info->needs;
        push(vm, result);
        break;
    case CLASS_SERVICE:
        result = machine_serve(vm, instruction, info->needs ? pop(vm) : 0);
        if (is_fault(result)) machine_stop(vm, STOP_FAILED);
        if (info->leaves) push(vm, result);
        break;
    default: target = steer(vm, instruction);
    }
    commit(vm);
    vm->pc = target == NONE ? vm->pc + 1 : target;
    return target != NONE;
}

bool machine_step(Machine *vm) {
    return step(vm);
}

bool machine_pay_and_step(Machine *vm, uint64_t budget) {
    uint64_t payment = MIN(budget, vm->deferral.owed);
    vm->meter.fuel -= (int64_t)payment;
    vm->deferral.owed -= payment;
    if (vm->deferral.owed) return false;
    vm->deferral.is_paid = true;
    vm->meter.fuel--;
    machine_step(vm);
    vm->deferral.is_paid = false;
    return true;
}

void run_plain(Machine *vm, void *unused) {
    (void)unused;
    if (vm->deferral.owed) machine_pay_and_step(vm, vm->deadline - MIN(machine_work(vm), vm->deadline));
    while (machine_work(vm) < vm->deadline) {
        vm->meter.fuel--;
        step(vm);
    }
}
