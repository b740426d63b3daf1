/* Random programs that loop, stay near the limits of small integers, and mostly come to an end. */
#pragma once

#include "compiler/language.h"

/* `language` is fflt, fish, fython-asm, wordy-pseudo, moon or asm. */
void generate_program(const char *language, uint64_t seed, Buffer *text, Dialect *dialect);
