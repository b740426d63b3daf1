#include "common/codebox/site_index.h"

#include "common/numbers/number.h"

static uint32_t tag_of(const Site *site) {
    return (uint32_t)site->command << 4 | (uint32_t)site->mode << 2 | site->direction;
}

static uint32_t hash_of(const Site *site) {
    return key_hash(site->x, site->y, tag_of(site));
}

static bool same_site(const Site *a, const Site *b) {
    return same_integer(a->x, b->x) && same_integer(a->y, b->y) && tag_of(a) == tag_of(b);
}

uint32_t site_index_find(const SiteIndex *index, const Codebox *box, const Site *site) {
    if (!index->capacity) return NONE;
    uint32_t hash = hash_of(site);
    for (size_t at = hash;; at++) {
        SiteSlot slot = index->slots[at & (index->capacity - 1)];
        if (!slot.hash) return NONE;
        if (slot.hash == hash && same_site(&box->sites.items[slot.site], site)) return slot.site;
    }
}

static void place(SiteIndex *index, SiteSlot slot) {
    size_t at = slot.hash;
    while (index->slots[at & (index->capacity - 1)].hash) at++;
    index->slots[at & (index->capacity - 1)] = slot;
}

void site_index_add(SiteIndex *index, const Codebox *box, uint32_t site) {
    if (2 * (size_t)site >= index->capacity) {
        SiteIndex larger = {.capacity = MAX(2 * index->capacity, 16)};
        larger.slots = memory_prefault(memory_allocate(larger.capacity, sizeof(SiteSlot)),
                                       larger.capacity * sizeof(SiteSlot));
        for (size_t at = 0; at < index->capacity; at++)
            if (index->slots[at].hash) place(&larger, index->slots[at]);
        memory_free(index->slots);
        *index = larger;
    }
    place(index, (SiteSlot){hash_of(&box->sites.items[site]), site});
}

void site_index_free(SiteIndex *index) {
    memory_free(index->slots);
    *index = (SiteIndex){0};
}
