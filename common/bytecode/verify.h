/* What makes a module safe to run. Every instruction checks the stack and its values as it runs, so
 * only the operands that index something need checking beforehand. */
#pragma once

#include "common/bytecode/module.h"

typedef struct {
    const char *reason;   /* NULL if the module is sound. */
    uint32_t instruction; /* NONE if no single one is at fault. */
} Flaw;

Flaw module_verify(const Module *module);
