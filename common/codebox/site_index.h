/* Finds a site's number. It is searched at every computed jump, so it is small: the sites stay in the
 * codebox. */
#pragma once

#include "common/bytecode/codebox.h"

typedef struct {
    uint32_t hash, site; /* The hash is 0 in an unused slot. */
} SiteSlot;

typedef struct {
    SiteSlot *slots;
    size_t capacity;
    uint64_t seed;
} SiteIndex;

/* Returns NONE if it is not there. */
uint32_t site_index_find(const SiteIndex *index, const Codebox *box, const Site *site);

/* Sites are added in the order of their numbers. A file may list one many times, and the first counts. */
void site_index_add(SiteIndex *index, const Codebox *box, uint32_t site);
void site_index_free(SiteIndex *index);
