/* What the rest of a program's C is written in. It follows the headers that it includes, as text.
 *
 * The program has defined the cells that it pins in registers, as CELL_PARAMETERS and CELL_ARGUMENTS of each
 * region, and SAVE_CELLS and LOAD_CELLS, which move them to memory and back. */
#pragma once

#include "common/bytecode/native.h"
#include "common/numbers/digits.h"

#ifdef __FAST_MATH__
#error "this program needs IEEE arithmetic: build it without -ffast-math"
#elif defined __clang__
#pragma STDC FP_CONTRACT OFF
#elif defined __FP_FAST_FMA
#pragma GCC optimize("fp-contract=off")
#endif

#define INLINE static inline __attribute__((always_inline))
#define COLD static __attribute__((cold, noinline))

/* A large program can be compiled in parts, each with its own -DPART. The first has the variables. */
#ifdef PART
#define HAS_PART(number) ((number) == PART)
#define SHARED __attribute__((visibility("hidden")))
#else
#define HAS_PART(number) 1
#define SHARED static
#endif

#if HAS_PART(0)
#define VARIABLE SHARED
#else
#define VARIABLE extern SHARED
#endif

VARIABLE NativeMachine m;
VARIABLE Register registers[REGISTER_COUNT];

/* A large program has these by the hundred thousand, and as macros they cost the C compiler far less. */
#define small(integer) ((Value)((uint64_t)(integer) << 1))
#define small_integer(value) ((value) >> 1)
#define is_small(value) (((value)&1) == 0)
#define mod_natural(a, b) ((Value)((uint64_t)(a) % (uint64_t)(b)))
#define div_natural(a, b) small((uint64_t)(a) / (uint64_t)(b))
#define is_outside(value, least, most) \
    ((uint64_t)(value) - (uint64_t)(least) > (uint64_t)(most) - (uint64_t)(least))

/* The cell at an address that is in the array. */
#define CELL(array, address) (*(Value *)((char *)(array) + ((address) + HEAP_OFFSET) * 4))

/* --- Regions --- */

typedef uint64_t Region(Value *sp CELL_PARAMETERS);
extern __attribute__((visibility("hidden"))) Region *const regions[]; /* By entry. */

COLD uint64_t save_and_leave(Value *sp CELL_PARAMETERS) {
    SAVE_CELLS;
    m.top = sp;
    return m.left;
}

#define leave(top, address, how) (m.left = (address) + (how), save_and_leave(top CELL_ARGUMENTS))
#define hop(number) regions[m.entry = (number)](sp CELL_ARGUMENTS)
#define hop_to(address) (LIKELY(m.entry_at[address]) ? hop(m.entry_at[address]) : leave(sp, address, LEFT_AT))

/* One region goes to another by a tail call. A C compiler need not make that a jump, so each region looks at
 * where its frame is. */
#define STACK_HAS_GROWN UNLIKELY((uintptr_t)__builtin_dwarf_cfa() < m.lowest_frame)

static uint64_t run(uint32_t entry) {
    enum { MOST_GROWTH = 32 << 10 };
    m.lowest_frame = (uintptr_t)__builtin_dwarf_cfa() - MOST_GROWTH;
    for (;;) {
        Value *sp = m.top;
        LOAD_CELLS(Value);
        uint64_t left = hop(entry);
        if (left < LEFT_FOR_ENTRY) return left;
        entry = (uint32_t)left;
    }
}

/* --- Small integers. Division is by no zero, and does not overflow. --- */

#define add_overflows __builtin_add_overflow
#define sub_overflows __builtin_sub_overflow

INLINE bool mul_overflows(Value a, Value b, Value *product) {
    return __builtin_mul_overflow(a, small_integer(b), product);
}

INLINE bool is_bad_division(Value a, Value b) {
    return b == 0 || (b == small(-1) && a == INT64_MIN);
}

INLINE bool both_fit_32_bits(Value a, Value b) {
    return !__builtin_constant_p(b) && LIKELY((a | b) >> 32 == 0);
}

INLINE bool is_power_of_two(Value b) {
    return __builtin_constant_p(b) && b > 0 && (b & (b - 1)) == 0;
}

INLINE Value mod_trunc(Value a, Value b) {
    if (both_fit_32_bits(a, b)) return (uint32_t)a % (uint32_t)b;
    return __builtin_constant_p(b) && b > 0 && LIKELY(a >= 0) ? (Value)((uint64_t)a % (uint64_t)b) : a % b;
}

