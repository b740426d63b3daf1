/* For --strip: drops what a program can do without. */
#include "compiler/fflt/fflt.h"

/* The depths tell which calls never return, but give up on a tangled program. */
static bool *find_reached(const FfltProgram *program) {
    int64_t *depths = fflt_least_depths(program);
    bool *is_reached = memory_allocate(program->code.count, sizeof(bool));
    Indexes pending = {0};
    for (VECTOR_PUSH(pending, 0); pending.count;) {
        uint32_t at = VECTOR_POP(pending);
        if (at >= program->code.count || is_reached[at] || depths[at] == UNREACHED) continue;
        const FfltInstruction *instruction = &program->code.items[at];
        is_reached[at] = true;
        if (fflt_has_label(instruction->command))
            VECTOR_PUSH(pending, program->marks.items[instruction->label]);
        if (fflt_goes_on(instruction->command)) VECTOR_PUSH(pending, at + 1);
    }
    VECTOR_FREE(pending);
    memory_free(depths);
    return is_reached;
}

void fflt_shorten(FfltProgram *program) {
    FfltInstruction *code = program->code.items;
    uint32_t *marks = program->marks.items, count = (uint32_t)program->code.count;
    VECTOR_EACH(mark, program->marks) *mark = NONE;
    for (uint32_t at = 0; at < count; at++)
        if (code[at].command == FFLT_MARK) marks[code[at].label] = at;
    bool *is_kept = find_reached(program);
    /* Labels with no code between them become the last of them, and a jump to the next instruction goes. */
    for (uint32_t at = count, following = NONE; at-- > 0;) {
        if (!is_kept[at]) continue;
        if (code[at].command == FFLT_MARK)
            following = marks[code[at].label] = following == NONE ? at : following;
        is_kept[at] = code[at].command != FFLT_MARK && (code[at].command != FFLT_JUMP || following == NONE ||
                                                        marks[code[at].label] != following);
        if (is_kept[at]) following = NONE;
    }
    for (uint32_t at = 0; at < count; at++) {
        if (!is_kept[at] || !fflt_has_label(code[at].command) || marks[code[at].label] == NONE) continue;
        is_kept[marks[code[at].label]] = true;
        code[at].label = code[marks[code[at].label]].label;
    }
    program->code.count = 0;
    for (uint32_t at = 0; at < count; at++)
        if (is_kept[at]) code[program->code.count++] = code[at];
    program->tail.count = MIN(program->tail.count, 1); /* No instruction is so short. */
    memory_free(is_kept);
}
