/* A module as text, in the form that esoc assembles. bytecode-spec.md describes it. */
#pragma once

#include "common/bytecode/module.h"

/* The words of the form, by enum value or by bit. */
extern const char *const listing_stored_kinds[STORED_KINDS], *const listing_note_kinds[NOTE_KINDS];
extern const char *const listing_directions[4], *const listing_modes[4], *const listing_axes[2];
extern const char *const listing_named_kinds[NAMED_KINDS], *const listing_box_flags[9];

/* `abridged` shortens long numbers and texts, for a trace. */
void listing_append_instruction(Buffer *out, const Module *module, uint32_t at, bool abridged);
void listing_append_module(Buffer *out, const Module *module);

/* As a string of the text form, which is safe to show. */
void listing_append_quoted(Buffer *out, Slice text);
