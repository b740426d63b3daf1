/* Follows the pointer along one path, and lowers its turns, jumps and strings. */
#include "common/codebox/lower.h"

#include "common/codebox/walker.h"
#include "common/numbers/number.h"
#include "common/numbers/work.h"

enum { MOST_CELLS_IN_PATH = 4096 };

/* The VM's paths end at multiples of this, so that a write drops little, and paths that overlap soon merge.
 */
enum { PATH_STRIDE = 128 };

typedef struct {
    Walker walker;
    Builder builder;
    const Codebox *box;
    unsigned digits_in_a_row; /* Two of them make the target of `.` a constant. */
} Lowering;

/* Unknown for a cell too far out to have a line and column. */
static Position position_of_cell(const Codebox *box, Value x, Value y) {
    int64_t column = number_saturate(x) + 1, line = number_saturate(y) + box->first_line;
    if (column < 1 || column > UINT32_MAX || line < 1 || line > UINT32_MAX) return (Position){0};
    return (Position){(uint32_t)line, (uint32_t)column};
}

static void continue_at(Lowering *lowering, Site site) {
    emit_with(&lowering->builder, OP_BOX_CONTINUE, paths_want_site(lowering->walker.paths, site));
}

static void continue_in_mode(Lowering *lowering, Mode mode) {
    Site site = lowering->walker.at;
    site.mode = mode;
    continue_at(lowering, site);
}

static void turn(Lowering *lowering, unsigned direction) {
    Site site = lowering->walker.at;
    site.direction = (uint8_t)direction;
    continue_at(lowering, site);
}

static void emit_here(Lowering *lowering, Opcode opcode) {
    emit_with(&lowering->builder, opcode, paths_add_site(lowering->walker.paths, lowering->walker.at));
}

static void lower_random_turn(Lowering *lowering) {
    Builder *builder = &lowering->builder;
    Label first = label_new_range(builder, UP + 1);
    emit_apply(builder, OP_RANDOM, UP);
    emit_table(builder, first, UP + 1);
    for (unsigned direction = RIGHT; direction <= UP; direction++) {
        label_bind(builder, first + direction);
        turn(lowering, direction);
    }
}

static void lower_conditional_skip(Lowering *lowering) {
    Label skip = emit_forward(&lowering->builder, OP_JUMP_IF_ZERO);
    continue_in_mode(lowering, MODE_RUN);
    label_bind(&lowering->builder, skip);
    continue_in_mode(lowering, MODE_SKIP);
}

static void lower_jump(Lowering *lowering) {
    Builder *builder = &lowering->builder;
    if (lowering->digits_in_a_row >= 2 && !lowering->walker.paths->every_cell) {
        const Instruction *last = &VECTOR_LAST(builder->module->code);
        Site target = {last[-1].value, last->value, .direction = lowering->walker.at.direction};
        if (is_within_size(lowering->box, target.x, target.y)) {
            emit(builder, OP_DROP);
            emit(builder, OP_DROP);
            continue_at(lowering, target);
            return;
        }
    }
    emit_here(lowering, OP_BOX_JUMP);
}

static void lower_invalid(Lowering *lowering, uint32_t command) {
    Buffer message = {0};
    describe_invalid_command(&message, command, lowering->walker.at);
    emit_text(&lowering->builder, OP_FAIL, buffer_slice(&message));
    VECTOR_FREE(message);
}

static void lower_ending(Lowering *lowering, uint32_t command) {
    uint32_t direction = direction_after(command, lowering->walker.at.direction);
    if (direction != NONE) {
        turn(lowering, direction);
        return;
    }
    switch (command) {
    case 'x': lower_random_turn(lowering); break;
    case '!': continue_in_mode(lowering, MODE_SKIP); break;
    case '?': lower_conditional_skip(lowering); break;
    case '.': lower_jump(lowering); break;
    case ';': emit(&lowering->builder, OP_HALT); break;
    default: lower_invalid(lowering, command);
    }
}

/* These return whether the path goes on. */
static bool lower_command(Lowering *lowering, uint32_t command) {
    if (command == '\'' || command == '"') {
        lowering->walker.at.mode = command == '"' ? MODE_DOUBLE_QUOTE : MODE_SINGLE_QUOTE;
    } else if (command == 'p') {
        emit_here(lowering, OP_BOX_PUT);
    } else if (!lower_operation(&lowering->builder, lowering->box->rules, command)) {
        lower_ending(lowering, command);
        return false;
    }
    lowering->digits_in_a_row = digit_of_command(command) != NONE ? lowering->digits_in_a_row + 1 : 0;
    return true;
}

static void take_position(Lowering *lowering) {
    lowering->builder.position =
        position_of_cell(lowering->box, lowering->walker.at.x, lowering->walker.at.y);
}

static void emit_read_of_own_cell(Lowering *lowering) {
    emit_push(&lowering->builder, lowering->walker.at.x);
    emit_push(&lowering->builder, lowering->walker.at.y);
    emit(&lowering->builder, OP_BOX_GET);
}

/* A digit that has changed mostly changes to another, and one path can serve all ten. */
static void lower_any_digit(Lowering *lowering) {
    Builder *builder = &lowering->builder;
    if (lowering->box->rules & RULE_CLASSIC) emit(builder, OP_FLOOR);
    emit(builder, OP_DUP);
    emit_apply(builder, OP_LESS, '0');
    Label other = emit_forward(builder, OP_JUMP_IF_NOT_ZERO);
    emit(builder, OP_DUP);
    emit_apply(builder, OP_GREATER, '9');
    emit_with(builder, OP_JUMP_IF_NOT_ZERO, other);
    emit_apply(builder, OP_SUB, '0');
    continue_at(lowering, lowering->walker.at);
    label_bind(builder, other);
}

