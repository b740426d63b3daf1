/* From the commands in a codebox to bytecode. Both esoc and the VM lower with this. */
#pragma once

#include "common/bytecode/builder.h"
#include "common/codebox/commands.h"
#include "common/codebox/paths.h"

/* The registers that hold the value of `&`, and whether it has one. */
enum { HELD_VALUE, HOLDS_VALUE };

/* lower.c: appends the code of the path that starts at the site. */
void lower_path(Paths *paths, uint32_t site);

/* operations.c: lowers a command that is the same wherever the pointer is. Returns false for any other. */
bool lower_operation(Builder *builder, unsigned rules, uint32_t command);
