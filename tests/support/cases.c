#include "tests/support/cases.h"

#include <criterion/criterion.h>

#include "tests/support/shell.h"

static bool is_heading(Slice text) {
    return slice_starts_with(text, "=== ") || slice_starts_with(text, "--- ");
}

/* The lines up to the next heading, without the last line feed. */
static Slice take_body(Slice *rest) {
    Slice body = {rest->bytes, 0};
    while (rest->length && !is_heading(*rest)) {
        Slice line = slice_take_line(rest);
        body.length = (size_t)(line.bytes + line.length - body.bytes);
    }
    return body;
}

static void read_part(Case *found, Slice heading, Slice body) {
    const struct {
        const char *name;
        Slice *text;
    } parts[] = {{"source", &found->source},    {"letters", &found->letters}, {"shell", &found->shell},
                 {"input", &found->input},      {"output", &found->output},   {"error", &found->errors},
                 {"warning", &found->warnings}, {"native", &found->shell}};
    Slice name = slice_range(heading, 0, slice_find(heading, ' ')),
          argument = slice_trim(slice_from(heading, name.length));
    if (slice_equals(name, "only") || slice_equals(name, "except")) {
        *(slice_equals(name, "only") ? &found->only : &found->except) = argument;
        return;
    }
    size_t part = 0;
    while (part < COUNT_OF(parts) && !slice_equals(name, parts[part].name)) part++;
    cr_assert(part < COUNT_OF(parts), "unknown part '%.*s' in '%.*s'", SLICE_ARGUMENTS(name),
              SLICE_ARGUMENTS(found->name));
    *parts[part].text = body;
    found->native |= slice_equals(name, "native");
    if (slice_equals(name, "error"))
        found->status = argument.length ? *argument.bytes - '0' : 1;
    else if (argument.length)
        found->options = argument;
}

bool take_case(Slice *rest, Case *found) {
    take_body(rest);
    if (!rest->length) return false;
    Slice none = slice_of("");
    *found = (Case){slice_from(slice_take_line(rest), strlen("=== ")),
                    none,
                    none,
                    none,
                    none,
                    none,
                    none,
                    none,
                    none,
                    none,
                    none,
                    .status = 0};
    take_body(rest);
    while (slice_starts_with(*rest, "--- ")) {
        Slice heading = slice_from(slice_take_line(rest), strlen("--- "));
        read_part(found, heading, take_body(rest));
    }
    return true;
}

bool case_applies(const Case *test) {
    Slice target = slice_of(test_target());
    if (test->only.length) return slice_contains(test->only, target);
    if (slice_contains(test->except, target) || (test->native && getenv("SANITIZED"))) return false;
    /* A foreign build is the two commands alone, with no library and no C compiler. */
    return !is_foreign() || !(test->native || slice_contains(test->shell, slice_of("$BIN")) ||
                              slice_contains(test->shell, slice_of("--emit=native")));
}
