/* The parts of the reader of assembly. */
#pragma once

#include "compiler/fython/fython.h"

/* words.c. Both take from the start of `rest`. The second takes nothing unless an integer is there. */
Slice fython_take_letters(Slice *rest);
bool fython_take_parameter(Slice *rest, Value *parameter);

/* mistakes.c. `rest` follows the instruction's name, and its integer if it has one. */
void fython_check_remainder(Source *source, const FythonInstruction *instruction, bool has_integer,
                            Slice rest);

/* The same for an instruction that takes no parameter. `rest` follows its name. */
void fython_check_no_parameter(Source *source, const FythonProgram *before, FythonCommand command,
                               Slice rest);

/* The line does not start with a letter. */
void fython_check_comment(Source *source, Slice line);
void fython_report_unknown(Source *source, Slice word);
