/* Infers the types that each variable can have at each instruction, along the control flow. */
#pragma once

#include "compiler/moon/moon.h"

/* The types that the operands can have on arriving at an instruction. */
typedef struct {
    bool reached;
    Types operands[2]; /* 0 for one that is no variable. */
} Arrival;

/* One for each instruction. The caller frees them. */
Arrival *moon_infer_types(const MoonProgram *program);

/* The type that the literals take in an instruction with no variable among its operands. */
Type moon_type_of_literals(const MoonInstruction *instruction);

/* The types with which the instruction works. With none, it is sure to fail. */
Types moon_working_types(const MoonInstruction *instruction, const Types operands[2]);

/* explain.c */
void moon_annotate(Source *source, const MoonProgram *program, const Arrival *arrivals);
