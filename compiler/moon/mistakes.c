/* `prt` takes any text, so a variable that is written wrongly is printed in silence. */
#include "compiler/moon/moon.h"

static void check_printed_text(Source *source, const MoonProgram *program, Slice text) {
    while ((text = slice_from(text, slice_find(text, '&'))).length) {
        Slice variable = slice_range(text, 0, moon_variable_length(text));
        text = slice_from(text, variable.length);
        if (names_find(&program->variables, variable) == NONE) continue;
        variable = slice_abridge(variable);
        source_warning(source, source_position(source, variable.bytes),
                       "'%.*s' is printed as written, since it is inside a text; for its value, write 'prt: "
                       "%.*s' on a line of its own",
                       SLICE_ARGUMENTS(variable), SLICE_ARGUMENTS(variable));
        return;
    }
}

/* A name printed just before its variable is a caption. */
void moon_check_printing(Source *source, const MoonProgram *program) {
    Buffer name = {0};
    VECTOR_EACH(instruction, program->code) {
        if (instruction->command != MOON_PRT || instruction->operands[0].variable != NONE) continue;
        check_printed_text(source, program, instruction->operands[0].text);
        name.count = 0;
        VECTOR_PUSH(name, '&');
        buffer_append(&name, instruction->operands[0].text);
        uint32_t variable = names_find(&program->variables, buffer_slice(&name));
        bool caption = instruction < &VECTOR_LAST(program->code) && instruction[1].command == MOON_PRT &&
                       instruction[1].operands[0].variable == variable;
        Slice shown = slice_abridge(instruction->operands[0].text);
        if (variable != NONE && !caption)
            source_warning(source, moon_position_of(instruction, shown.bytes),
                           "this prints the text '%.*s'; for the variable's value, write &%.*s",
                           SLICE_ARGUMENTS(shown), SLICE_ARGUMENTS(shown));
    }
    VECTOR_FREE(name);
}
