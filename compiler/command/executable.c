#include "compiler/command/executable.h"

/* From the ELF specification. Where two numbers are given, they are for 32 and 64 bits. */
enum { ELF_CLASS_AT = 4, ELF_ORDER_AT = 5, ELF_64 = 2, ELF_BIG_ENDIAN = 2, ELF_LOADER_SEGMENT = 3 };
static const size_t segments_at[] = {28, 32}, segment_size_at[] = {42, 54}, segment_count_at[] = {44, 56};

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

bool executable_needs_loader(Slice image) {
    if (executable_format(image) != EXECUTABLE_ELF) return false;
    bool wide = field(image, ELF_CLASS_AT, 1) == ELF_64;
    uint64_t first = field(image, segments_at[wide], wide ? 8 : 4),
             size = field(image, segment_size_at[wide], 2);
    for (uint64_t i = field(image, segment_count_at[wide], 2); i--;)
        if (field(image, first + i * size, 4) == ELF_LOADER_SEGMENT) return true;
    return false;
}
