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
    executable_strip(&carrier.bytes);

    /* Put together here, so that esoc does not hold the marker itself. */
    Buffer marker = {0};
    buffer_printf(&marker, PAYLOAD_MARKER("%s"), RELEASE);
    Slice image = buffer_slice(&carrier.bytes);
    PayloadRecord record;
    carrier.record = slice_search(image, buffer_slice(&marker));
    if (!is_executable || image.length - carrier.record < sizeof record)
        fatal(STATUS_USAGE, "%s is not an esovm of this release; name one that says " RELEASE " to --version",
              carrier.path);
    memcpy(&record, image.bytes + carrier.record, sizeof record);
    if (record.offset) fatal(STATUS_USAGE, "%s carries a program already; name a plain esovm", carrier.path);
    return carrier;
}

const char *carrier_extension(const Carrier *carrier) {
    return executable_format(buffer_slice(&carrier->bytes)) == EXECUTABLE_WINDOWS ? ".exe" : "";
}

void bundle_executable(Carrier *carrier, Slice bytecode) {
    Slice image = buffer_slice(&carrier->bytes);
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
