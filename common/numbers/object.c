#include "common/numbers/object.h"

#include "common/numbers/work.h"

/* A small allowance keeps a loop's temporaries in the processor's cache. */
enum { CHUNK_OBJECTS = 128, LEAST_ALLOWANCE = 256 << 10 };

/* Near the memory limit, collections come up to this many times as often. A program with less room than that
 * reaches the limit, where it would otherwise collect at every operation. */
enum { MOST_HASTE = 64 };

/* GMP aborts the process on a size near 2^31 limbs, or where a long has 32 bits near 2^32 bits, so that is a
 * limit too. */
#define MOST_LIMBS (sizeof(long) == 8 ? (size_t)1 << 29 : ((size_t)1 << 30) / GMP_NUMB_BITS)

typedef struct Chunk {
    struct Chunk *next;
    Object objects[CHUNK_OBJECTS];
} Chunk;

static void add_chunk(void) {
    Collector *collector = present_collector();
    Chunk *chunk = collector->idle_chunks ? collector->idle_chunks : memory_allocate(1, sizeof *chunk);
    collector->idle_chunks = chunk->next;
    chunk->next = collector->chunks;
    collector->chunks = chunk;
    for (Object *object = chunk->objects; object < chunk->objects + CHUNK_OBJECTS; object++) {
        mpz_init(mpq_numref(object->ratio));
        mpz_init(mpq_denref(object->ratio));
        object_abandon(object);
    }
}

void objects_require(size_t limbs, size_t working) {
    if (limbs > MOST_LIMBS) memory_exhausted(EXHAUSTED_NUMBER);
    memory_require(limbs + working, sizeof(mp_limb_t));
}

Object *object_begin(void) {
    Collector *collector = present_collector();
    if (!collector->free_objects) add_chunk();
    Object *object = collector->free_objects;
    if (!object) __builtin_unreachable();
    collector->free_objects = object->next_free;
    return object;
}

static size_t words_of(mpz_srcptr integer) {
    size_t bytes = (size_t)integer->_mp_alloc * sizeof(mp_limb_t);
    return bytes ? memory_taken_for(bytes) / sizeof(mp_limb_t) : 0;
}

static void charge(Object *object) {
    size_t words = words_of(mpq_numref(object->ratio)) + words_of(mpq_denref(object->ratio));
    if (words == object->charged) return;
    memory_charge(object->charged * sizeof(mp_limb_t), words * sizeof(mp_limb_t));
    object->charged = (uint32_t)words;
}

static size_t bytes_held(const Object *object) {
    return sizeof *object + object->charged * sizeof(mp_limb_t);
}

static void note_huge(Meter *meter) {
    const int64_t more_than_any_fuel = (int64_t)1 << 40;
    meter->has_huge = true;
    meter->fuel -= more_than_any_fuel;
    meter->horizon -= (uint64_t)more_than_any_fuel;
}

Value object_finish(Object *object, ObjectKind kind) {
    object->kind = kind;
    charge(object);
    Meter *meter = present_meter();
    if (meter->huge_limbs && !meter->has_huge && UNLIKELY(object_limbs(object) > meter->huge_limbs))
        note_huge(meter);
    present_collector()->debt += bytes_held(object);
    return (Value)(uintptr_t)object + 1;
}

void object_abandon(Object *object) {
    Collector *collector = present_collector();
    charge(object);
    object->kind = OBJECT_FREE;
    object->next_free = collector->free_objects;
    collector->free_objects = object;
}

void object_keep_forever(Value value) {
    if (is_object(value)) as_object(value)->permanent = true;
}

void objects_mark(const Value *values, size_t count) {
    present_collector()->roots_seen += count + 1;
    for (size_t i = 0; i < count; i++) {
        /* Nearly all roots are small, so pass over them four at a time. */
        while (i + 4 < count && is_small(values[i] | values[i + 1] | values[i + 2] | values[i + 3])) i += 4;
        if (is_object(values[i]) && !as_object(values[i])->permanent) as_object(values[i])->marked = true;
    }
}

static void release_limbs(mpz_ptr integer) {
    if (!integer->_mp_alloc) return;
    mpz_clear(integer);
    mpz_init(integer);
}

