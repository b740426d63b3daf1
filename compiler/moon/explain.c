/* Each line's annotation is its own text, and the types that were inferred there. */
#include "compiler/moon/types.h"

static void append_types(Buffer *out, Types types) {
    for (Type type = TYPE_INT; type <= TYPE_COUNT; type++) {
        Type next = type % TYPE_COUNT;
        if (!(types >> next & 1)) continue;
        types &= (Types) ~(1 << next);
        buffer_printf(out, "%s%s", next ? moon_type_names[next] : "not made yet", types ? " or " : "");
    }
}

static void explain_types(Buffer *out, const MoonProgram *program, const MoonInstruction *instruction,
                          const Arrival *arrival) {
    size_t start = out->count;
    Types working = moon_working_types(instruction, arrival->operands);
    for (size_t i = 0; i < COUNT_OF(instruction->operands); i++) {
        const Operand *operand = &instruction->operands[i];
        bool is_literal = operand->variable == NONE;
        if (is_literal && (instruction->command > MOON_SET || !working)) continue;
        buffer_printf(out, "%s%.*s is ", out->count > start ? ", " : "",
                      SLICE_ARGUMENTS(slice_abridge(operand->text)));
        append_types(out, is_literal ? working : arrival->operands[i]);
    }
    if (!working) {
        buffer_printf(out, "%ssure to fail", out->count > start ? "; " : "");
    } else if (instruction->target != NONE && instruction->target != instruction->operands[0].variable) {
        buffer_printf(
            out, "%s%.*s becomes ", out->count > start ? "; " : "",
            SLICE_ARGUMENTS(slice_abridge(names_spelling(&program->variables, instruction->target))));
        append_types(out, instruction->command == MOON_VAR ? (Types)(1 << instruction->type) : working);
    }
}

static void append_action(Buffer *out, const MoonInstruction *instruction) {
    static const char *const actions[] = {"add",  "subtract", "multiply", "divide",    "remainder",
                                          "set",  "make",     "print",    "jump if 0", "jump unless 0",
                                          "jump", "flag",     "pause"};
    buffer_append(out, slice_of(actions[instruction->command]));
}

void moon_annotate(Source *source, const MoonProgram *program, const Arrival *arrivals) {
    Annotations *annotations = &source->annotations;
    for (uint32_t at = 0; at < program->code.count && annotations->wanted; at++) {
        const MoonInstruction *instruction = &program->code.items[at];
        bool is_flag = instruction->command == MOON_FLG;
        if (is_flag && program->flag_places.items[instruction->flag] == at)
            source_label(source, instruction->position, names_spelling(&program->flags, instruction->flag));
        Buffer *out = annotation_begin(annotations, is_flag ? ANNOTATION_LABEL : ANNOTATION_INSTRUCTION,
                                       instruction->position, (Position){instruction->position.line, 0});
        if (annotations->wanted == ANNOTATE_NAMES) {
            buffer_append(out, slice_abridge(instruction->text));
            continue;
        }
        append_action(out, instruction);
        annotation_set_row(annotations, instruction->row);
        if (arrivals[at].reached)
            explain_types(annotation_detail(annotations), program, instruction, &arrivals[at]);
        else
            buffer_printf(annotation_detail(annotations), "never reached");
        annotation_add_to_hint(annotations, SAID_DETAIL);
    }
}
