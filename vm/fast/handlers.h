/* The handlers that move values, serve and steer. */
#pragma once

#include "vm/fast/arithmetic.h"

HANDLER(move) {
    Value value = operand(core, a);
    if (to == IN_ACCUMULATOR) return result(core, to, value);
    *locate(core, to, take_words(core, 1)) = value;
    return false;
}

/* Where a cell is if it is at hand, and otherwise NULL. `far` searches every page, and the strays. */
INLINE Value *cell_at(const Core *core, Value address, Value offset, bool far) {
    const Heap *heap = &core->vm->heap;
    uint64_t index = index_of(address, offset);
    if (far)
        return __builtin_add_overflow(address, offset - HEAP_OFFSET, &address) ? NULL
                                                                               : heap_cell(heap, address);
    if (UNLIKELY(index >= heap->dense_size)) {
        const RecentPage *page = heap_recent_page(heap, index);
        if (page->number != index / HEAP_PAGE_CELLS) return NULL;
        if (!page->cells) __builtin_unreachable();
        return &page->cells[index % HEAP_PAGE_CELLS];
    }
    Value *cell = &heap->dense[index];
    if (!cell) __builtin_unreachable();
    return cell;
}

INLINE bool load(Core *core, Where a, Where to, bool far) {
    Value address = operand(core, a);
    const Address *at = EXTRAS(load);
    const Value *cell = cell_at(core, address, at->offset, far);
    return result(core, to,
                  LIKELY(cell) ? *cell : SLOW_CALL(core, slow_load(core->vm, core->sp, at, address)));
}

INLINE bool store(Core *core, Where a, Where b, bool far) {
    Value address = operand(core, a), value = operand(core, b);
    const Address *at = EXTRAS(store);
    Value *cell = cell_at(core, address, at->offset, far);
    if (LIKELY(cell))
        *cell = value;
    else
        core->accumulator =
            SLOW_CALL(core, slow_store(core->vm, core->sp, at, address, value, core->accumulator));
    return false;
}

INLINE bool increase(Core *core, Where a, Where to, bool far) {
    Value address = operand(core, a), sum;
    const Increase *by = EXTRAS(increase);
    Value *cell = cell_at(core, address, by->offset, far);
    if (UNLIKELY(!cell || !is_small(*cell) || __builtin_add_overflow(*cell, by->amount, &sum)))
        return result(core, to, SLOW_CALL(core, slow_increase(core->vm, core->sp, by, address)));
    return result(core, to, *cell = sum);
}

#define NEAR_AND_FAR(action, second)           \
    HANDLER(action) {                          \
        return action(core, a, second, false); \
    }                                          \
    HANDLER(far_##action) {                    \
        return action(core, a, second, true);  \
    }
NEAR_AND_FAR(load, to)
NEAR_AND_FAR(store, b)
NEAR_AND_FAR(increase, to)

INLINE Value get_from_row(Core *core, const Row *row, Value x, Value y) {
    uint64_t index = index_of(x, row->offset);
    return LIKELY(index < row->capacity) ? row->cells[index]
                                         : SLOW_CALL(core, slow_box_get(core->vm, core->sp, x, y));
}

/* Returns whether the trace must be left, because it is stale or has taken too long. */
INLINE bool put_in_row(Core *core, const Row *row, Value x, Value y, Value value, Where from) {
    uint64_t index = index_of(x, row->offset);
    if (UNLIKELY(index >= row->capacity || !(row->marks[index] & MARK_PLAIN) ||
                 !is_small(tag(value, from)))) {
        core->accumulator = SLOW_CALL(core, slow_box_put(core->vm, core->sp, x, y, value, core->accumulator));
        return core->vm->cache.staleness != FRESH || core->fuel <= core->vm->cache.overdue;
    }
    row->cells[index] = value;
    return false;
}

HANDLER(row_get) {
    Value x = operand(core, a);
    const InRow *in = EXTRAS(row_get);
    return result(core, to, get_from_row(core, in->row, x, in->y));
}

HANDLER(row_put) {
    Value x = operand(core, a), value = operand(core, b);
    const RowPut *put = EXTRAS(row_put);
    return jump_if(core, &put->if_stale, put_in_row(core, put->in.row, x, put->in.y, value, b));
}

HANDLER(box_get) {
    Value x = operand(core, a), y = operand(core, b);
    return result(core, to, get_from_row(core, codebox_row(core->vm->box, y), x, y));
}

/* It has a third operand in place of a destination. */
HANDLER(box_put) {
    Value x = operand(core, a), y = operand(core, b), value = operand(core, to);
    const Jump *if_stale = EXTRAS(box_put);
    return jump_if(core, if_stale, put_in_row(core, codebox_row(core->vm->box, y), x, y, value, to));
}

HANDLER(depth) {
    Value bias = EXTRAS(depth)->bias;
    return result(core, to, small((Value *)core->sp - core->vm->stack.base) + bias);
}

