/* An editor asks for this at every key, so it follows the pointer without lowering anything. */
#include "compiler/fish/reach.h"

#include "common/bytecode/scan.h"
#include "common/codebox/lower.h"

/* In empty cells scanned. */
enum { FREE_WORK = 1 << 20, WORK_PER_CELL = 64 };

typedef struct {
    Codebox *box;
    Reach reach;
    VECTOR(Site) pending;
    bool is_plain[0x80]; /* By command: it is valid, and cannot matter here. */
} Explorer;

typedef struct {
    Lane lane;
    Value place;
    int step;
} Pointer;

static Pointer pointer_at(Site site) {
    int step = site.direction == RIGHT || site.direction == DOWN ? 1 : -1;
    if (site.direction == RIGHT || site.direction == LEFT)
        return (Pointer){{HORIZONTAL, site.y}, site.x, step};
    return (Pointer){{VERTICAL, site.x}, site.y, step};
}

static Value last_place(Codebox *box, Lane lane) {
    return codebox_extent(box, lane) - small(1);
}

static void skip(Codebox *box, Pointer *pointer) {
    Value next = pointer->place + small(pointer->step), last = last_place(box, pointer->lane);
    pointer->place = next >= 0 && next <= last ? next : pointer->step > 0 ? 0 : last;
}

static __attribute__((noinline)) Value search(Codebox *box, Pointer *pointer) {
    Lane lane = pointer->lane;
    Value found;
    if (!scan_find(box, lane, pointer->place, pointer->step, true, &found) &&
        !scan_find(box, lane, pointer->step > 0 ? 0 : last_place(box, lane), pointer->step, true, &found))
        return 0;
    pointer->place = found;
    return *lane_cell(box, lane, found).value;
}

/* Moves to the next cell that does not hold 0, and gives its value, or 0 if the lane has none. */
static inline Value advance(Codebox *box, Pointer *pointer) {
    pointer->place += small(pointer->step);
    Cell cell = lane_cell(box, pointer->lane, pointer->place);
    return LIKELY(cell.value && *cell.value) ? *cell.value : search(box, pointer);
}

static Site site_of(Pointer pointer, uint32_t direction) {
    bool across = pointer.lane.axis == HORIZONTAL;
    return (Site){across ? pointer.place : pointer.lane.line, across ? pointer.lane.line : pointer.place,
                  .direction = (uint8_t)direction};
}

static Visits *visits_at(const Explorer *explorer, Pointer pointer) {
    Site site = site_of(pointer, RIGHT);
    return reach_row(&explorer->reach, small_integer(site.y)) + small_integer(site.x);
}

/* It ends at the latest on the quote that began it. */
static void follow_string(Explorer *explorer, Pointer *pointer, Direction direction, uint32_t quote) {
    while (command_of(explorer->box, advance(explorer->box, pointer)) != quote)
        visits_at(explorer, *pointer)->ways |= (uint8_t)(1 << (direction + QUOTED));
    visits_at(explorer, *pointer)->ways |= (uint8_t)(1 << direction);
}

/* The last two values pushed, if the last two cells were digits. */
typedef struct {
    unsigned count;
    Value x, y;
} Digits;

static void follow_jump(Explorer *explorer, Digits digits, Direction direction) {
    const Codebox *box = explorer->box;
    if (digits.count < 2)
        explorer->reach.computes_jumps = true;
    else if ((digits.x < box->width && digits.y < box->height) ||
             (box->rules & (RULE_ARBITRARY_JUMP | CLASSIC_OR_GOLF)))
        VECTOR_PUSH(explorer->pending, (Site){digits.x, digits.y, .direction = (uint8_t)direction});
}

/* For a command other than a digit or a jump. Returns whether the pointer can go straight on. */
static bool follow_command(Explorer *explorer, Pointer *pointer, Direction direction, uint32_t command) {
    if (command < COUNT_OF(explorer->is_plain) && explorer->is_plain[command]) return true;
    switch (command) {
    case ';': return false;
    case 'p': explorer->reach.writes_cells = true; return true;
    case '\'':
    case '"': follow_string(explorer, pointer, direction, command); return true;
    case '?': VECTOR_PUSH(explorer->pending, site_of(*pointer, direction)); __attribute__((fallthrough));
    case '!': skip(explorer->box, pointer); return true;
    case 'x':
        if (explorer->box->rules & RULE_GOLF) return true;
        for (Direction way = RIGHT; way <= UP; way++) VECTOR_PUSH(explorer->pending, site_of(*pointer, way));
        return false;
    default: break;
    }
    uint32_t turned = direction_after(command, direction);
    if (turned != NONE) VECTOR_PUSH(explorer->pending, site_of(*pointer, turned));
    explorer->reach.meets_invalid |= turned == NONE;
    return false;
}

/* Goes straight on until it meets an earlier walk. Two digits make the target of a jump, so after a digit the
 * walks have met only once they have the same two. */
static void follow(Explorer *explorer, Site from) {
    Pointer pointer = pointer_at(from);
    Digits digits = {0};
    bool was_known = false;
    for (Value value; (value = advance(explorer->box, &pointer));) {
        Visits *visits = visits_at(explorer, pointer);
        bool is_known = visits->followed >> from.direction & 1;
        visits->ways |= (uint8_t)(1 << from.direction);
        visits->followed |= (uint8_t)(1 << from.direction);
        uint32_t command = command_of(explorer->box, value);
        bool is_letter = command >= 'a' && command <= 'f';
        if (is_letter || is_digit((int)command)) {
            if (is_known && was_known) return;
            digits = (Digits){digits.count + 1, digits.y, small(command - (is_letter ? 'a' - 10 : '0'))};
        } else if (command == '.') {
            follow_jump(explorer, digits, from.direction);
            return;
        } else {
            if (is_known || !follow_command(explorer, &pointer, from.direction, command)) return;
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
