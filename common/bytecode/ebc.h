/* The .ebc file. bytecode-spec.md has the whole layout.
 *
 *     0       4         8        16              24                32
 *     | magic | version | length | body checksum | header checksum | sections...
 *
 * A section is a four-letter tag, a length and that many bytes. */
#pragma once

#include "common/bytecode/module.h"

#define EBC_MAGIC \
    "\x89"        \
    "EBC"

enum {
    EBC_VERSION = 4,
    EBC_VERSION_AT = 4,
    EBC_LENGTH_AT = 8,
    EBC_BODY_CHECKSUM_AT = 16,
    EBC_HEADER_CHECKSUM_AT = 24,
    EBC_HEADER_SIZE = 32,
    EBC_TAG_SIZE = 4,
};

/* In the order of the file. A tag in capitals must be understood; any other may be skipped. */
typedef enum {
    SECTION_CODE,
    SECTION_GRID,
    SECTION_STORED,
    SECTION_LANGUAGE,
    SECTION_BANNER,
    SECTION_FILE_NAME,
    SECTION_POSITIONS,
    SECTION_NAMES,
    SECTION_SOURCE,
    SECTION_FLAGS,
    SECTION_CELLS,
    SECTION_NOTES, /* The first of one for each NoteKind. */
    SECTION_COUNT = SECTION_NOTES + NOTE_KINDS
} Section;

extern const char *const ebc_tags[SECTION_COUNT];

/* The lowest format version that holds the module, which is the one that it is written in. */
uint32_t ebc_version_for(const Module *module);

void ebc_write(Buffer *file, const Module *module);

/* Sets the length and checksums in the header of a file that has at least a header. */
void ebc_seal(char *file, size_t length);

/* The length that a file's first bytes promise, or 0 if they are no sound header. */
uint64_t ebc_promised_length(Slice start);

/* Reads and verifies. On failure, says why in `problem`; the module must be freed either way. */
bool ebc_read(Slice file, Module *module, Buffer *problem);

/* The format version of a file that has a header. */
uint32_t ebc_version_of(Slice file);
