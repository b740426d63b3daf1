/* esoc --run: compiles each source, and becomes esovm. */
#pragma once

#include "compiler/command/settings.h"

_Noreturn void run_sources(const Settings *settings);
