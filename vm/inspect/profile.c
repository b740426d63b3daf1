#include "vm/inspect/profile.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "common/command/terminal.h"
#include "vm/inspect/naming.h"
#include "vm/inspect/view.h"

enum { HOTTEST_SHOWN = 10, MAP_GUTTER = 15, WIDEST_CHARACTER = 6, MAP_LINES = 400, LEVELS = 9 };

typedef struct {
    Position position;
    uint64_t count;
} Spot;

typedef VECTOR(Spot) Spots;

void profile_count(Profile *profile, const Machine *vm) {
    Position position = machine_position(vm, vm->pc);
    Key key = {small(position.line), small(position.line ? position.column : vm->pc), 0};
    table_find_or_add(&profile->counts, key)->value += small(1);
    profile->total++;
    if (profile->open.count) VECTOR_LAST(profile->open)->alone++;
}

/* Only its outermost call adds to `in_all`, so a recursion counts each step once. */
static void leave_call(Profile *profile) {
    Subroutine *subroutine = VECTOR_POP(profile->open);
    if (!--subroutine->open) subroutine->in_all += profile->total;
}

void profile_follow_calls(Profile *profile, const Machine *vm) {
    Opcode opcode = vm->module->code.items[vm->pc].opcode;
    if (opcode == OP_RETURN && profile->open.count) leave_call(profile);
    const Note *name = opcode == OP_CALL ? subroutine_called(vm, vm->pc) : NULL;
    if (!name) return;
    NoteList notes = vm->module->notes.lists[NOTE_SUBROUTINE];
    if (!profile->subroutines) profile->subroutines = memory_allocate(notes.count, sizeof(Subroutine));
    Subroutine *subroutine = VECTOR_PUSH(profile->open, &profile->subroutines[name - notes.items]);
    subroutine->name = name;
    subroutine->calls++;
    if (!subroutine->open++) subroutine->in_all -= profile->total;
}

static int by_steps_in_all(const void *a, const void *b) {
    const Subroutine *x = a, *y = b;
    return x->in_all != y->in_all ? (x->in_all < y->in_all) - (x->in_all > y->in_all)
                                  : (x->name > y->name) - (x->name < y->name);
}

static void append_subroutines(Buffer *out, Profile *profile, const Notes *notes) {
    size_t count = notes->lists[NOTE_SUBROUTINE].count;
    while (profile->open.count) leave_call(profile);
    qsort(profile->subroutines, count, sizeof(Subroutine), by_steps_in_all);
    buffer_printf(out, "\n%12s  %12s  %12s  subroutine\n", "steps alone", "with calls", "times called");
    for (const Subroutine *row = profile->subroutines; row < profile->subroutines + count; row++) {
        if (!row->calls) continue;
        buffer_printf(out, "%12" PRIu64 "  %12" PRIu64 "  %12" PRIu64 "  ", row->alone, row->in_all,
                      row->calls);
        visible_append(out, note_text(notes, row->name));
        VECTOR_PUSH(*out, '\n');
    }
}

static int by_position(const void *a, const void *b) {
    Position x = ((const Spot *)a)->position, y = ((const Spot *)b)->position;
    return comes_before(y, x) - comes_before(x, y);
}

static int by_heat(const void *a, const void *b) {
    uint64_t x = ((const Spot *)a)->count, y = ((const Spot *)b)->count;
    return x != y ? (x < y) - (x > y) : by_position(a, b);
}

static void append_hottest(Buffer *out, const Machine *vm, const Spots *spots, uint64_t total) {
    enum { POSITION_WIDTH = 10, BEFORE_NAME = 34 };
    Document document = module_document(vm->module);
    buffer_printf(out, "%12s  %6s  position%s\n", "steps", "share",
                  document.notes->lists[NOTE_INSTRUCTION].count ? "  instruction" : "");
    for (const Spot *spot = spots->items; spot < spots->items + MIN(spots->count, HOTTEST_SHOWN); spot++) {
        buffer_printf(out, "%12llu  %5.1f%%  ", (unsigned long long)spot->count,
                      100.0 * (double)spot->count / (double)total);
        size_t start = out->count;
        if (spot->position.line)
            document_append_position(out, &document, spot->position, false);
        else
            buffer_printf(out, "L%u", spot->position.column);
        Slice name = source_name_at(vm, spot->position);
        if (name.length)
            buffer_repeat(out, ' ', POSITION_WIDTH - MIN(out->count - start, POSITION_WIDTH - 1));
        visible_append_within(out, name, MAX(terminal_size().columns, BEFORE_NAME + 10) - BEFORE_NAME);
        VECTOR_PUSH(*out, '\n');
    }
}

/* One line of the map, and the spots on it. */
typedef struct {
    uint32_t number;
    const Spot *spots, *end;
    Slice text;
    uint64_t hottest, total;
    const uint8_t *cell_widths; /* For a codebox. */
} MapLine;

/* From 1 to LEVELS, on a logarithmic scale. */
static int level_of(uint64_t count, uint64_t hottest) {
    return hottest > 1 ? 1 + (int)((LEVELS - 1) * log((double)count) / log((double)hottest)) : 1;
}

