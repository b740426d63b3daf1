/* From the commands in a codebox to bytecode. Both esoc and the VM lower with this. */
#pragma once

#include "common/codebox/paths.h"
#include "common/numbers/numeral.h"

/* The registers that hold the value of `&`, and whether it has one. */
enum { HELD_VALUE, HOLDS_VALUE };

/* Appends the code of the path that starts at the site. */
void lower_path(Paths *paths, uint32_t site);

enum { COMMAND_RANGE = 65536 };

/* The character that a cell's value runs as. Under RULE_GOLF there may be NONE. */
uint32_t command_of(const Codebox *box, Value value);
bool is_valid_command(uint32_t command);

/* The number that a digit pushes, or NONE for any other command. */
static inline uint32_t digit_of_command(uint32_t command) {
    bool pushes = is_digit((int)command) || (command >= 'a' && command <= 'f');
    return pushes ? (uint32_t)numeral_digit_value((char)command) : NONE;
}

/* Whether `.` may go there. */
bool is_valid_target(const Codebox *box, Value x, Value y);

/* Where an arrow or a mirror sends the pointer, or NONE for any other command. */
uint32_t direction_after(uint32_t command, Direction direction);

#define INVALID_COMMAND "invalid instruction"
void describe_invalid_command(Buffer *out, uint32_t command, Site at);
