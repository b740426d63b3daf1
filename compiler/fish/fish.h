/* ><>. The lowering itself is in common/codebox, because the VM needs it too. */
#pragma once

#include "compiler/language.h"

extern const Family fish_family;
