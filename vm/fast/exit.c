#include "vm/fast/trace.h"

void exit_rebuild_state(Machine *vm, const Exit *exit) {
    Value *sp = vm->stack.top, values[2 * REACH];
    int size = exit->height - exit->low;
    for (int i = 0; i < size; i++) {
        Place place = exit->places[i];
        values[i] = place.where == IN_SLOT        ? sp[place.slot]
                    : place.where == IN_IMMEDIATE ? place.value
                    : place.by_address            ? heap_load(&vm->heap, place.value)
                                                  : *cell_of(place);
    }
    for (int i = 0; i < size; i++) sp[exit->low + i] = values[i];
    vm->stack.top = sp + exit->height;
    vm->pc = exit->pc;
    for (int i = 0; i < exit->call_count; i++) machine_push_return(vm, exit_calls(exit)[i]);
}
