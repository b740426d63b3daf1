/* The numbers that do not fit in a word, and their mark-and-sweep collector.
 *
 * Objects never change and never move, so copying a Value costs nothing. Their cells are recycled but
 * stay allocated, which makes it harmless to mark a stale Value: the VM need not clear dead stack slots.
 * Nothing is collected during arithmetic. Whoever knows the roots asks objects_want_collection. */
#pragma once

#include <gmp.h>

#include "common/base/memory.h"
#include "common/numbers/value.h"

typedef enum { OBJECT_FREE, OBJECT_INTEGER, OBJECT_FRACTION, OBJECT_REAL } ObjectKind;

typedef struct Object {
    uint8_t kind;
    bool marked, permanent;
    uint32_t charged; /* The words that the memory account has for its limbs. */
    union {
        struct Object *next_free;
        double real;
    };
    mpq_t ratio; /* An integer is the numerator alone. The limbs outlive the number, for the next one. */
} Object;

typedef struct {
    size_t debt, allowance; /* Bytes made since the last collection, and how many call for the next. */
    size_t collections, roots_seen;
    bool stress; /* Collect after every allocation. */
    struct Chunk *chunks;
    struct Chunk *idle_chunks; /* One holds no number and no limbs, so sweeping passes it by. */
    Object *free_objects;
} Collector;

/* The work done. work.h has the prices. */
typedef struct Meter {
    int64_t fuel; /* It counts down to 0 as the total comes to `horizon`. */
    uint64_t horizon;

    /* If set, returns what is still to pay for a long operation that is about to start. It need not return.
     */
    uint64_t (*before_long_work)(struct Meter *meter, uint64_t price);

    /* If this is not 0, the first number of more limbs sets `has_huge`, and empties the fuel. */
    size_t huge_limbs;
    bool has_huge;
} Meter;

/* All the memory of one compilation, program or machine. Every account is that of an arena. */
typedef struct {
    MemoryAccount memory;
    Collector collector;
    Meter *meter; /* A machine's, or else the next, which nothing reads. */
    Meter idle_meter;
} Arena;

/* It must not move while it is open. */
void arena_open(Arena *arena, size_t memory_limit);
void arena_close(Arena *arena);

static inline Collector *present_collector(void) {
    return &((Arena *)memory_account)->collector;
}

static inline Object *as_object(Value value) {
    return (Object *)(uintptr_t)(value - 1);
}

static inline bool has_kind(Value value, ObjectKind kind) {
    return is_object(value) && as_object(value)->kind == kind;
}

/* The size of a number that is an Object. */
static inline size_t object_limbs(const Object *object) {
    return (object->kind == OBJECT_REAL ? 1 : mpz_size(mpq_numref(object->ratio))) +
           (object->kind == OBJECT_FRACTION ? mpz_size(mpq_denref(object->ratio)) : 0);
}

/* Gives up unless there is room for a result of `limbs`, and for `working` more while GMP computes it. */
void objects_require(size_t limbs, size_t working);

/* A cell to compute into. Pass it to object_finish, or to object_abandon if the result fits a word. */
Object *object_begin(void);
Value object_finish(Object *object, ObjectKind kind);
void object_abandon(Object *object);

static inline bool objects_want_collection(void) {
    const Collector *collector = present_collector();
    return collector->debt > collector->allowance;
}

/* For a program's constants. They are never marked, so machines in other arenas can share them. */
void object_keep_forever(Value value);

void objects_mark(const Value *values, size_t count);
void objects_sweep(void);

/* Makes every Value that is not a plain word invalid. */
void objects_free_all(void);
