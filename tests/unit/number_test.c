#include <criterion/criterion.h>
#include <math.h>
#include <setjmp.h>
#include <stdio.h>

#include "common/bytecode/compute.h"
#include "common/numbers/number.h"
#include "common/numbers/numeral.h"

static Value parse(const char *text) {
    return numeral_to_number(slice_of(text), false);
}

static void expect_text(Value value, const char *expected) {
    Buffer text = {0};
    numeral_append(&text, value);
    cr_expect_str_eq(buffer_string(&text), expected);
    VECTOR_FREE(text);
}

static void euclidean_quotient(mpz_ptr quotient, mpz_srcptr a, mpz_srcptr b) {
    mpz_mod(quotient, a, b);
    mpz_sub(quotient, a, quotient);
    mpz_divexact(quotient, quotient, b);
}

static void expect_as_gmp(Value a, Value b) {
    static const struct {
        Opcode opcode;
        void (*reference)(mpz_ptr, mpz_srcptr, mpz_srcptr);
    } operations[] = {
        {OP_ADD, mpz_add},          {OP_SUB, mpz_sub},          {OP_MUL, mpz_mul},
        {OP_DIV_TRUNC, mpz_tdiv_q}, {OP_MOD_TRUNC, mpz_tdiv_r}, {OP_DIV_FLOOR, mpz_fdiv_q},
        {OP_MOD_FLOOR, mpz_fdiv_r}, {OP_MOD_EUCLID, mpz_mod},   {OP_DIV_EUCLID, euclidean_quotient}};
    IntegerView a_view, b_view, result_view;
    mpz_srcptr x = view_integer(a, &a_view), y = view_integer(b, &b_view);
    mpz_t expected;
    mpz_init(expected);
    for (size_t i = 0; i < COUNT_OF(operations); i++) {
        Value result = number_compute(operations[i].opcode, a, b);
        if (b == 0 && operations[i].opcode > OP_MUL) {
            cr_assert_eq(result, FAULT_ZERO_DIVISOR);
            continue;
        }
        operations[i].reference(expected, x, y);
        cr_assert_eq(mpz_cmp(view_integer(result, &result_view), expected), 0, "%s",
                     opcode_info[operations[i].opcode].name);
        cr_assert_eq(is_small(result),
                     mpz_cmp_si(expected, SMALL_MIN) >= 0 && mpz_cmp_si(expected, SMALL_MAX) <= 0);
    }
    int order = mpz_cmp(x, y);
    cr_assert_eq(number_compare(a, b), (order > 0) - (order < 0));
    mpz_clear(expected);
}

Test(number, agrees_with_gmp_round_the_limits_of_small_integers) {
    static const int powers[] = {0, 2, 31, 32, 61, 62, 63, 64, 124};
    Value edges[COUNT_OF(powers) * 6];
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        Value edge = number_add(number_power(small(2), small(powers[i / 6])), small((int64_t)(i % 3) - 1));
        edges[i] = i % 6 < 3 ? edge : number_subtract(0, edge);
    }
    for (size_t i = 0; i < COUNT_OF(edges); i++)
        for (size_t j = 0; j < COUNT_OF(edges); j++) expect_as_gmp(edges[i], edges[j]);
}

/* Long runs of ones make carries that cross many limbs. */
Test(number, agrees_with_gmp_on_a_long_integer_and_a_short_one) {
    gmp_randstate_t state;
    gmp_randinit_default(state);
    for (unsigned i = 0; i < 4000; i++) {
        Value pair[2];
        for (unsigned j = 0; j < 2; j++) {
            Object *object = object_begin();
            mpz_ptr integer = mpq_numref(object->ratio);
            (i & 4 ? mpz_urandomb : mpz_rrandomb)(integer, state, j ? 64 - i % 7 * 10 : 65 + i / 2);
            if (i >> j & 1) mpz_neg(integer, integer);
            pair[j] = finish_integer(object);
        }
        expect_as_gmp(pair[0], pair[1]);
        expect_as_gmp(pair[1], pair[0]);
    }
    gmp_randclear(state);
}

Test(number, a_quotient_is_the_nearest_double) {
    Random random = {1};
    Value scale = number_power(small(3), small(90));
    for (int i = 0; i < 2000; i++) {
        int64_t a = (int64_t)random_up_to(&random, 1ULL << 53),
                b = 1 + (int64_t)random_up_to(&random, 1ULL << (i % 53));
        Value quotient = number_divide(number_multiply(small(a), scale), number_multiply(small(-b), scale));
        cr_assert_eq(number_to_real(quotient), (double)a / (double)-b);
    }
    expect_text(number_divide(small(3), number_power(small(2), small(1075))), "1e-323");
    expect_text(number_divide(small(1), number_power(small(2), small(1075))), "0");
    cr_expect_eq(number_divide(number_power(small(10), small(400)), small(3)), FAULT_TOO_LARGE);
}