/* Doubles are exact here, and have a divider of their own. Where a quotient is only tested for 0, as in a
 * language with no comparisons, the C compiler can see that it need not divide at all. */
INLINE Value short_quotient(Value a, Value b) {
    if (a < b) return 0;
    Value quotient = small((int64_t)((double)a / (double)b));
    if (!quotient) __builtin_unreachable();
    return quotient;
}

INLINE Value div_trunc(Value a, Value b) {
    if (both_fit_32_bits(a, b)) return short_quotient(a, b);
    return small(__builtin_constant_p(b) && b > 0 && LIKELY(a >= 0) ? (Value)((uint64_t)a / (uint64_t)b)
                                                                    : a / b);
}

INLINE Value mod_floor(Value a, Value b) {
    if (is_power_of_two(b)) return a & (b - 1);
    return LIKELY((a | b) >= 0) || a % b == 0 || (a ^ b) >= 0 ? mod_trunc(a, b) : a % b + b;
}

INLINE Value div_floor(Value a, Value b) {
    if (is_power_of_two(b)) return small(a >> __builtin_ctzll((uint64_t)b));
    return LIKELY((a | b) >= 0) || a % b == 0 || (a ^ b) >= 0 ? div_trunc(a, b) : small(a / b - 1);
}

INLINE Value mod_euclid(Value a, Value b) {
    return LIKELY(b > 0) ? mod_floor(a, b) : a % b < 0 ? a % b - b : a % b;
}

INLINE Value div_euclid(Value a, Value b) {
    return LIKELY(b > 0) ? div_floor(a, b) : small(a / b + (a % b < 0));
}

/* These two return false unless the result is small. */
INLINE bool exact_quotient(Value a, Value b, Value *quotient) {
    if (is_bad_division(a, b) || mod_trunc(a, b)) return false;
    *quotient = div_trunc(a, b);
    return true;
}

static bool small_power(Value base, Value exponent, Value *power) {
    *power = small(1);
    for (int64_t bits = small_integer(exponent); bits > 0; bits >>= 1)
        if ((bits & 1 && mul_overflows(*power, base, power)) ||
            (bits > 1 && mul_overflows(base, base, &base)))
            return false;
    return exponent >= 0;
}

/* --- Doubles. One below 2^53 stands for itself, whole or not, and arithmetic on such is exact where it must
 * be. --- */

INLINE bool is_in_range(double real) {
    return __builtin_fabs(real) < 0x1p53;
}

INLINE bool is_whole(double real) {
    return (double)(int64_t)real == real;
}

INLINE Value real_floor(double real) {
    return small((int64_t)real - (real < (double)(int64_t)real));
}

/* Of one from 0 up, by one above 0. */
INLINE double real_remainder(double a, double b) {
    if (!__builtin_constant_p(b) || !is_whole(b)) return __builtin_fmod(a, b);
    return (a - (double)(int64_t)a) + (double)((int64_t)a % (int64_t)b);
}

INLINE bool word_as_real(Value word, double *real) {
    *real = is_small(word) ? (double)small_integer(word) : unpack_real(word);
    return is_packed_real(word) || is_exact_as_real(word);
}

/* --- Cells --- */

COLD Value load_slowly(Value address, Value **slot) {
    return m.load(address, slot);
}

COLD void store_slowly(Value address, Value value, Value **slot) {
    m.store(address, value, slot);
}

/* Where a load or a store looks for its cell before it makes a call. */
enum { IN_PAGE, ANYWHERE };

INLINE CachedPage *cached_page(Value address) {
    return &m.pages[(uint64_t)address / small(HEAP_PAGE_CELLS) % CACHED_PAGES];
}

INLINE Value *not_null(Value *cell) {
    if (!cell) __builtin_unreachable();
    return cell;
}

/* NULL if the cell is not at hand there. */
INLINE Value *find_cell(Value address, int place) {
    if (place == IN_PAGE) {
        const CachedPage *page = cached_page(address);
        uint64_t offset = (uint64_t)address - page->first;
        return LIKELY(offset <= (uint64_t)HEAP_IN_PAGE)
                   ? not_null((Value *)((char *)page->cells + offset * (sizeof(Value) / 2)))
                   : NULL;
    }
    uint64_t index = index_of(address, HEAP_OFFSET);
    if (LIKELY(index < m.heap_size)) return not_null(&m.heap[index]);
    const RecentPage *page = &m.recent[recent_page_slot(index, (unsigned)m.recent_shift)];
    if (page->number == index / HEAP_PAGE_CELLS) return not_null(&page->cells[index % HEAP_PAGE_CELLS]);
    WordEntry *stray = word_map_probe(m.strays, address);
    return stray->key ? &stray->value : NULL;
}

