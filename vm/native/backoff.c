#include "vm/native/backoff.h"

#include "common/system/system.h"

enum {
    REVIEW_AFTER = 10000, /* Nanoseconds of overhead. Less would react sooner, and read the clock more. */
    TOLERATED_SHARE = 12, /* One part in this many. Less tolerance would give up on code that still gains. */

    /* In units of work. Short turns come back to native code sooner, and long ones waste less on trying. */
    SHORTEST_TURN = 1 << 15,
    LONGEST_TURN = 1 << 24,
};

static uint64_t overhead, since, turn = SHORTEST_TURN;
static bool is_over_share, is_ignored;

bool backoff_charge(size_t cost) {
    overhead += cost;
    if (LIKELY(overhead < REVIEW_AFTER) || is_ignored) return true;
    if (is_over_share || (is_over_share = overhead * TOLERATED_SHARE > system_clock() - since)) return false;
    turn = MAX(turn / 2, SHORTEST_TURN);
    backoff_resume();
    return true;
}

uint64_t backoff_turn(void) {
    return turn = MIN(2 * turn, LONGEST_TURN);
}

void backoff_resume(void) {
    overhead = 0;
    is_over_share = false;
    since = system_clock();
}

void backoff_ignore(void) {
    is_ignored = true;
}
