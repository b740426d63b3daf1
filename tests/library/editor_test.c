/* What an editor asks for: symbols, suggested spellings and includes. */
#include <criterion/criterion.h>

#include "tests/support/host.h"

static const char *include_one(void *user, const char *from, const char *path, esovm_file *file) {
    if (*from || strcmp(path, "lib.wsa") != 0) return "no such thing";
    *file = (esovm_file){"the library", user, strlen(user)};
    return NULL;
}

static esovm_result *explain(const char *language, const char *source) {
    esovm_result *result;
    esovm_compile_including(language, source, strlen(source), (const char *[]){"--emit=explain", NULL}, 0,
                            include_one, "macro m: call f $$\nf: ret", &result);
    return result;
}

Test(library_editor, symbols) {
    static const char *const cases[][3] = {
        {"whitespace-asm", "a: .x: jz .x b: .x: bad",
         "=a 1:1-2 =.x 1:4-6 .x 1:11-13 =b 1:14-15 =.x 1:17-19 "},
        {"whitespace-asm", "include lib\nm", "=m 3:7-8 =f 4:1-2 m 2:1-2 f 3:15-16 "},
        {"fflt", "TFFLT TFTLT", "=L 1:1-6 L 1:7-12 "},
        {"fython-asm", "again: jmpz again", "=again 1:1-6 again 1:13-18 "},
        {"wordy", "ASSIGN $é 1 LABEL 2 GOTO LITERAL 2 VALUE $é",
         "=$é 1:8-10 =2 1:19-20 2 1:34-35 $é 1:42-44 "},
        {"moon", "var: &a, int\njne: &a, end\nflg: end\nbad:", "=&a 1:6-8 &a 2:6-8 end 2:10-13 =end 3:6-9 "},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        esovm_result *result = explain(cases[i][0], cases[i][1]);
        Buffer list = {0};
        const esovm_symbol *symbol;
        for (size_t at = 0; (symbol = esovm_result_symbol(result, at)); at++)
            buffer_printf(&list, "%s%s %u:%u-%u ", symbol->defines ? "=" : "", symbol->name, symbol->line,
                          symbol->column, symbol->end_column);
        cr_expect_str_eq(buffer_string(&list), cases[i][2], "%s", list.items);
        if (i == 0) {
            cr_expect_eq(esovm_result_symbol(result, 1)->identity, esovm_result_symbol(result, 2)->identity);
            cr_expect_neq(esovm_result_symbol(result, 1)->identity, esovm_result_symbol(result, 4)->identity);
        }
        VECTOR_FREE(list);
        esovm_result_free(result);
    }
}

Test(library_editor, an_included_file_has_a_name_and_lines_and_a_refusal_is_an_error) {
    esovm_result *result = explain("whitespace-asm", "include lib\ninclude other");
    uint32_t first_line;
    cr_expect_str_eq(esovm_result_file(result, 0, &first_line), "the library");
    cr_expect_eq(first_line, 3);
    cr_expect_null(esovm_result_file(result, 1, &first_line));
    cr_expect_str_eq(esovm_result_diagnostic(result, 0)->message,
                     "cannot include 'other.wsa': no such thing");
    esovm_result_free(result);
}

