/* What a compiled program says about itself. */
#pragma once

#include "common/bytecode/module.h"

/* For --info. */
void describe_file(Buffer *out, const Module *module, uint32_t format_version);

/* For an executable's --help. */
void describe_usage(Buffer *out, const Module *module);
