#include "common/codebox/site_index.h"

#include "common/base/secret.h"
#include "common/numbers/number.h"
#include "common/numbers/work.h"

static uint32_t tag_of(const Site *site) {
    return (uint32_t)site->command << 4 | (uint32_t)site->mode << 2 | site->direction;
}

static uint32_t hash_of(const SiteIndex *index, const Site *site) {
    return key_hash((Key){site->x, site->y, tag_of(site)}, index->seed);
}

static bool same_site(const Site *a, const Site *b) {
    return same_integer(a->x, b->x) && same_integer(a->y, b->y) && tag_of(a) == tag_of(b);
}

/* The site's slot, or the unused one where it belongs. */
static inline SiteSlot *probe(const SiteIndex *index, const Codebox *box, const Site *site, uint32_t hash) {
    for (size_t at = hash;; at++) {
        SiteSlot *slot = &index->slots[at & (index->capacity - 1)];
        if (!slot->hash || (slot->hash == hash && same_site(&box->sites.items[slot->site], site)))
            return slot;
    }
}

uint32_t site_index_find(const SiteIndex *index, const Codebox *box, const Site *site) {
    if (!index->capacity) return NONE;
    if (index->capacity > CACHED_BYTES / sizeof(Site)) work_charge(3, RATE_CACHE_MISS);
    const SiteSlot *slot = probe(index, box, site, hash_of(index, site));
    return slot->hash ? slot->site : NONE;
}

static void place(SiteIndex *index, SiteSlot slot) {
    size_t at = slot.hash;
    while (index->slots[at & (index->capacity - 1)].hash) at++;
    index->slots[at & (index->capacity - 1)] = slot;
}

void site_index_add(SiteIndex *index, const Codebox *box, uint32_t site) {
    if (2 * (size_t)site >= index->capacity) {
        SiteIndex larger = {.capacity = MAX(2 * index->capacity, 16), .seed = secret_seed()};
        larger.slots = memory_prefault(memory_allocate(larger.capacity, sizeof(SiteSlot)),
                                       larger.capacity * sizeof(SiteSlot));
        for (size_t at = 0; at < index->capacity; at++)
            if (index->slots[at].hash) place(&larger, index->slots[at]);
        memory_free(index->slots);
        *index = larger;
    }
    uint32_t hash = hash_of(index, &box->sites.items[site]);
    SiteSlot *slot = probe(index, box, &box->sites.items[site], hash);
    if (!slot->hash) *slot = (SiteSlot){hash, site};
}

void site_index_free(SiteIndex *index) {
    memory_free(index->slots);
    *index = (SiteIndex){0};
}
