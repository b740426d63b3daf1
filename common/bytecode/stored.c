#include "common/bytecode/stored.h"

#include <math.h>

#include "common/numbers/number.h"
#include "common/numbers/numeral.h"

void stored_add(StoredList *list, StoredKind kind, Slice bytes) {
    VECTOR_PUSH(*list, (Stored){.kind = kind});
    buffer_append(&VECTOR_LAST(*list).bytes, bytes);
    buffer_string(&VECTOR_LAST(*list).bytes);
}

Stored *stored_find(const StoredList *list, StoredKind kind) {
    VECTOR_EACH(stored, *list) {
        if (stored->kind == kind) return stored;
    }
    return NULL;
}

const char *stack_number(const Module *module, Slice numeral, Value *number) {
    if (!numeral_is_decimal(numeral)) return " is no number";
    *number = numeral_to_number(numeral, module->box && (module->box->rules & RULE_EXACT_FRACTIONS));
    if (is_fault(*number)) return " is too large for a floating-point number";
    return is_integer(*number) || !module_has_only_integers(module)
               ? NULL
               : ": this program takes only whole numbers";
}

const char *stored_verify(const Module *module) {
    size_t counts[STORED_KINDS] = {0};
    bool takes_any = !module->stored.count || !module_has_only_integers(module);
    VECTOR_EACH(stored, module->stored) {
        Slice numeral = buffer_slice(&stored->bytes);
        if (counts[stored->kind]++ && !fills_stack(stored->kind))
            return "it stores two inputs, or two descriptions";
        /* Only the spelling is looked at, since 1e999999999 would take long to work out. */
        if (stored->kind == STORED_NUMBER &&
            !(takes_any ? numeral_is_decimal(numeral) &&
                              (numeral_is_integer(numeral) || isfinite(numeral_to_real(numeral)))
                        : numeral_is_integer(numeral)))
            return takes_any ? "a stored number is none, or is too large for a floating-point number"
                             : "this program takes only whole numbers, written in digits";
    }
    return NULL;
}
