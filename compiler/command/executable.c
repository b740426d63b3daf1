#include "compiler/command/executable.h"

/* From the ELF specification. Where two numbers are given, they are for 32 and 64 bits. */
enum { ELF_CLASS_AT = 4, ELF_ORDER_AT = 5, ELF_64 = 2, ELF_BIG_ENDIAN = 2, ELF_LOADER_SEGMENT = 3 };
static const size_t segments_at[] = {28, 32}, segment_size_at[] = {42, 54}, segment_count_at[] = {44, 56},
                    sections_at[] = {32, 40}, section_count_at[] = {48, 60};

ExecutableFormat executable_format(Slice image) {
    /* Text can start with MZ too, but has no NUL. */
    Slice start = slice_range(image, 0, MIN(image.length, 32));
    if (slice_find(start, '\0') == start.length) return NO_EXECUTABLE;
    return slice_starts_with(image, "\177ELF")            ? EXECUTABLE_ELF
           : slice_starts_with(image, "MZ")               ? EXECUTABLE_WINDOWS
           : slice_starts_with(image, "\xCF\xFA\xED\xFE") ? EXECUTABLE_MAC
                                                          : NO_EXECUTABLE;
}

bool executable_is_big_endian(Slice image) {
    return executable_format(image) == EXECUTABLE_ELF && image.length > ELF_ORDER_AT &&
           image.bytes[ELF_ORDER_AT] == ELF_BIG_ENDIAN;
}

/* 0 if it lies beyond the end. */
static uint64_t field(Slice image, uint64_t at, size_t size) {
    if (at > image.length || size > image.length - at) return 0;
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | (uint8_t)image.bytes[at + (executable_is_big_endian(image) ? i : size - 1 - i)];
    return value;
}

typedef struct {
    uint64_t kind, end;
} Segment;

/* Returns false past the last, and for a file that is not ELF. */
static bool read_segment(Slice image, uint64_t index, Segment *segment) {
    bool wide = field(image, ELF_CLASS_AT, 1) == ELF_64;
    size_t word = wide ? 8 : 4;
    uint64_t at = field(image, segments_at[wide], word) + index * field(image, segment_size_at[wide], 2);
    *segment =
        (Segment){field(image, at, 4), field(image, at + word, word) + field(image, at + 4 * word, word)};
    return executable_format(image) == EXECUTABLE_ELF && index < field(image, segment_count_at[wide], 2);
}

bool executable_needs_loader(Slice image) {
    Segment segment;
    for (uint64_t i = 0; read_segment(image, i, &segment); i++)
        if (segment.kind == ELF_LOADER_SEGMENT) return true;
    return false;
}

/* With no table of sections, `strip` leaves the file alone, where it would drop the bytecode. */
void executable_strip(Buffer *image) {
    enum { LONGEST_HEADER = 64 };
    Segment segment;
    uint64_t end = 0;
    for (uint64_t i = 0; read_segment(buffer_slice(image), i, &segment); i++) end = MAX(end, segment.end);
    if (end < LONGEST_HEADER || end > image->count) return;
    bool wide = image->items[ELF_CLASS_AT] == ELF_64;
    memset(image->items + sections_at[wide], 0, wide ? 8 : 4);
    memset(image->items + section_count_at[wide], 0, 4); /* With the index of their names. */
    image->count = (size_t)end;
}
