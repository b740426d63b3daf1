/* Says what each cell does and which way it is crossed, and draws that. */
#include "common/base/visible.h"
#include "common/codebox/commands.h"
#include "compiler/fish/fish.h"
#include "compiler/fish/reach.h"

enum { WIDEST_PICTURE = 200 };

static const struct {
    const char *characters, *name;
} commands[] = {
#define INSTRUCTION(characters, spelling, name, ...) {characters, name},
#include "compiler/fish/instructions.def"
#undef INSTRUCTION
};

/* NONE if it is no command. */
static uint32_t row_of(const Codebox *box, uint32_t command) {
    if (command == 'x' && (box->rules & RULE_GOLF)) command = ' ';
    for (uint32_t row = 0; row < COUNT_OF(commands) && command < 0x80; row++)
        for (const char *character = commands[row].characters; *character; character++)
            if (*character == (char)command) return row;
    return NONE;
}

static void append_meaning(Buffer *out, uint32_t row, uint32_t command) {
    buffer_append(out, slice_of(row == NONE ? "no command" : commands[row].name));
    uint32_t digit = digit_of_command(command);
    if (digit != NONE) buffer_printf(out, " %u", digit);
}

void fish_name_commands(Notes *notes, const Codebox *box) {
    Buffer name = {0};
    for (uint32_t command = ' '; command < 0x80; command++) {
        if (!is_valid_command(command)) continue;
        name.count = 0;
        buffer_printf(&name, "'%c' ", (char)command);
        append_meaning(&name, row_of(box, command), command);
        notes_add(notes, NOTE_INSTRUCTION, (Position){0, command}, buffer_slice(&name));
    }
    VECTOR_FREE(name);
}

static void append_ways(Buffer *out, unsigned ways) {
    static const char *const words[] = {"right", "down", "left", "up"};
    for (Direction direction = RIGHT; direction <= UP; direction++) {
        if (!(ways >> direction & 1)) continue;
        buffer_append(out, slice_of(words[direction]));
        if (ways >> direction > 1) buffer_append(out, slice_of(", "));
    }
}

static void annotate_cell(Annotations *annotations, const Codebox *box, Position position, Value value,
                          unsigned ways) {
    Buffer *out = annotation_begin(annotations, ways & ALL_WAYS ? ANNOTATION_INSTRUCTION : ANNOTATION_OPERAND,
                                   position, (Position){position.line, position.column + 1});
    uint32_t command = command_of(box, value), row = row_of(box, command);
    if (ways & ALL_WAYS)
        append_meaning(out, row, command);
    else
        buffer_printf(out, "push %d", (int)small_integer(value));
    if (!(ways & ALL_WAYS)) VECTOR_LAST(annotations->list).category = CATEGORY_QUOTED;
    if ((ways & ALL_WAYS) && row != NONE) annotation_set_row(annotations, row);
    out = annotation_detail(annotations);
    if (ways & ALL_WAYS) buffer_append(out, slice_of("moving "));
    append_ways(out, ways & ALL_WAYS);
    if (ways >> QUOTED) buffer_printf(out, ways & ALL_WAYS ? "; quoted, moving " : "quoted, moving ");
    append_ways(out, ways >> QUOTED);
}

/* The length of the word that starts at x, if it never runs. */
static uint32_t count_unreached(const Row *row, const Visits *visits, uint32_t x) {
    uint32_t end = x;
    while (end < row->source_length && !visits[end].ways && row->cells[end] != small(' ')) end++;
    return end - x;
}

static void annotate_box(Annotations *annotations, const Codebox *box, const Reach *reach) {
    bool is_certain = !reach->computes_jumps && !reach->writes_cells && !reach->is_partial;
    for (uint32_t y = 0; y < small_integer(box->height); y++) {
        const Row *row = codebox_row(box, small(y));
        const Visits *visits = reach_row(reach, y);
        uint32_t line = y + box->first_line;
        for (uint32_t x = 0, next; x < row->source_length; x = next) {
            uint32_t unreached = is_certain ? count_unreached(row, visits, x) : 0;
            next = x + MAX(unreached, 1);
            if (!unreached && !(visits[x].ways >> QUOTED) && (!visits[x].ways || row->cells[x] == small(' ')))
                continue;
            Position start = {line, x + 1}, end = {line, next + 1};
            if (unreached)
                buffer_append(annotation_begin(annotations, ANNOTATION_COMMENT, start, end),
                              slice_of("never runs"));
            else
                annotate_cell(annotations, box, start, row->cells[x], visits[x].ways);
        }
    }
}

static void draw_row(Buffer *out, const Row *row, const Visits *visits, size_t width) {
    static const char *const arrows[] = {"·", "→", "↓", "+", "←", "↔", "+", "+",
                                         "↑", "+", "↕", "+", "+", "+", "+", "+"};
    size_t count = MIN(row->source_length, width), used = 0;
    for (size_t x = 0; x < count; x++) {
        uint32_t character = (uint32_t)small_integer(row->cells[x]);
        used += visible_append_character(out, is_control(character) ? '?' : character);
    }
    buffer_repeat(out, ' ', width - MIN(used, width));
    buffer_printf(out, count ? " | " : " |");
    for (size_t x = 0; x < count; x++)
        buffer_append(out, slice_of(arrows[(visits[x].ways | visits[x].ways >> QUOTED) & ALL_WAYS]));
    VECTOR_PUSH(*out, '\n');
}

static void draw_box(Buffer *picture, const Codebox *box, const Reach *reach) {
    for (int64_t y = 0; y < small_integer(box->height); y++) {
        buffer_printf(picture, "%5u | ", (uint32_t)y + box->first_line);
        draw_row(picture, codebox_row(box, small(y)), reach_row(reach, y),
                 (size_t)MIN(small_integer(box->width), WIDEST_PICTURE));
    }
    if (reach->computes_jumps)
        buffer_printf(picture, "A jump's target is computed, so more cells may run.\n");
    if (reach->writes_cells)
        buffer_printf(picture, "The program writes cells, which may change what runs.\n");
    if (reach->is_partial)
        buffer_printf(picture, "The codebox is too sparse to follow to the end, so more cells may run.\n");
    VECTOR_PUSH(*picture, '\n');
}

void fish_explain(Source *source, Module *module) {
    const Codebox *box = module->box;
    Reach reach = reach_find(module);
    annotate_box(&source->annotations, box, &reach);
    if (source->annotations.wants_picture) draw_box(&source->annotations.picture, box, &reach);
    reach_free(&reach);
}
