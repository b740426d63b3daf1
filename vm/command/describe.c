#include "vm/command/describe.h"

#include "common/base/visible.h"
#include "common/bytecode/listing.h"
#include "common/bytecode/stored.h"
#include "common/command/report.h"

/* Each of its lines after the first gets the indent. */
static void append_about(Buffer *out, const Module *module, const char *heading) {
    const Stored *about = stored_find(&module->stored, STORED_ABOUT);
    size_t indent = strlen(heading);
    for (Slice rest = about ? buffer_slice(&about->bytes) : slice_of(""); rest.length; heading = "") {
        buffer_printf(out, "%-*s", (int)indent, heading);
        Slice line = slice_take_line(&rest);
        line.length -= line.length && line.bytes[line.length - 1] == '\r';
        visible_append(out, line);
        VECTOR_PUSH(*out, '\n');
    }
}

/* Appends a line, if any is stored. */
static void append_stack(Buffer *out, const Module *module, const char *heading) {
    size_t count = 0;
    VECTOR_EACH(stored, module->stored) {
        if (!fills_stack(stored->kind)) continue;
        buffer_printf(out, "%s", count++ ? " " : heading);
        (stored->kind == STORED_TEXT ? listing_append_quoted : buffer_append)(out,
                                                                              buffer_slice(&stored->bytes));
    }
    if (count) VECTOR_PUSH(*out, '\n');
}

void describe_file(Buffer *out, const Module *module, uint32_t format_version) {
    const LanguageNote *language = &module->language;
    append_about(out, module, "about:    ");
    buffer_printf(out, "language: ");
    visible_append(out, language->name.count ? buffer_slice(&language->name) : slice_of("not recorded"));
    buffer_printf(out, "\nsource:   ");
    visible_append(out,
                   module->file_name.count ? buffer_slice(&module->file_name) : slice_of("not recorded"));
    if (language->name.count) buffer_printf(out, ", %u bytes", language->source_size);
    buffer_printf(out, "\nformat:   version %u\n", format_version);
    size_t length = out->count;
    append_stack(out, module, "stack:    ");
    const Stored *input = stored_find(&module->stored, STORED_INPUT);
    if (input) {
        Slice start = slice_abridge(buffer_slice(&input->bytes));
        buffer_printf(out, "input:    %zu bytes, ", input->bytes.count);
        listing_append_quoted(out, start);
        buffer_printf(out, start.length < input->bytes.count ? "...\n" : "\n");
    }
    if (out->count == length) buffer_printf(out, "stored:   no stack and no input\n");
}

void describe_usage(Buffer *out, const Module *module) {
    bool has_stack = !module->language.has_no_stack;
    buffer_printf(out, "Usage: %s%s\n", command_name, has_stack ? " [NUMBER...] [-s TEXT]" : "");
    append_about(out, module, "");
    VECTOR_PUSH(*out, '\n');
    if (has_stack)
        buffer_printf(
            out, "The program starts with those numbers, and the characters of that text, on its stack.\n");
    append_stack(out, module, "If none is given, it starts with: ");
    buffer_printf(
        out, stored_find(&module->stored, STORED_INPUT)
                 ? "Its input is built in. --input=FILE gives another, and --input=- is standard input.\n"
                 : "It takes any input from standard input.\n");
    buffer_printf(out, "For the options of the VM that runs it, such as limits: %s --help-vm\n",
                  command_name);
}