static inline Value *find_and_cache(Value address) {
    Value *cell = find_cell(address, ANYWHERE);
    uint64_t index = index_of(address, HEAP_OFFSET);
    if (index < m.heap_size ||
        m.recent[recent_page_slot(index, (unsigned)m.recent_shift)].number == index / HEAP_PAGE_CELLS)
        *cached_page(address) =
            (CachedPage){(uint64_t)(address & ~HEAP_IN_PAGE), cell - index % HEAP_PAGE_CELLS};
    return cell;
}

static __attribute__((noinline)) Value load_elsewhere(Value address) {
    const Value *cell = find_and_cache(address);
    return cell ? *cell : m.load(address, NULL);
}

static __attribute__((noinline)) void store_elsewhere(Value address, Value value) {
    Value *cell = find_and_cache(address);
    if (cell)
        *cell = value;
    else
        m.store(address, value, NULL);
}

INLINE Value load(Value address, int place) {
    const Value *cell = find_cell(address, place);
    return LIKELY(cell) ? *cell : place == ANYWHERE ? load_slowly(address, NULL) : load_elsewhere(address);
}

INLINE void store(Value address, Value value, int place) {
    Value *cell = find_cell(address, place);
    if (LIKELY(cell))
        *cell = value;
    else if (place == ANYWHERE)
        store_slowly(address, value, NULL);
    else
        store_elsewhere(address, value);
}

INLINE Value load_at(Value address, Value **slot) {
    return LIKELY(*slot) ? **slot : load_slowly(address, slot);
}

INLINE void store_at(Value address, Value value, Value **slot) {
    if (LIKELY(*slot))
        **slot = value;
    else
        store_slowly(address, value, slot);
}

COLD Value get_slowly(Value x, Value y, Value **slot) {
    return m.get(x, y, slot);
}

COLD bool put_slowly(Value x, Value y, Value value, Value **slot) {
    return m.put(x, y, value, slot);
}

INLINE Value box_get(Value x, Value y) {
    uint64_t line = index_of(y, m.row_offset);
    if (LIKELY(line < m.row_count && index_of(x, m.rows[line]->offset) < m.rows[line]->capacity))
        return m.rows[line]->cells[index_of(x, m.rows[line]->offset)];
    return get_slowly(x, y, NULL);
}

INLINE Value box_get_at(Value x, Value y, Value **slot) {
    return LIKELY(*slot) ? **slot : get_slowly(x, y, slot);
}

/* Both return whether they dropped code. */
INLINE bool box_put(Value x, Value y, Value value) {
    uint64_t line = index_of(y, m.row_offset);
    if (UNLIKELY(line >= m.row_count)) return put_slowly(x, y, value, NULL);
    const Row *row = m.rows[line];
    uint64_t index = index_of(x, row->offset);
    if (UNLIKELY(index >= row->capacity || !(row->marks[index] & MARK_PLAIN)))
        return put_slowly(x, y, value, NULL);
    row->cells[index] = value;
    return false;
}

INLINE bool box_put_at(Value x, Value y, Value value, Value **slot) {
    if (UNLIKELY(!*slot)) return put_slowly(x, y, value, slot);
    **slot = value;
    return false;
}

/* --- Chance, the stack and the output --- */

static __attribute__((noinline)) Value draw(uint64_t most) {
    return small((int64_t)random_up_to(m.random, most));
}

static void reverse(Value *top) {
    for (Value *bottom = m.base; top - bottom > 1; bottom++) {
        top--;
        SWAP(*bottom, *top);
    }
}

/* A signal handler may flush the output, so the byte comes before the count. */
INLINE void write_character(uint32_t address, Value character, Value largest) {
    size_t count = *m.output_count;
    if (UNLIKELY((character & ~largest) || count >= m.output_limit)) {
        m.serve(address, character);
        return;
    }
    ((volatile char *)m.output)[count] = (char)small_integer(character);
    *m.output_count = count + 1;
}

static inline void write_small(uint32_t address, Value integer) {
    size_t count = *m.output_count;
    if (UNLIKELY(count + SMALL_NUMERAL_ROOM > m.output_limit)) {
        m.serve(address, integer);
        return;
    }
    count = (size_t)(numeral_write_small(m.output + count, small_integer(integer)) - m.output);
    __atomic_signal_fence(__ATOMIC_RELEASE);
    *m.output_count = count;
}
