/* An editor asks for this at every key, so it follows the pointer without lowering anything. */
#include "compiler/fish/reach.h"

#include "common/bytecode/scan.h"
#include "common/codebox/commands.h"
#include "common/codebox/walker.h"

/* In empty cells scanned. */
enum { FREE_WORK = 1 << 20, WORK_PER_CELL = 64 };

typedef struct {
    Codebox *box;
    Reach reach;
    VECTOR(Site) pending;
    bool is_plain[0x80]; /* By command: it is valid, and cannot matter here. */
} Explorer;

static void skip(Codebox *box, Site *at) {
    Value *place = site_place(at), last = codebox_extent(box, site_lane(*at)) - small(1);
    *place += small(site_step(*at));
    if (*place < 0 || *place > last) *place = site_step(*at) > 0 ? 0 : last;
}

static Value search(Codebox *box, Site *at) {
    Lane lane = site_lane(*at);
    Value *place = site_place(at);
    int step = site_step(*at);
    bool any = scan_find(box, lane, *place, step, true, place) ||
               scan_find(box, lane, step > 0 ? 0 : codebox_extent(box, lane) - small(1), step, true, place);
    return any ? codebox_get(box, at->x, at->y) : 0;
}

/* Moves to the next cell that does not hold 0, and gives its value, or 0 if the lane has none. */
static inline Value advance(Codebox *box, Site *at) {
    *site_place(at) += small(site_step(*at));
    const Row *row = codebox_row(box, at->y);
    uint64_t x = index_of(at->x, 0);
    return LIKELY(x < row->source_length && row->cells[x]) ? row->cells[x] : search(box, at);
}

static Visits *visits_at(const Explorer *explorer, const Site *at) {
    return reach_row(&explorer->reach, small_integer(at->y)) + small_integer(at->x);
}

static void go_on_later(Explorer *explorer, Value x, Value y, uint32_t direction) {
    VECTOR_PUSH(explorer->pending, (Site){x, y, .direction = (uint8_t)direction});
}

/* It ends at the latest on the quote that began it. */
static void follow_string(Explorer *explorer, Site *at, uint32_t quote) {
    while (command_of(explorer->box, advance(explorer->box, at)) != quote)
        visits_at(explorer, at)->ways |= (uint8_t)(1 << (at->direction + QUOTED));
    visits_at(explorer, at)->ways |= (uint8_t)(1 << at->direction);
}

/* The last two values pushed, if the last two cells were digits. */
typedef struct {
    unsigned count;
    Value x, y;
} Digits;

static void follow_jump(Explorer *explorer, Digits digits, Direction direction) {
    if (digits.count < 2)
        explorer->reach.computes_jumps = true;
    else if (is_valid_target(explorer->box, digits.x, digits.y))
        go_on_later(explorer, digits.x, digits.y, direction);
}

/* For a command other than a digit or a jump. Returns whether the pointer can go straight on. */
static bool follow_command(Explorer *explorer, Site *at, uint32_t command) {
    if (command < COUNT_OF(explorer->is_plain) && explorer->is_plain[command]) return true;
    switch (command) {
    case ';': return false;
    case 'p': explorer->reach.writes_cells = true; return true;
    case '\'':
    case '"': follow_string(explorer, at, command); return true;
    case '?': go_on_later(explorer, at->x, at->y, at->direction); __attribute__((fallthrough));
    case '!': skip(explorer->box, at); return true;
    case 'x':
        if (explorer->box->rules & RULE_GOLF) return true;
        for (Direction way = RIGHT; way <= UP; way++) go_on_later(explorer, at->x, at->y, way);
        return false;
    default: break;
    }
    uint32_t turned = direction_after(command, at->direction);
    if (turned != NONE) go_on_later(explorer, at->x, at->y, turned);
    explorer->reach.meets_invalid |= turned == NONE;
    return false;
}

/* Goes straight on until it meets an earlier walk. Two digits make the target of a jump, so after a digit the
 * walks have met only once they have the same two. */
static void follow(Explorer *explorer, Site at) {
    Digits digits = {0};
    bool was_known = false;
    for (Value value; (value = advance(explorer->box, &at));) {
        Visits *visits = visits_at(explorer, &at);
        bool is_known = visits->followed >> at.direction & 1;
        visits->ways |= (uint8_t)(1 << at.direction);
        visits->followed |= (uint8_t)(1 << at.direction);
        uint32_t command = command_of(explorer->box, value), digit = digit_of_command(command);
        if (digit != NONE) {
            if (is_known && was_known) return;
            digits = (Digits){digits.count + 1, digits.y, small(digit)};
        } else if (command == '.') {
            follow_jump(explorer, digits, at.direction);
            return;
        } else {
            if (is_known || !follow_command(explorer, &at, command)) return;
            digits.count = 0;
        }
        was_known = is_known;
    }
}

Reach reach_find(Codebox *box) {
    size_t height = (size_t)small_integer(box->height), *starts = memory_allocate(height + 1, sizeof(size_t));
    for (size_t y = 0; y < height; y++)
        starts[y + 1] = starts[y] + codebox_row(box, small((int64_t)y))->source_length;
    Explorer explorer = {box, .reach = {starts, .cells = memory_allocate(starts[height], sizeof(Visits))}};
    for (uint32_t command = 0; command < COUNT_OF(explorer.is_plain); command++)
        explorer.is_plain[command] = is_valid_command(command) && direction_after(command, RIGHT) == NONE &&
                                     !is_among((char)command, ";p'\"?!x");

    VECTOR_PUSH(explorer.pending, (Site){.x = small(-1), .direction = RIGHT});
    while (explorer.pending.count && box->work < FREE_WORK + WORK_PER_CELL * starts[height])
        follow(&explorer, VECTOR_POP(explorer.pending));
    explorer.reach.is_partial = explorer.pending.count;
    VECTOR_FREE(explorer.pending);
    box->work = 0; /* Lowering has its own allowance. */
    return explorer.reach;
}

void reach_free(Reach *reach) {
    memory_free(reach->row_starts);
    memory_free(reach->cells);
}