/* With colour the heat is each instruction's background. Without, it is a digit underneath. */
static void append_map_line(Buffer *out, const Machine *vm, MapLine line) {
    static const char *const shades[LEVELS + 1] = {STYLE_PLAIN,   "97;48;5;17",  "97;48;5;25",  "97;48;5;30",
                                                   "97;48;5;28",  "30;48;5;106", "30;48;5;184", "30;48;5;214",
                                                   "30;48;5;202", "97;48;5;160"};
    uint64_t steps = 0;
    for (const Spot *spot = line.spots; spot < line.end; spot++) steps += spot->count;
    buffer_printf(out, steps ? "%5.1f%% " : "       ", 100.0 * (double)steps / (double)line.total);
    Document document = module_document(vm->module);
    buffer_printf(out, "%5u | ", document_origin(&document, (Position){line.number, 1}).position.line);

    Buffer digits = {0};
    Value y = small((int64_t)line.number - (vm->box ? vm->box->first_line : 0));
    int64_t width = vm->box ? number_saturate(vm->box->width) : 0;
    int level = 0;
    size_t room = MIN(terminal_size().columns - MAP_GUTTER - WIDEST_CHARACTER, MOST_CELLS_ACROSS);
    uint32_t column = 1;
    for (; column <= room && digits.count < room && (line.text.length || column <= width); column++) {
        bool starts = line.spots < line.end && line.spots->position.column == column;
        /* A cell stands alone, but an instruction of text runs on to the next one. */
        int next = starts ? level_of(line.spots++->count, line.hottest) : vm->box ? 0 : level;
        if (next != level) terminal_style(out, shades[next]);
        level = next;
        size_t columns =
            vm->box ? view_cell(out, codebox_get(vm->box, small(column - 1), y), line.cell_widths[column - 1])
                    : document_draw(out, &document, utf8_take(&line.text));
        if (starts) VECTOR_PUSH(digits, (char)('0' + level));
        buffer_repeat(&digits, ' ', columns - MIN(columns, starts));
    }
    terminal_style(out, STYLE_PLAIN);
    if (line.text.length || column <= width) buffer_printf(out, ">");
    while (digits.count && VECTOR_LAST(digits) == ' ') digits.count--;
    if (digits.count && !terminal_has_colour()) buffer_printf(out, "\n%12s | %s", "", buffer_string(&digits));
    VECTOR_PUSH(*out, '\n');
    VECTOR_FREE(digits);
}

static void append_map(Buffer *out, const Machine *vm, const Spots *spots, MapLine line) {
    Slice rest = vm->box ? slice_of("") : buffer_slice(&vm->module->source);
    uint64_t lines = 0, first = vm->box ? vm->box->first_line : 1;
    for (Slice counted = rest; counted.length; lines++) slice_take_line(&counted);
    if (vm->box) lines = MIN((uint64_t)number_saturate(vm->box->height), MAP_LINES);
    buffer_printf(out, "\nheat map, from 1 or blue (once) to 9 or red (%llu times):\n",
                  (unsigned long long)line.hottest);

    Document document = module_document(vm->module);
    uint8_t cell_widths[MOST_CELLS_ACROSS];
    if (vm->box) view_measure_cells(vm->box, 0, (Extent){0, (int64_t)lines}, cell_widths);
    line.cell_widths = cell_widths;
    const Spot *spot = spots->items, *end = spot + spots->count;
    for (uint64_t number = first; number < first + lines; number++) {
        while (spot < end && spot->position.line < number) spot++;
        line.spots = spot;
        while (spot < end && spot->position.line == number) spot++;
        line.end = spot;
        line.number = (uint32_t)number;
        line.text = document_take_line(&document, &rest);
        Slice file = notes_find(document.notes, NOTE_FILE, (Position){line.number, 1});
        visible_append(out, file);
        if (file.length) buffer_printf(out, ":\n");
        /* Of a long source, only the lines that ran. */
        if (lines <= MAP_LINES || line.end > line.spots) append_map_line(out, vm, line);
    }
}

void profile_append(Buffer *out, Profile *profile, const Machine *vm) {
    buffer_printf(out, "profile: %llu steps\n", (unsigned long long)profile->total);
    const Module *module = vm->module;
    if (!module->language.is_unoptimised && !vm->paths.every_cell &&
        (module->language.name.count || !module->source.count))
        buffer_printf(out, "Optimised code has fewer steps than its source, and stripped code counts its "
                           "bytecode. For the source's own counts, use esoc --run or -O0.\n");
    Spots spots = {0};
    TABLE_EACH(entry, profile->counts) {
        Position position = {(uint32_t)small_integer(entry->x), (uint32_t)small_integer(entry->y)};
        VECTOR_PUSH(spots, (Spot){position, (uint64_t)small_integer(entry->value)});
    }
    if (!spots.count) return;
    qsort(spots.items, spots.count, sizeof(Spot), by_heat);
    append_hottest(out, vm, &spots, profile->total);
    if (profile->subroutines) append_subroutines(out, profile, &module->notes);
    MapLine scale = {.hottest = spots.items[0].count, .total = profile->total};
    qsort(spots.items, spots.count, sizeof(Spot), by_position);
    if (vm->module->has_positions && (vm->box || vm->module->source.count))
        append_map(out, vm, &spots, scale);
    else
        buffer_printf(out, "Compile with esoc -g for a heat map of the source.\n");
    VECTOR_FREE(spots);
}
