#include <criterion/criterion.h>

#include "common/base/suggestion.h"
#include "common/command/terminal.h"
#include "compiler/names.h"

Test(utf8, every_scalar_value_comes_back) {
    for (uint32_t code_point = 0; code_point <= LAST_CODE_POINT + 1;
         code_point += code_point % 0x800 < 0x7FF ? 0x7FF : 1) {
        char bytes[UTF8_MAX];
        size_t length = utf8_encode(code_point, bytes);
        Utf8 decoded = utf8_decode((Slice){bytes, length});
        bool scalar = code_point <= LAST_CODE_POINT && (code_point < 0xD800 || code_point > 0xDFFF);
        cr_assert(decoded.valid && decoded.length == length);
        cr_assert_eq(decoded.code_point, scalar ? code_point : REPLACEMENT_CHARACTER);
    }
}

Test(utf8, a_bad_sequence_takes_only_what_could_have_begun_a_character) {
    static const struct {
        const char *bytes;
        size_t length;
    } bad[] = {{"\x80", 1},         {"\xC0\x80", 1},         {"\xE0\x80\x80", 1},
               {"\xED\xA0\x80", 1}, {"\xF4\x90\x80\x80", 1}, {"\xE2\x82!", 2},
               {"\xF0\x9F\x98", 3}};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        Utf8 decoded = utf8_decode(slice_of(bad[i].bytes));
        cr_expect(!decoded.valid && decoded.length == bad[i].length, "sequence %zu", i);
    }
}

Test(terminal, escapes_what_a_terminal_would_obey) {
    Buffer shown = {0};
    visible_append(&shown, slice_of("a\x1b[2J\r\xC2\x9B\x9B\xC3\xA9"));
    cr_expect_str_eq(buffer_string(&shown), "a\\x1b[2J\\x0d\\u009b\xEF\xBF\xBD\xC3\xA9");
    VECTOR_FREE(shown);
}

Test(suggestion, offers_only_what_is_close) {
    Suggestion near = {.word = slice_of("tarce")}, far = {.word = slice_of("banana")};
    for (const char *const *word = (const char *[]){"stack", "trace", "tick", NULL}; *word; word++) {
        suggestion_offer(&near, *word);
        suggestion_offer(&far, *word);
    }
    cr_expect(slice_equals(near.nearest, "trace"));
    cr_expect_eq(far.nearest.length, 0);
}

Test(names, are_numbered_in_order_of_first_sight) {
    Names names = {0};
    Buffer spelling = {0};
    for (uint32_t i = 0; i < 2000; i++) {
        spelling.count = 0;
        buffer_repeat(&spelling, 'F', i % 1000);
        cr_assert_eq(names_intern(&names, buffer_slice(&spelling)), i % 1000);
    }
    cr_expect(slice_equals(names_spelling(&names, 3), "FFF"));
    VECTOR_FREE(spelling);
    names_free(&names);
}
