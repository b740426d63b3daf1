#include "vm/native/pace.h"

#include "common/system/system.h"

enum { REVIEW_AFTER = 10000, TOLERATED_SHARE = 12, SHORTEST_TURN = 1 << 15, LONGEST_TURN = 1 << 24 };

static uint64_t debt, since, turn = SHORTEST_TURN;
static bool is_overdrawn, is_ignored;

bool pace_charge(size_t cost) {
    debt += cost;
    if (LIKELY(debt < REVIEW_AFTER) || is_ignored) return true;
    if (is_overdrawn || (is_overdrawn = debt * TOLERATED_SHARE > system_clock() - since)) return false;
    turn = MAX(turn / 2, SHORTEST_TURN);
    pace_resume();
    return true;
}

uint64_t pace_turn(void) {
    return turn = MIN(2 * turn, LONGEST_TURN);
}

void pace_resume(void) {
    debt = 0;
    is_overdrawn = false;
    since = system_clock();
}

void pace_ignore(void) {
    is_ignored = true;
}
