/* Turns a snapshot into an exit. */
#include "vm/fast/emitter.h"

Exit *make_exit(Emitter *emitter, uint16_t index, Jump *patch) {
    const Trace *trace = emitter->trace;
    const Snapshot *snapshot = &trace->snapshots[index];
    size_t size = (size_t)(snapshot->height - snapshot->low),
           calls_size = (size_t)snapshot->call_count * sizeof(uint32_t);
    Exit *exit = allocate(emitter, sizeof *exit + size * sizeof(Place) + calls_size);
    *exit = (Exit){.at.pc = NONE,
                   .stub = emitter->cache->rest[1],
                   .patch = patch,
                   .tree = trace->tree,
                   .range = range_at(trace->required, snapshot->bottom),
                   .pc = snapshot->pc,
                   .low = (int16_t)snapshot->low,
                   .height = (int16_t)snapshot->height,
                   .kind = snapshot->kind,
                   .key_depth = (uint8_t)snapshot->key_depth,
                   .call_count = (uint8_t)snapshot->call_count,
                   .lineage = {trace->lineage.is_random, .laps = snapshot->laps}};
    for (size_t i = 0; i < size; i++) {
        const Node *node = &trace->nodes[snapshot->refs[i]];
        exit->places[i] = node->place;
        exit->places[i].integer = node->integer;
    }
    if (calls_size) memcpy(exit_calls(exit), snapshot->calls, calls_size);
    *patch = (Jump){&exit->stub, snapshot->work};
    return exit;
}