Test(number, a_big_integer_rounds_half_to_even) {
    cr_expect_eq(number_to_real(parse("18446744073709553664")), 0x1p64);
    cr_expect_eq(number_to_real(parse("18446744073709553665")), 0x1p64 + 4096);
    cr_expect_eq(number_to_real(parse("18446744073709557760")), 0x1p64 + 8192);
}

Test(number, every_double_comes_back_from_its_value) {
    for (int exponent = -1074; exponent < 1023; exponent++) {
        double real = ldexp(-1.25, exponent);
        Value value = number_from_real(real);
        cr_assert_eq(number_to_real(value), real);
        cr_assert_eq(is_integer(value), real == floor(real));
    }
}

Test(number, rounding) {
    static const char *const rows[][3] = {
        {"2.5", "2", "2"}, {"3.5", "3", "4"}, {"-2.5", "-3", "-2"}, {"-0.1", "-1", "0"}};
    for (size_t i = 0; i < 2 * COUNT_OF(rows); i++) {
        Value value = numeral_to_number(slice_of(rows[i / 2][0]), i % 2);
        expect_text(number_floor(value), rows[i / 2][1]);
        expect_text(number_round(value), rows[i / 2][2]);
    }
}

Test(numeral, small_integers_have_the_digits_that_printf_gives) {
    for (int64_t scale = 1; scale <= SMALL_MAX / 1001; scale *= 10)
        for (int64_t n = -1000; n <= 1000; n++) {
            char expected[24];
            int64_t integer = n * scale - (n & 1);
            snprintf(expected, sizeof expected, "%lld", (long long)integer);
            expect_text(small(integer), expected);
        }
    expect_text(small(SMALL_MIN), "-4611686018427387904");
}

Test(numeral, doubles_have_their_shortest_digits) {
    static const char *const texts[] = {"0.1",
                                        "-0.0001",
                                        "1e-05",
                                        "5e-324",
                                        "5.684341886080802e-14",
                                        "2.2250738585072014e-308",
                                        "4503599627370495.5",
                                        "0.30000000000000004"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) expect_text(parse(texts[i]), texts[i]);
}

Test(numeral, any_double_reads_back_exactly) {
    Random random = {2};
    Buffer text = {0};
    for (int i = 0; i < 20000; i++) {
        double real = real_of_bits(random_next(&random));
        if (i % 2) real = ldexp((double)(random_next(&random) >> 11), -(i % 130));
        text.count = 0;
        numeral_append_real(&text, real);
        cr_assert(isnan(real) || numeral_to_real(buffer_slice(&text)) == real, "%a", real);
    }
    VECTOR_FREE(text);
}

Test(collector, frees_what_is_not_marked_and_keeps_what_is) {
    Value kept = number_power(small(7), small(100));
    size_t before = memory_account->used;
    for (int i = 0; i < 100000; i++) {
        number_multiply(kept, small(i));
        if (!objects_want_collection()) continue;
        objects_mark(&kept, 1);
        objects_sweep();
    }
    cr_expect_lt(memory_account->used, before + (2 << 20));
    cr_expect_eq(number_compare(kept, number_power(small(7), small(100))), 0);
}

static size_t gmp_used, gmp_peak;

static void *counted_resize(void *block, size_t old_size, size_t new_size) {
    gmp_used += new_size - old_size;
    gmp_peak = MAX(gmp_peak, gmp_used);
    return realloc(block, new_size);
}

static void *counted_allocate(size_t size) {
    return counted_resize(NULL, 0, size);
}

static void counted_free(void *block, size_t size) {
    gmp_used -= size;
    free(block);
}

typedef struct {
    Opcode opcode;
    Value a, b;
} Sum;

static void compute(void *context) {
    const Sum *sum = context;
    number_compute(sum->opcode, sum->a, sum->b);
}

/* With a quarter less than GMP really takes, the operation is refused, and before GMP has taken any. */
static void expect_refusal(Opcode opcode, Value a, Value b) {
    size_t before = gmp_peak = gmp_used;
    number_compute(opcode, a, b);
    memory_account->limit = memory_account->used + (gmp_peak - before) * 3 / 4;
    before = gmp_peak = gmp_used;
    cr_expect_eq(memory_try(memory_account, compute, &(Sum){opcode, a, b}), EXHAUSTED_LIMIT, "%s",
                 opcode_info[opcode].name);
    memory_account->limit = NO_MEMORY_LIMIT;
    cr_expect_eq(gmp_peak, before, "%s", opcode_info[opcode].name);
}

Test(number, the_limit_is_enforced_before_gmp_is_asked) {
    mp_set_memory_functions(counted_allocate, counted_resize, counted_free);
    Value a = number_power(small(3), small(2000000)), b = number_power(small(7), small(400000));
    for (Opcode opcode = OP_ADD; opcode <= OP_DIVIDE_EXACT; opcode++) expect_refusal(opcode, a, b);
    expect_refusal(OP_POWER, b, small(5));
    objects_free_all();
}
