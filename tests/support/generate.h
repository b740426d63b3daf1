/* Random programs that are the same for the same seed. */
#pragma once

#include "compiler/language.h"

/* `language` is fflt, fish, fython-asm, wordy-pseudo, moon or asm. */
void generate_program(const char *language, bool long_running, uint64_t seed, Buffer *text, Dialect *dialect);

/* How many of each language a test tries: PROPERTY_COUNT, if that is set. */
uint64_t program_count(void);
