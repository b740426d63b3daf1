#include "common/command/training.h"

typedef struct {
    size_t stamp, landings, tallies, jumps;
} Header;

static void put(Buffer *out, const void *items, size_t count, size_t size) {
    if (count) buffer_append(out, (Slice){items, count * size});
}

static bool take(Slice *bytes, void *items, size_t count, size_t size) {
    if (count > bytes->length / size) return false;
    if (count) memcpy(items, bytes->bytes, count * size);
    *bytes = slice_range(*bytes, count * size, bytes->length);
    return true;
}

void training_write(const Training *training, Buffer *out) {
    Header header = {native_stamp, training->landings.count, training->tallies.count, training->jumps.count};
    put(out, &header, 1, sizeof header);
    put(out, &training->unsurveyed_runs, 1, sizeof(uint64_t));
    put(out, training->is_wide, CELL_COUNT, sizeof(bool));
    put(out, training->landings.items, header.landings, sizeof(Landing));
    put(out, training->tallies.items, header.tallies, sizeof(Tally));
    put(out, training->jumps.items, header.jumps, sizeof(JumpTally));
}

bool training_read(Slice bytes, Training *training) {
    Header header;
    if (!take(&bytes, &header, 1, sizeof header) || header.stamp != native_stamp) return false;
    training->landings.count = training->tallies.count = training->jumps.count = 0;
    VECTOR_RESERVE(training->landings, header.landings);
    VECTOR_RESERVE(training->tallies, header.tallies);
    VECTOR_RESERVE(training->jumps, header.jumps);
    training->landings.count = header.landings;
    training->tallies.count = header.tallies;
    training->jumps.count = header.jumps;
    return take(&bytes, &training->unsurveyed_runs, 1, sizeof(uint64_t)) &&
           take(&bytes, training->is_wide, CELL_COUNT, sizeof(bool)) &&
           take(&bytes, training->landings.items, header.landings, sizeof(Landing)) &&
           take(&bytes, training->tallies.items, header.tallies, sizeof(Tally)) &&
           take(&bytes, training->jumps.items, header.jumps, sizeof(JumpTally));
}
