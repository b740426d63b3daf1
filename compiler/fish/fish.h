/* ><>. The lowering itself is in common/codebox, because the VM needs it too. */
#pragma once

#include "compiler/language.h"

extern const Family fish_family;
extern const Reference fish_reference;

/* explain.c. The first names each command. The second annotates the cells. */
void fish_name_commands(Notes *notes, const Codebox *box);
void fish_explain(Source *source, Module *module);

/* mistakes.c: warns of slips. The module's paths must be linked. */
void fish_check(Source *source, const Module *module);
