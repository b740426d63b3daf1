/* The reader and verifier, on files that are damaged or built to mislead. */
#include <criterion/criterion.h>

#include "common/bytecode/ebc.h"
#include "tests/support/in_process.h"

#define BYTES(literal) ((Slice){literal, sizeof(literal) - 1})

/* With NULL for `reason`, expects the file to be accepted. */
static void expect_verdict(Slice file, const char *reason) {
    Module module = {0};
    Buffer problem = {0};
    size_t before = memory_account->peak = memory_account->used;
    bool accepted = ebc_read(file, &module, &problem);
    cr_assert(reason ? !accepted && strstr(buffer_string(&problem), reason) : accepted,
              "expected '%s', got '%s'", reason ? reason : "", buffer_string(&problem));
    cr_assert_lt(memory_account->peak - before, 1 << 16);
    module_free(&module);
    VECTOR_FREE(problem);
}

static Buffer sample_file(void) {
    Buffer file = {0};
    cr_assert(compile_text("fish", slice_of("1:n00p;"), (Dialect){0}, true, &file));
    return file;
}

static void expect_body(Slice body, const char *reason) {
    Buffer file = sample_file();
    file.count = EBC_HEADER_SIZE;
    buffer_append(&file, body);
    ebc_seal(file.items, file.count);
    expect_verdict(buffer_slice(&file), reason);
    VECTOR_FREE(file);
}

Test(ebc, every_truncation_is_called_one) {
    Buffer file = sample_file();
    expect_verdict(buffer_slice(&file), NULL);
    for (size_t length = 0; length < file.count; length++)
        expect_verdict((Slice){file.items, length}, "truncated");
    VECTOR_PUSH(file, 0);
    expect_verdict(buffer_slice(&file), "more bytes follow");
    VECTOR_FREE(file);
}

Test(ebc, every_flipped_bit_is_called_damage) {
    Buffer file = sample_file();
    unsigned char *bytes = (unsigned char *)file.items;
    for (size_t bit = 0; bit < 8 * file.count; bit++) {
        bytes[bit / 8] ^= 1 << bit % 8;
        expect_verdict(buffer_slice(&file), "damaged");
        bytes[bit / 8] ^= 1 << bit % 8;
    }
    VECTOR_FREE(file);
}

Test(ebc, a_newer_version_is_called_one) {
    Buffer file = sample_file();
    file.items[EBC_VERSION_AT] = EBC_VERSION + 1;
    ebc_seal(file.items, file.count);
    expect_verdict(buffer_slice(&file), "is newer than this esovm");
    VECTOR_FREE(file);
}

Test(ebc, sections) {
    expect_body(BYTES("note\2hiCODE\1\0more\0"), NULL);
    expect_body(BYTES("CODE\1\0MORE\0"), "required, but unknown");
    expect_body(BYTES(""), "no CODE section");
    expect_body(BYTES("CODE\1\0CODE\1\0"), "repeated or out of order");
    expect_body(BYTES("posn\0CODE\1\0"), "repeated or out of order");
    expect_body(BYTES("CODE\2\0\0"), "left over");
    expect_body(BYTES("CODE\2\1\1posn\0"), "ends in the middle");
}

Test(ebc, a_version_has_only_its_own_opcodes_and_rules) {
    expect_body(BYTES("CODE\2\1\114"), "its format version does not have");
    expect_body(BYTES("CODE\1\0GRID\13\20\1\0\1\0\1\0\0\0\0\0"), "its format version does not have");
    expect_body(BYTES("CODE\1\0regs\3\3\0\0"), "out of range");
}

Test(ebc, no_length_allocates_more_than_the_file_warrants) {
    expect_body(BYTES("CODE\xFF\xFF\xFF\xFF\x7F"), "runs past the end");
    expect_body(BYTES("CODE\4\xFF\xFF\xFF\x7F"), "exceeds the bytes");
    expect_body(BYTES("CODE\6\1\2\xFF\xFF\xFF\x7F"), "exceeds the bytes");
    expect_body(BYTES("CODE\6\1\35\xFF\xFF\xFF\x7F"), "register number is too high");
    expect_body(BYTES("CODE\1\0GRID\10\0\1\0\1\xFF\xFF\xFF\x7F"), "exceeds the bytes");
}

Test(ebc, the_verifier) {
    expect_body(BYTES("CODE\2\1\xFF"), "opcode is unknown");
    expect_body(BYTES("CODE\3\1\3\1"), NULL);
    expect_body(BYTES("CODE\3\1\3\2"), "outside the code");
    expect_body(BYTES("CODE\5\2\7\2\10\0"), "too few cases");
    expect_body(BYTES("CODE\2\1\107"), "needs a codebox");
    expect_body(BYTES("CODE\1\0GRID\6\0\1\0\0\0\0"), "needs a row and a site");
    expect_body(BYTES("CODE\3\1\112\1GRID\13\0\1\0\1\0\1\0\0\0\0\0"), "site does not exist");
}

/* Whatever the reader lets through must run to the same end on every engine. */
Test(ebc, damage_under_a_good_checksum_is_refused_or_safe) {
    Buffer file = sample_file(), difference = {0};
    size_t ran = 0;
    for (size_t at = EBC_HEADER_SIZE; at < file.count; at++) {
        char original = file.items[at];
        for (int byte = 0; byte <= OPCODE_COUNT; byte++) {
            file.items[at] = (char)byte;
            ebc_seal(file.items, file.count);
            Outcome outcome;
            cr_assert(runs_alike(buffer_slice(&file), buffer_slice(&file), SHORT_RUN, &outcome, &difference),
                      "%s", buffer_string(&difference));
            ran += outcome.decided;
        }
        file.items[at] = original;
    }
    cr_expect_gt(ran, 100);
    VECTOR_FREE(file);
}