static bool lower_next_command(Lowering *lowering) {
    if (!walker_advance(&lowering->walker)) {
        continue_at(lowering, lowering->walker.at);
        return false;
    }
    take_position(lowering);
    if (lowering->walker.paths->every_cell) emit(&lowering->builder, OP_NOP);
    Cell cell = walker_cell(&lowering->walker);
    if (!(*cell.marks & MARK_VOLATILE)) {
        uint32_t command = command_of(lowering->box, *cell.value);
        if (command != 'x' || (lowering->box->rules & RULE_GOLF)) return lower_command(lowering, command);
        /* It is the same from every side, so one path serves them all. */
        continue_at(lowering, (Site){lowering->walker.at.x, lowering->walker.at.y, .command = 'x'});
        return false;
    }
    emit_read_of_own_cell(lowering);
    if ((*cell.marks & MARK_CHANGED) && index_of(*cell.value, small(-'0')) < 10) lower_any_digit(lowering);
    emit_here(lowering, OP_BOX_DISPATCH);
    return false;
}

static void lower_volatile_in_string(Lowering *lowering, uint32_t quote) {
    Builder *builder = &lowering->builder;
    emit_read_of_own_cell(lowering);
    emit(builder, OP_DUP);
    emit(builder, OP_FLOOR);
    if (!(lowering->box->rules & RULE_GOLF)) emit_apply(builder, OP_MOD_FLOOR, COMMAND_RANGE);
    emit_apply(builder, OP_EQUAL, quote);
    Label character = emit_forward(builder, OP_JUMP_IF_ZERO);
    emit(builder, OP_DROP);
    continue_in_mode(lowering, MODE_RUN);
    label_bind(builder, character);
    if (!(lowering->box->rules & RULE_CLASSIC)) return;
    emit(builder, OP_DUP);
    Label done = emit_forward(builder, OP_JUMP_IF_NOT_ZERO);
    emit_apply(builder, OP_ADD, ' ');
    label_bind(builder, done);
}

/* A string that takes in padding does so at the start of a path, so that whoever lowers it can tell. */
static bool lower_next_in_string(Lowering *lowering, bool starts_path) {
    Builder *builder = &lowering->builder;
    Site before = lowering->walker.at;
    Value zeros;
    bool padding, arrived = walker_advance_in_string(&lowering->walker, &zeros, &padding);
    if (padding && !(lowering->box->rules & CLASSIC_OR_GOLF)) {
        if (!starts_path) {
            continue_at(lowering, before);
            return false;
        }
        lowering->walker.paths->quotes_padding = true;
    }
    take_position(lowering);
    if (zeros) emit_push(builder, lowering->box->rules & RULE_CLASSIC ? small(' ') : 0);
    if (zeros && zeros != small(1)) emit_counted(builder, OP_REPLICATE, number_saturate(zeros));
    if (!arrived) return true;

    if (lowering->walker.paths->every_cell) emit(builder, OP_NOP);
    uint32_t quote = lowering->walker.at.mode == MODE_SINGLE_QUOTE ? '\'' : '"';
    Cell cell = walker_cell(&lowering->walker);
    if (*cell.marks & MARK_VOLATILE)
        lower_volatile_in_string(lowering, quote);
    else if (command_of(lowering->box, *cell.value) == quote)
        lowering->walker.at.mode = MODE_RUN;
    else
        emit_push(builder, *cell.value);
    return true;
}

static Value place_in_lane(const Walker *walker) {
    return walker->crossing.span.lane.axis == HORIZONTAL ? walker->at.x : walker->at.y;
}

static bool should_end_path(const Walker *walker, Value before) {
    Value place = place_in_lane(walker);
    /* A lane with no turn in it would otherwise be lowered lap after lap. */
    bool forward = walker->at.direction == RIGHT || walker->at.direction == DOWN;
    if (number_compare(place, before) != (forward ? 1 : -1)) return true;
    if (!walker->paths->compiling && place && place % small(PATH_STRIDE) == 0) return true;
    Cell cell = walker_cell(walker);
    return (!cell.marks || (*cell.marks & MARK_SITE)) && paths_is_wanted(walker->paths, walker->at);
}

static void lower_cells(Lowering *lowering) {
    Walker *walker = &lowering->walker;
    uint8_t forced = walker->at.command;
    walker->at.command = 0;
    if (forced) {
        /* Whatever a volatile cell runs as, what follows it is shared. */
        if (lower_command(lowering, forced)) continue_at(lowering, walker->at);
        return;
    }
    if (walker->at.mode == MODE_SKIP) {
        walker->at.mode = MODE_RUN;
        walker_skip(walker);
    }
    uint64_t began = meter_total(present_meter());
    for (int cells = 0; cells < MOST_CELLS_IN_PATH; cells++) {
        Value before = place_in_lane(walker);
        bool quoting = walker->at.mode != MODE_RUN;
        if (quoting ? !lower_next_in_string(lowering, !cells) : !lower_next_command(lowering)) return;
        if (should_end_path(walker, before)) break;
        /* Each cell can take a long search, and a machine can pause only between paths. */
        if (!walker->paths->compiling && meter_total(present_meter()) - began >= LONG_WORK) break;
    }
    continue_at(lowering, walker->at);
}

void lower_path(Paths *paths, uint32_t site) {
    const Codebox *box = paths->module->box;
    Lowering lowering = {walker_start(paths, box->sites.items[site], site),
                         builder_open(paths->module, box->rules & RULE_BYTES), .box = box};
    take_position(&lowering);
    lower_cells(&lowering);
    walker_finish(&lowering.walker);
    builder_finish(&lowering.builder);
}
