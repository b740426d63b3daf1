/* --cases and --repeat: runs each program on each input, and gives a table of verdicts and figures. */
#pragma once

#include "common/command/status.h"
#include "vm/command/load.h"

Status compare(BytecodeFiles programs, const Settings *settings);