/* A survivor may sit in the limbs of a far larger number that had the cell before. */
static void trim_limbs(mpz_ptr integer, bool in_use) {
    if (!in_use)
        release_limbs(integer);
    else if ((size_t)integer->_mp_alloc > 2 * mpz_size(integer) + 8)
        mpz_realloc2(integer, mpz_size(integer) * GMP_NUMB_BITS);
}

/* Returns the bytes that the object still needs. `spare` is how many more dead limbs are worth keeping. */
static size_t sweep_object(Object *object, size_t *spare) {
    bool alive = object->kind != OBJECT_FREE && (object->marked || object->permanent);
    object->marked = false;
    if (alive) {
        trim_limbs(mpq_numref(object->ratio), object->kind != OBJECT_REAL);
        trim_limbs(mpq_denref(object->ratio), object->kind == OBJECT_FRACTION);
        charge(object);
        return bytes_held(object);
    }
    size_t limb_bytes = bytes_held(object) - sizeof *object;
    if (limb_bytes <= *spare) {
        *spare -= limb_bytes;
    } else {
        release_limbs(mpq_numref(object->ratio));
        release_limbs(mpq_denref(object->ratio));
        charge(object);
    }
    object->kind = OBJECT_FREE;
    return 0;
}

/* Adds the chunk's free cells at `*end`, the end of the free list, so that the cells that kept their limbs
 * are used first. Returns false, and adds none, if the chunk is now idle. */
static bool list_free_cells(Chunk *chunk, Object ***end) {
    Object **link = *end;
    bool busy = false;
    for (Object *object = chunk->objects; object < chunk->objects + CHUNK_OBJECTS; object++) {
        busy |= object->kind != OBJECT_FREE || bytes_held(object) > sizeof *object;
        if (object->kind != OBJECT_FREE) continue;
        *link = object;
        link = &object->next_free;
    }
    if (busy) *end = link;
    **end = NULL;
    return busy;
}

void objects_sweep(void) {
    Collector *collector = present_collector();
    /* Under stress, dead numbers lose their limbs, so that a missed root shows as a wrong value. */
    size_t spare = collector->stress ? 0 : MIN(2 * collector->debt, memory_available() / 4);
    size_t live = 0, cells = 0, swept = 0;
    Object **end = &collector->free_objects;
    for (Chunk **link = &collector->chunks, *chunk; (chunk = *link);) {
        for (size_t i = 0; i < CHUNK_OBJECTS; i++) live += sweep_object(&chunk->objects[i], &spare);
        swept += CHUNK_OBJECTS;
        if (list_free_cells(chunk, &end)) {
            link = &chunk->next;
            cells += CHUNK_OBJECTS;
        } else {
            *link = chunk->next;
            chunk->next = collector->idle_chunks;
            collector->idle_chunks = chunk;
        }
    }

    /* The next collection waits for at least as much work as this one was, if there is room to wait. */
    size_t work = MAX(live, cells * sizeof(Object) / 2) + collector->roots_seen * sizeof(Value);
    size_t allowance = MIN(MAX(work, LEAST_ALLOWANCE), MAX(memory_available() / 4, work / MOST_HASTE));
    work_charge(collector->roots_seen, RATE_ROOT);
    work_charge(swept, RATE_SWEPT_OBJECT);
    collector->allowance = collector->stress ? 0 : allowance;
    collector->debt = collector->roots_seen = 0;
    collector->collections++;
}

void objects_free_all(void) {
    Collector *collector = present_collector();
    while (collector->idle_chunks) add_chunk();
    while (collector->chunks) {
        Chunk *chunk = collector->chunks;
        collector->chunks = chunk->next;
        for (Object *object = chunk->objects; object < chunk->objects + CHUNK_OBJECTS; object++) {
            memory_charge(object->charged * sizeof(mp_limb_t), 0);
            mpq_clear(object->ratio);
        }
        memory_free(chunk);
    }
    *collector = (Collector){.allowance = LEAST_ALLOWANCE};
}

void arena_open(Arena *arena, size_t memory_limit) {
    *arena = (Arena){{.limit = memory_limit}, {.allowance = LEAST_ALLOWANCE}, .meter = &arena->idle_meter};
}

void arena_close(Arena *arena) {
    MemoryAccount *outer = memory_account;
    memory_account = &arena->memory;
    objects_free_all();
    memory_free_all();
    memory_account = outer;
}