Test(library_editor, an_explanation_of_fish_has_the_warnings_that_compiling_has) {
    static const char *const cases[][2] = {{"1   v\n\t>n;", "a tab is one cell"},
                                           {"1z;", "invalid instruction"},
                                           {"0 1 .\n z", "invalid instruction"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        esovm_result *result = explain("fish", cases[i][0]);
        const esovm_diagnostic *warning = esovm_result_diagnostic(result, 0);
        cr_expect(warning && strstr(warning->message, cases[i][1]), "%s", cases[i][0]);
        esovm_result_free(result);
    }
}

Test(library_editor, a_quick_fix_mends_the_source) {
    static const char *const cases[][3] = {
        {"fython-asm", "push(5) # five", "push 5 # five"},
        {"fython-asm", "push: 5", "push 5"},
        {"fython-asm", "again: pop 0\njmpz agian", "again: pop 0\njmpz again"},
        {"whitespace-asm", "push −1", "push -1"},
        {"wordy", "ASSIGN $n 5 OUTNUM $n", "ASSIGN $n 5 OUTNUM (VALUE $n)"},
        {"wordy", "ASSIGN $total 5 VALUE $totl", "ASSIGN $total 5 VALUE $total"},
        {"wordy", "ASSIGN n 5", "ASSIGN $n 5"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        esovm_result *result = explain(cases[i][0], cases[i][1]);
        const esovm_diagnostic *error = esovm_result_diagnostic(result, 0);
        cr_assert(error && error->replacement, "%s", cases[i][1]);
        Slice rest = slice_of(cases[i][1]);
        for (uint32_t line = 1; line < error->line; line++) slice_take_line(&rest);
        rest = slice_from(rest, error->column - 1);
        Buffer mended = {0};
        buffer_printf(&mended, "%.*s%s", (int)(rest.bytes - cases[i][1]), cases[i][1], error->replacement);
        for (uint32_t count = 0; count < error->length; count++) utf8_take(&rest);
        buffer_append(&mended, rest);
        cr_expect_str_eq(buffer_string(&mended), cases[i][2]);
        VECTOR_FREE(mended);
        esovm_result_free(result);
    }
}

Test(library_editor, a_suggested_spelling_and_the_instruction_of_a_span) {
    static const char *const cases[][4] = {
        {"whitespace-asm", "add 1 psuh", "push", "add"}, {"fython-asm", "abs\ndup", "copy", "abs"},
        {"wordy-pseudo", "NOT LESS", "LESS?", "NOT"},    {"wordy-pseudo", "ASSIGN n 1", "$n", "ASSIGN"},
        {"moon", "cadd: 1, 2\nprt: &-", "-", "cadd"},    {"fish", "@z", NULL, "rotate three"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        esovm_result *result = explain(cases[i][0], cases[i][1]);
        const char *replacement = esovm_result_diagnostic(result, 0)->replacement;
        cr_expect(cases[i][2] ? replacement && strcmp(replacement, cases[i][2]) == 0 : !replacement, "%s",
                  cases[i][1]);
        cr_expect_str_eq(
            esovm_language_instruction(cases[i][0], (size_t)esovm_result_span(result, 0)->instruction)->name,
            cases[i][3]);
        esovm_result_free(result);
    }
}

/* The library keeps one copy of a meaning that it has seen lately, so these are more than it remembers. */
Test(library_editor, each_of_many_spans_keeps_its_own_meaning_and_detail) {
    enum { NUMBERS = 3000 };
    Buffer text = {0};
    for (int i = 0; i < 4 * NUMBERS; i++) buffer_printf(&text, "push %d\n", i / 2 % NUMBERS);
    esovm_result *result = explain("whitespace-asm", buffer_string(&text));
    for (int i = 0; i < 4 * NUMBERS; i++) {
        const esovm_span *span = esovm_result_span(result, (size_t)i);
        int number = i / 2 % NUMBERS;
        text.count = 0;
        buffer_printf(&text, "push %d", number);
        cr_assert_str_eq(span->meaning, buffer_string(&text));
        const char quoted[] = {'\'', (char)number, '\'', '\0'};
        cr_assert_str_eq(span->detail, number >= ' ' && number <= '~' ? quoted : "");
    }
    esovm_result_free(result);
    VECTOR_FREE(text);
}

Test(library_editor, the_spans_of_an_included_file_come_after_the_source) {
    esovm_result *result = explain("whitespace-asm", "dup\ninclude lib\nswap\ndrop");
    Buffer list = {0};
    const esovm_span *span;
    for (size_t at = 0; (span = esovm_result_span(result, at)); at++)
        buffer_printf(&list, "%u %s, ", span->line, span->meaning);
    cr_expect_str_eq(buffer_string(&list), "1 dup, 3 swap, 4 drop, 6 label f, 6 ret, ", "%s", list.items);
    VECTOR_FREE(list);
    esovm_result_free(result);
}
