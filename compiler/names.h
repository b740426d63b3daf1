/* Numbers distinct names from 0, in the order in which they are first seen. */
#pragma once

#include "common/base/text.h"
#include "common/numbers/table.h"

typedef struct {
    uint32_t offset, length;
} Name;

typedef struct {
    VECTOR(Name) list;
    Buffer spellings;
    Table numbers; /* By the hash of the spelling. */
} Names;

uint32_t names_intern(Names *names, Slice spelling);

/* NONE if it is not there. */
uint32_t names_find(const Names *names, Slice spelling);
Slice names_spelling(const Names *names, uint32_t number);
void names_free(Names *names);
