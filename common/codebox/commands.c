#include "common/codebox/commands.h"

#include "common/numbers/number.h"

uint32_t command_of(const Codebox *box, Value value) {
    if (box->rules & RULE_GOLF)
        return index_of(value, 0) <= LAST_CODE_POINT ? (uint32_t)small_integer(value) : NONE;
    if (!is_small(value)) value = number_remainder(number_floor(value), small(COMMAND_RANGE), ROUND_FLOOR);
    return (uint32_t)small_integer(value) & (COMMAND_RANGE - 1);
}

bool is_valid_command(uint32_t command) {
    /* strchr also finds the terminator, and 0 is valid. */
    return command < 0x80 &&
           strchr("><^v/\\|_#x!?.0123456789abcdef'\"+-*,%=)(:~$@}{rl[]&onigp; ", (int)command);
}

bool is_within_size(const Codebox *box, Value x, Value y) {
    return number_compare(x, box->width) < 0 && number_compare(y, box->height) < 0;
}

bool is_valid_target(const Codebox *box, Value x, Value y) {
    if (box->rules & RULE_GOLF) return true;
    if (number_sign(x) < 0 || number_sign(y) < 0) return false;
    return (box->rules & (RULE_ARBITRARY_JUMP | RULE_CLASSIC)) || is_within_size(box, x, y);
}

uint32_t direction_after(uint32_t command, Direction direction) {
    static const uint8_t slash[] = {UP, LEFT, DOWN, RIGHT}, backslash[] = {DOWN, RIGHT, UP, LEFT};
    static const uint8_t wall[] = {LEFT, DOWN, RIGHT, UP}, floor[] = {RIGHT, UP, LEFT, DOWN};
    static const uint8_t back[] = {LEFT, UP, RIGHT, DOWN};
    switch (command) {
    case '>': return RIGHT;
    case 'v': return DOWN;
    case '<': return LEFT;
    case '^': return UP;
    case '/': return slash[direction];
    case '\\': return backslash[direction];
    case '|': return wall[direction];
    case '_': return floor[direction];
    case '#': return back[direction];
    default: return NONE;
    }
}

void describe_invalid_command(Buffer *out, uint32_t command, Site at) {
    buffer_printf(out, command == NONE ? INVALID_COMMAND : INVALID_COMMAND " U+%04X", command);
    if (command == NONE) {
        buffer_printf(out, " (a number that is no character)");
    } else if (command == '\t' || command == 0xA0) {
        buffer_printf(out, " (a %s)", command == '\t' ? "tab" : "no-break space");
    } else if (!is_control(command) && !is_space(command)) {
        buffer_printf(out, " '");
        buffer_append_character(out, command);
        buffer_printf(out, "'");
    }
    buffer_printf(out, " in cell (");
    numeral_append_abridged(out, at.x);
    buffer_printf(out, ", ");
    numeral_append_abridged(out, at.y);
    buffer_printf(out, ")");
}