HANDLER(peek) {
    return result(core, to, ((Value *)core->sp)[EXTRAS(peek)->index]);
}

HANDLER(take_bottom) {
    Value *base = core->vm->stack.base++, value = *base;
    for (int64_t i = 1, index = EXTRAS(take_bottom)->index; UNLIKELY(i <= index); i++) SWAP(value, base[i]);
    return result(core, to, value);
}

HANDLER(put_bottom) {
    Value value = operand(core, a), *base = core->vm->stack.base;
    const BottomPut *put = EXTRAS(put_bottom);
    if (jump_if(core, &put->if_no_room, base == core->vm->stack.floor)) return true;
    for (int64_t index = put->index; UNLIKELY(index > 0); index--) SWAP(value, base[index - 1]);
    base[-1] = value;
    core->vm->stack.base = base - 1;
    return false;
}

HANDLER(open_stack) {
    Value *base = (Value *)core->sp + EXTRAS(open_stack)->index;
    return SLOW_CALL(core, stack_open(&core->vm->stack, base, core->vm->registers), false);
}

HANDLER(close_stack) {
    stack_resume_lower(&core->vm->stack, core->vm->registers);
    return called(core, false);
}

/* A read may break off the run, which then needs the state. */
INLINE Value serve(Core *core, const Request *request, Value argument) {
    if (REFUSES_CALL(core)) return 0;
    give_state(core);
    Value answer = slow_serve(core->vm, core->sp, request, argument);
    take_state(core);
    return called(core, answer);
}

HANDLER(serve) {
    Value argument = operand(core, a);
    return result(core, to, serve(core, EXTRAS(serve), argument));
}

HANDLER(random) {
    return result(core, to, small((int64_t)random_up_to(&core->vm->random, EXTRAS(random)->most)));
}

HANDLER(read_char) {
    const Request *request = EXTRAS(read_char);
    Value character;
    if (UNLIKELY(!input_try_byte(&core->vm->input, request->refused, &character)))
        character = serve(core, request, 0);
    return result(core, to, character);
}

HANDLER(write_char) {
    Value character = operand(core, a);
    const Service *service = EXTRAS(write_char);
    if (UNLIKELY(!output_try_byte(&core->vm->output, service->refused, character)))
        core->accumulator =
            SLOW_CALL(core, slow_write(core->vm, core->sp, service, character, core->accumulator));
    return false;
}

HANDLER(write_number) {
    Value number = operand(core, a);
    const Service *service = EXTRAS(write_number);
    if (LIKELY(output_try_number(&core->vm->output, number))) return false;
    if (is_small(number))
        return SLOW_CALL(core, output_write_small(&core->vm->output, small_integer(number)), false);
    core->accumulator = SLOW_CALL(core, slow_write(core->vm, core->sp, service, number, core->accumulator));
    return false;
}

HANDLER(if_float_zero) {
    double x = float_operand(core, a);
    return jump_if(core, EXTRAS(if_float_zero), x == 0);
}

HANDLER(if_float_not_zero) {
    double x = float_operand(core, a);
    return jump_if(core, EXTRAS(if_float_not_zero), x != 0);
}

INLINE bool branch(Core *core, Where a, Where b, unsigned mask) {
    Value x = operand(core, a), y = operand(core, b);
    const Jump *jump = EXTRAS(if_equal);
    /* A small integer equals only the same word. */
    bool ordering = mask != IF_EQUAL && mask != (IF_LESS | IF_GREATER);
    if (UNLIKELY(!is_small(ordering ? tag(x, a) | tag(y, b) : tag(y, b))))
        return jump_if(core, jump, SLOW_CALL(core, slow_outcome(x, y) & mask));
    switch (mask) {
    case IF_LESS: return jump_if(core, jump, x < y);
    case IF_EQUAL: return jump_if(core, jump, x == y);
    case IF_GREATER: return jump_if(core, jump, x > y);
    case IF_LESS | IF_EQUAL: return jump_if(core, jump, x <= y);
    case IF_GREATER | IF_EQUAL: return jump_if(core, jump, x >= y);
    default: return jump_if(core, jump, x != y);
    }
}

