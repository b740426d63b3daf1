/* Decides where each value lives. In order of preference: straight in the cell that it is about to be
 * stored to, in the accumulator alone, in the slot where it ends up, or in a temporary. A value that was
 * read from a slot or a cell stays there until something is about to overwrite it. */
#include "vm/fast/emitter.h"

/* In nodes. Looking further for a store would save more moves, and emit more slowly. */
enum { LOOK_AHEAD = 24 };

static Place slot_place(int slot) {
    return (Place){IN_SLOT, .slot = slot};
}

static Ref *temporary_owner(Emitter *emitter, size_t index) {
    while (emitter->temporary_count <= index) emitter->temporary_owners[emitter->temporary_count++] = 0;
    return &emitter->temporary_owners[index];
}

void places_begin(Emitter *emitter) {
    const Trace *trace = emitter->trace;
    for (Ref ref = 1; ref < trace->count; ref++) {
        const Node *node = &trace->nodes[ref];
        if (node->kind != NODE_FOUND) continue;
        if (node->place.where == IN_SLOT)
            emitter->slot_owners[REACH + node->place.slot] = ref;
        else
            *temporary_owner(emitter, (size_t)(cell_of(node->place) - emitter->cache->temporaries)) = ref;
    }
    const Snapshot *last = &trace->snapshots[trace->last];
    for (int slot = last->low; slot < last->height; slot++)
        node_of(emitter, last->refs[slot - last->low])->home = (int16_t)(REACH + slot);
}

void places_note_cell(Emitter *emitter, Ref ref, Place cell) {
    if (node_of(emitter, ref)->last_use > start_of(emitter->current) && !is_constant(emitter->trace, ref))
        emitter->holdings[emitter->holding_count++] = (Holding){ref, cell};
}

/* Whether the owner of a place has no use for it after the moment. */
static bool is_free(const Emitter *emitter, Ref owner, Moment moment) {
    return !owner || node_of(emitter, owner)->last_use <= moment;
}

static Place claim_temporary(Emitter *emitter, Ref ref, Moment moment) {
    size_t index = 0;
    while (!is_free(emitter, *temporary_owner(emitter, index), moment)) index++;
    emitter->temporary_owners[index] = ref;
    emitter->cache->temporaries_used = MAX(emitter->cache->temporaries_used, index + 1);
    return cell_place(REGION_NONE, &emitter->cache->temporaries[index]);
}

static Place claim_lasting_place(Emitter *emitter, Ref ref, Moment moment) {
    int home = node_of(emitter, ref)->home;
    if (!home || !is_free(emitter, emitter->slot_owners[home], moment))
        return claim_temporary(emitter, ref, moment);
    emitter->slot_owners[home] = ref;
    return slot_place(home - REACH);
}

void places_spill(Emitter *emitter, Ref ref) {
    /* The move comes before the current operation, whose operands must survive it. */
    Place place = claim_lasting_place(emitter, ref, end_of(emitter->current - 1));
    operation_move(emitter, ref, place);
    node_of(emitter, ref)->place = place;
}

static bool lies_in(Place place, Place cell) {
    return place.where == IN_CELL && (cell.where ? same_place(place, cell) : place.region == cell.region);
}

void places_vacate(Emitter *emitter, Place cell) {
    Holding *holdings = emitter->holdings;
    for (size_t i = 0; i < emitter->holding_count;) {
        Ref ref = holdings[i].ref;
        Node *node = node_of(emitter, ref);
        bool needed = node->last_use > start_of(emitter->current);
        if (needed && !lies_in(holdings[i].cell, cell)) {
            i++;
            continue;
        }
        holdings[i] = holdings[--emitter->holding_count];
        for (size_t other = 0; needed && other < emitter->holding_count && lies_in(node->place, cell);
             other++)
            if (holdings[other].ref == ref) node->place = holdings[other].cell;
        if (needed && lies_in(node->place, cell)) places_spill(emitter, ref);
    }
}

/* The coming store of this node, if nothing could tell that it happened now. */
static Node *early_store(const Emitter *emitter, Ref ref) {
    Node *first = node_of(emitter, ref) + 1,
         *end = node_of(emitter, MIN(ref + LOOK_AHEAD, emitter->trace->count));
    for (Node *store = first; store < end; store++) {
        if (store->kind != NODE_SET_CELL || store->a != ref) continue;
        for (const Node *between = first; between < store; between++)
            if (between->kind != NODE_DEAD && node_touches(between, store->place)) return NULL;
        return store;
    }
    return NULL;
}

static bool lasts_in_accumulator(const Emitter *emitter, Ref ref) {
    const Node *node = node_of(emitter, ref);
    if (node->in_snapshot) return false;
    for (const Node *between = node + 1; between < node_of(emitter, node_at(node->last_use)); between++)
        if (makes_value(between)) return false;
    return true;
}

static bool may_stay_unpacked(const Node *node, const Node *user) {
    if (!computes_reals(node) || node->uses != 1 || node->in_snapshot || !computes_reals(user)) return false;
    while (++node < user)
        if (makes_code(node)) return false;
    return true;
}

Place places_choose(Emitter *emitter) {
    Ref ref = emitter->current;
    const Node *node = node_of(emitter, ref);
    if (may_stay_unpacked(node, node_of(emitter, node_at(node->last_use))))
        return (Place){.where = IN_NOTHING};
    Node *store = early_store(emitter, ref);
    if (store) {
        store->kind = NODE_DEAD;
        places_vacate(emitter, store->place);
        places_note_cell(emitter, ref, store->place);
        return store->place;
    }
    if (lasts_in_accumulator(emitter, ref)) return (Place){.where = IN_ACCUMULATOR};
    return claim_lasting_place(emitter, ref, start_of(ref));
}

static bool is_in_slot(const Emitter *emitter, Ref ref, int slot) {
    Place place = node_of(emitter, ref)->place;
    return place.where == IN_SLOT && place.slot == slot;
}

void places_settle(Emitter *emitter) {
    const Snapshot *last = &emitter->trace->snapshots[emitter->trace->last];
    if (last->low == last->height) return;
    const Ref *wanted = last->refs;
    int pending[2 * REACH], count = 0;
    uint16_t readers[2 * REACH] = {0};
    for (int slot = last->low; slot < last->height; slot++) {
        Place from = node_of(emitter, wanted[slot - last->low])->place;
        if (is_in_slot(emitter, wanted[slot - last->low], slot)) continue;
        pending[count++] = slot;
        if (from.where == IN_SLOT) readers[REACH + from.slot]++;
    }
    while (count) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int slot = pending[i];
            if (readers[REACH + slot]) {
                pending[kept++] = slot;
                continue;
            }
            Place from = node_of(emitter, wanted[slot - last->low])->place;
            operation_move(emitter, wanted[slot - last->low], slot_place(slot));
            if (from.where == IN_SLOT) readers[REACH + from.slot]--;
        }
        /* Only cycles are left. Lift one value out, into the accumulator. */
        if (kept == count) {
            Ref ref = emitter->slot_owners[REACH + pending[0]];
            operation_move(emitter, ref, (Place){.where = IN_ACCUMULATOR});
            node_of(emitter, ref)->place.where = IN_ACCUMULATOR;
            readers[REACH + pending[0]] = 0;
        }
        count = kept;
    }
}
