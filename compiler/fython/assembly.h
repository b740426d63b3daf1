/* The parts of the reader of assembly. */
#pragma once

#include "compiler/fython/fython.h"

/* words.c. Each takes from the start of `rest`, and takes nothing unless what it reads is there. A name is a
 * letter and then letters, digits or _. A label's definition is a name and a colon. */
Slice fython_take_letters(Slice *rest);
Slice fython_take_name(Slice *rest);
Slice fython_take_definition(Slice *rest);
bool fython_take_parameter(Slice *rest, Value *parameter);

/* mistakes.c. `rest` follows the instruction's name, and its operand if it has one. `nop` is FYTHON_COMMANDS.
 */
void fython_check_remark(Source *source, const FythonProgram *before, FythonCommand command, bool has_operand,
                         Slice rest);

/* The line does not start with a letter. */
void fython_check_comment(Source *source, Slice line);
void fython_report_unknown(Source *source, Slice word);