#define BRANCH(action)                                           \
    HANDLER(action) {                                            \
        return branch(core, a, b, DO_##action - DO_if_less + 1); \
    }
BRANCH(if_less)
BRANCH(if_equal)
BRANCH(if_not_greater)
BRANCH(if_greater)
BRANCH(if_not_equal)
BRANCH(if_not_less)

HANDLER(if_huge) {
    Value x = operand(core, a);
    return jump_if(core, EXTRAS(if_huge),
                   UNLIKELY(is_object(x)) && object_limbs(as_object(x)) > core->vm->meter.huge_limbs);
}

HANDLER(select) {
    Value key = operand(core, a);
    const Selection *selection = EXTRAS(select);
    if (key == selection->expected) return false;
    const Case *found = find_case(selection->cases, key);
    return jump_if(core, LIKELY(found && found->jump.target) ? &found->jump : &selection->cases->otherwise,
                   true);
}

/* The key is known to be in range. */
HANDLER(fork) {
    Value key = operand(core, a);
    return jump_if(core, &EXTRAS(fork)->ways[small_integer(key)], true);
}

HANDLER(jump) {
    return jump_if(core, EXTRAS(jump), true);
}

INLINE bool depth_suits(const Core *core, const EntryGuard *guard) {
    return (uint64_t)(core->sp - (char *)core->vm->stack.base - guard->least) <= guard->span;
}

INLINE bool has_room(const Core *core) {
    return core->sp <= (char *)core->vm->stack.limit;
}

HANDLER(enter) {
    EntryGuard *guard = (EntryGuard *)(core->ip - 1);
    if (UNLIKELY(!has_room(core))) SLOW_CALL(core, core->sp = slow_reserve(core->vm, core->sp), 0);
    core->ip = guard->body;
    return jump_if(core, &guard->info->otherwise, !depth_suits(core, guard));
}

/* Goes to a root, making its checks here to save a dispatch. */
INLINE bool arrive(Core *core, EntryGuard **link) {
    EntryGuard *guard = *link;
    core->ip = guard->body;
    if (LIKELY(depth_suits(core, guard) && has_room(core))) return true;
    core->vm->cache.failed_link = link;
    core->ip = &guard->enter;
    return true;
}

INLINE bool rest_at(Core *core, uint32_t pc) {
    core->vm->pc = pc;
    core->ip = &core->vm->cache.rest[1];
    return true;
}

/* The address is one that the translator has room for. */
INLINE bool go_to(Core *core, uint32_t pc) {
    EntryGuard **link = &core->vm->cache.roots[pc];
    return LIKELY(*link) ? arrive(core, link) : rest_at(core, pc);
}

/* An entry guard that stands in for a root that is yet to be made, or has been retired. */
HANDLER(relink) {
    Cache *cache = &core->vm->cache;
    uint32_t pc = ((EntryGuard *)(core->ip - 1))->at.pc;
    if (cache->roots[pc]) *cache->failed_link = cache->roots[pc];
    return go_to(core, pc);
}

HANDLER(retired) {
    return go_to(core, core->ip[-2].pc);
}

INLINE bool follow(Core *core, Link *link) {
    core->sp += link->shift;
    core->fuel -= link->work;
    return arrive(core, &link->guard);
}

HANDLER(link) {
    return follow(core, EXTRAS(link));
}

/* All the addresses are copied, whatever their number. */
INLINE bool push_returns(Core *core, const Returns *returns) {
    Calls *calls = &core->vm->calls;
    if (UNLIKELY(calls->end - calls->top < RETURNS_AT_ONCE)) SLOW_CALL(core, machine_grow_calls(core->vm), 0);
    if (HAS_REFUSED(core)) return false;
    uint32_t *top = calls->top;
    calls->top = top + returns->count;
    memcpy(top, returns->addresses, sizeof returns->addresses);
    return false;
}

HANDLER(push_returns) {
    return push_returns(core, EXTRAS(push_returns));
}

HANDLER(call) {
    enum { CACHE_LINE = 64 };
    Call *call = EXTRAS(call);
    push_returns(core, &call->returns);
    /* In a large program, the callee and the place to return to have often left the cache. */
    __builtin_prefetch(core->vm->cache.roots[call->returns.addresses[call->returns.count - 1]]);
    __builtin_prefetch((char *)call->link.guard + CACHE_LINE);
    return follow(core, &call->link);
}

INLINE void end_trace(Core *core, const Ending *ending) {
    core->sp += ending->shift;
    core->fuel -= ending->work;
}

INLINE bool step_plainly(Core *core, uint32_t pc) {
    give_state(core);
    bool may_go_on = slow_step(core->vm, pc);
    take_state(core);
    called(core, 0);
    return may_go_on ? go_to(core, core->vm->pc) : rest_at(core, core->vm->pc);
}

INLINE void fail(const Core *core, uint32_t pc) {
    give_state(core);
    slow_fail(core->vm, pc);
}

HANDLER(step) {
    const Ending *ending = EXTRAS(step);
    end_trace(core, ending);
    return step_plainly(core, ending->pc);
}

/* Only the file's code has calls, so a return address is always one that the translator has room for. */
HANDLER(pop_return) {
    const Ending *ending = EXTRAS(pop_return);
    end_trace(core, ending);
    if (UNLIKELY(core->vm->calls.top == core->vm->calls.start)) fail(core, ending->pc);
    return go_to(core, *--core->vm->calls.top);
}

HANDLER(table) {
    const Ending *ending = EXTRAS(table);
    end_trace(core, ending);
    const Instruction *table = &core->vm->module->code.items[ending->pc];
    uint64_t index = index_of(((Value *)core->sp)[-1], 0);
    if (UNLIKELY(index >= table->a)) fail(core, ending->pc);
    core->sp -= sizeof(Value);
    return go_to(core, table[1 + index].a);
}
