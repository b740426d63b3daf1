/* ><>. The lowering itself is in common/codebox, because the VM needs it too. */
#pragma once

#include "compiler/language.h"

extern const Family fish_family;

/* explain.c. The first names each command. The second annotates the cells, and returns whether the pointer
 * may meet one that is no command. */
void fish_name_commands(Notes *notes, const Codebox *box);
bool fish_explain(Source *source, Codebox *box);

/* mistakes.c: warns of slips. The module's paths are linked, and it has its footprint. */
void fish_check(Source *source, const Module *module);
