#include "compiler/command/bundle.h"

#include <string.h>

#include "common/bytecode/ebc.h"
#include "common/command/file.h"
#include "common/command/payload.h"
#include "common/command/report.h"
#include "compiler/command/executable.h"
#include "compiler/command/runtime.h"

#define PAGE_TEMPLATE "esovm-page.html"

enum { LARGEST_CARRIER = 256 << 20, OFFSET_AT = offsetof(PayloadRecord, offset), OFFSET_SIZE = 8 };

static bool mentions(Slice image, const char *text) {
    return slice_contains(image, slice_of(text));
}

/* The releases before 1.2.0 do not say, but their contents give them away. A native executable of theirs has
 * an .ebc header inside, and an opcode's name came with version 2. */
static uint32_t format_of_old_esovm(Slice image) {
    bool is_native = mentions(image, EBC_MAGIC "\1") || mentions(image, EBC_MAGIC "\2");
    if (!mentions(image, "Usage: esovm") || mentions(image, "Usage: esoc") || is_native) return 0;
    return mentions(image, "skip_mark") ? 2 : 1;
}

static const char *own_esovm(void) {
    static FilePath found;
    FileStatus status;
    if (!system_find_program("esovm", &found))
        fatal(STATUS_USAGE, "cannot find esovm beside esoc or on PATH; name one with --vm");
    if (!system_status(found.text, &status))
        fatal(STATUS_USAGE, "this esoc has no native esovm to copy; name one with --vm, or use --emit=html");
    return found.text;
}

Carrier carrier_open(const char *path) {
    Carrier carrier = {.path = path ? path : own_esovm()};
    int descriptor = file_open(carrier.path);
    file_read(descriptor, carrier.path, &carrier.bytes, EBC_HEADER_SIZE);
    bool is_executable = executable_format(buffer_slice(&carrier.bytes)) &&
                         file_read(descriptor, carrier.path, &carrier.bytes, LARGEST_CARRIER);
    system_close(descriptor);

    Slice image = buffer_slice(&carrier.bytes);
    PayloadRecord record = {0};
    carrier.record = slice_search(image, (Slice){PAYLOAD_MARKER, sizeof PAYLOAD_MARKER});
    if (is_executable && image.length - carrier.record >= sizeof record) {
        memcpy(&record, image.bytes + carrier.record, sizeof record);
        bool says = memcmp(record.format_marker, PAYLOAD_FORMAT_MARKER, sizeof PAYLOAD_FORMAT_MARKER) == 0;
        carrier.newest_format = says ? record.newest_format : format_of_old_esovm(image);
    }
    if (!carrier.newest_format)
        fatal(STATUS_USAGE, "%s is not an esovm that can carry a program", carrier.path);
    if (record.offset) fatal(STATUS_USAGE, "%s carries a program already; name a plain esovm", carrier.path);
    return carrier;
}

const char *carrier_extension(const Carrier *carrier) {
    return executable_format(buffer_slice(&carrier->bytes)) == EXECUTABLE_WINDOWS ? ".exe" : "";
}

void bundle_executable(Carrier *carrier, Slice bytecode) {
    Slice image = buffer_slice(&carrier->bytes);
    uint32_t format = (uint8_t)bytecode.bytes[EBC_VERSION_AT];
    if (format > carrier->newest_format)
        fatal(STATUS_USAGE,
              "%s is too old for this program: it reads format version %u, and the program needs %u",
              carrier->path, carrier->newest_format, format);
    if (executable_needs_loader(image))
        report(SEVERITY_WARNING, NULL, (Position){0},
               slice_of(
                   "this esovm is not linked statically, so the executable needs the same shared libraries"));
    char *offset = carrier->bytes.items + carrier->record + OFFSET_AT;
    for (int i = 0; i < OFFSET_SIZE; i++)
        offset[executable_is_big_endian(image) ? OFFSET_SIZE - 1 - i : i] =
            (char)((uint64_t)image.length >> 8 * i);
    buffer_append(&carrier->bytes, bytecode);
}

static void append_base64(Buffer *out, Slice bytes) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < bytes.length; at += 3) {
        uint32_t group = 0;
        for (size_t i = at; i < at + 3; i++)
            group = group << 8 | (i < bytes.length ? (uint8_t)bytes.bytes[i] : 0);
        for (size_t i = 0; i < 4; i++)
            VECTOR_PUSH(*out, at + i <= bytes.length ? digits[group >> (18 - 6 * i) & 63] : '=');
    }
}

/* In base64, neither the name nor the program can be taken for markup. The playground writes the same. */
void bundle_page(const char *name, Slice bytecode, Buffer *page) {
    Buffer path = {0};
    if (!runtime_find_file(PAGE_TEMPLATE, &path) || !file_load(path.items, page))
        fatal(STATUS_USAGE, "--emit=html needs " PAGE_TEMPLATE
                            " beside esoc or where it is installed; build it with `make page` and install "
                            "again, or use the esoc of the npm package");
    VECTOR_FREE(path);
    buffer_printf(page, "<script type=\"text/plain\" id=\"program\">");
    append_base64(page, slice_of(name));
    VECTOR_PUSH(*page, ' ');
    append_base64(page, bytecode);
    buffer_printf(page, "</script>\n");
}
