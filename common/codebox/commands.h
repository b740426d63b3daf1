/* What a cell means as a command. */
#pragma once

#include "common/bytecode/codebox.h"
#include "common/numbers/numeral.h"

enum { COMMAND_RANGE = 65536 };

/* The character that a cell's value runs as. Under RULE_GOLF there may be NONE. */
uint32_t command_of(const Codebox *box, Value value);
bool is_valid_command(uint32_t command);

/* The number that a digit pushes, or NONE for any other command. */
static inline uint32_t digit_of_command(uint32_t command) {
    bool pushes = is_digit((int)command) || (command >= 'a' && command <= 'f');
    return pushes ? (uint32_t)numeral_digit_value((char)command) : NONE;
}

bool is_within_size(const Codebox *box, Value x, Value y);

/* Whether `.` may go there. */
bool is_valid_target(const Codebox *box, Value x, Value y);

/* Where an arrow or a mirror sends the pointer, or NONE for any other command. */
uint32_t direction_after(uint32_t command, Direction direction);

#define INVALID_COMMAND "invalid instruction"
void describe_invalid_command(Buffer *out, uint32_t command, Site at);
