#include "compiler/fish/reach.h"

#include "common/codebox/commands.h"
#include "common/codebox/walker.h"

/* In empty cells scanned. */
enum { FREE_WORK = 1 << 20, WORK_PER_CELL = 64 };

typedef struct {
    Codebox *box;
    Reach reach;
    VECTOR(Site) pending;
    Walker walker;
} Explorer;

/* Moves to the next cell that does not hold 0, and gives its command, or NONE if the lane has none. */
static uint32_t advance(Explorer *explorer) {
    Walker *walker = &explorer->walker;
    return walker_advance(walker) ? command_of(explorer->box, *walker_cell(walker).value) : NONE;
}

static Visits *visits_at(const Explorer *explorer, const Site *at) {
    return reach_row(&explorer->reach, small_integer(at->y)) + small_integer(at->x);
}

static void go_on_later(Explorer *explorer, Value x, Value y, uint32_t direction) {
    VECTOR_PUSH(explorer->pending, (Site){x, y, .direction = (uint8_t)direction});
}

/* It ends at the latest on the quote that began it. */
static void follow_string(Explorer *explorer, Site *at, uint32_t quote) {
    while (advance(explorer) != quote)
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
    switch (command) {
    case ';': return false;
    case 'p': explorer->reach.writes_cells = true; return true;
    case '\'':
    case '"': follow_string(explorer, at, command); return true;
    case '?': go_on_later(explorer, at->x, at->y, at->direction); __attribute__((fallthrough));
    case '!': walker_skip(&explorer->walker); return true;
    case 'x':
        if (explorer->box->rules & RULE_GOLF) return true;
        for (Direction way = RIGHT; way <= UP; way++) go_on_later(explorer, at->x, at->y, way);
        return false;
    default: break;
    }
    uint32_t turned = direction_after(command, at->direction);
    if (turned != NONE) go_on_later(explorer, at->x, at->y, turned);
    return turned == NONE && is_valid_command(command);
}

/* Goes straight on until it meets an earlier walk. Two digits make the target of a jump, so after a digit the
 * walks have met only once they have the same two. */
static void follow(Explorer *explorer) {
    Site *at = &explorer->walker.at;
    Digits digits = {0};
    bool was_known = false;
    for (uint32_t command; (command = advance(explorer)) != NONE;) {
        Visits *visits = visits_at(explorer, at);
        bool is_known = visits->followed >> at->direction & 1;
        visits->ways |= (uint8_t)(1 << at->direction);
        visits->followed |= (uint8_t)(1 << at->direction);
        uint32_t digit = digit_of_command(command);
        if (digit != NONE) {
            if (is_known && was_known) return;
            digits = (Digits){digits.count + 1, digits.y, small(digit)};
        } else if (command == '.') {
            follow_jump(explorer, digits, at->direction);
            return;
        } else {
            if (is_known || !follow_command(explorer, at, command)) return;
            digits.count = 0;
        }
        was_known = is_known;
    }
}

Reach reach_find(Module *module) {
    Codebox *box = module->box;
    size_t height = (size_t)small_integer(box->height), *starts = memory_allocate(height + 1, sizeof(size_t));
    for (size_t y = 0; y < height; y++)
        starts[y + 1] = starts[y] + codebox_row(box, small((int64_t)y))->source_length;
    Explorer explorer = {box, .reach = {starts, .cells = memory_allocate(starts[height], sizeof(Visits))}};
    Paths paths = {module, .every_cell = true};
    VECTOR_PUSH(explorer.pending, (Site){.x = small(-1), .direction = RIGHT});
    while (explorer.pending.count && box->work < FREE_WORK + WORK_PER_CELL * starts[height]) {
        explorer.walker = walker_start(&paths, VECTOR_POP(explorer.pending), NONE);
        follow(&explorer);
        paths.crossed.count = 0;
    }
    paths_close(&paths);
    explorer.reach.is_partial = explorer.pending.count;
    VECTOR_FREE(explorer.pending);
    box->work = 0; /* Lowering has its own allowance. */
    return explorer.reach;
}

void reach_free(Reach *reach) {
    memory_free(reach->row_starts);
    memory_free(reach->cells);
}
