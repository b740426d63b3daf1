/* Lowers Wordy, whose GOTO may leave operators waiting for arguments from somewhere else.
 *
 * Statements are ordinary inline code, and a GOTO with nothing left to do after it is a jump. For the rest,
 * each resume point (see shape.h) is also a subroutine that evaluates its expression and leaves the number
 * of the next resume point in the register NEXT. A pending operator is then a return address: it calls the
 * subroutine that NEXT names. A token is lowered at most twice, so the code is linear in the text.
 *
 * Nesting has no limit, so what remains to do for each operator is kept in a list, not on the C stack. */
#include <stdlib.h>

#include "compiler/wordy/label_search.h"
#include "compiler/wordy/shape.h"

enum { NEXT, FIRST_VARIABLE };
enum { A_VARIABLE, A_LABEL };

typedef enum {
    DO_VALUE,     /* The expression as an argument. */
    DO_INLINE,    /* The same, even if it is a subroutine: this is that subroutine. */
    DO_STATEMENT, /* The expression, with no operator pending and its value unused. */
    AFTER_FIRST,  /* The first of two arguments is on the stack. */
    AFTER_ALL,    /* All of them are. */
    AFTER_STATEMENT,
    AFTER_CONDITION, /* The first argument of an AND or OR that is a statement. */
    AFTER_TARGET,    /* The ID of a GOTO that is a statement. */
    AFTER_ID,        /* The ID of an ASSIGN that is a statement, */
    AFTER_ASSIGNED,  /* and its value. */
    BIND,
} Step;

typedef struct {
    Step step;
    uint32_t at; /* A token, or for BIND a label. */
} Task;

/* A variable or a label with a constant ID. Its register is its index plus FIRST_VARIABLE. */
typedef struct {
    uint32_t definitions, definition; /* How many LABELs have this ID, and the last of them. */
} Named;

typedef struct {
    Builder builder;
    Shape shape;
    VECTOR(Task) tasks;
    Table ids;
    VECTOR(Named) named;
    /* The first label of a range with one for each resume point, and the jump table over that range. */
    Label statements, evaluations, skips;
    Label go_on, evaluate, skip;
    Label take_goto, end_evaluation, end_statement; /* Shared pieces: see lower_helpers. */
    uint32_t *arrivals; /* For the tools, or NULL. By resume point: 1 plus the LABEL that marks it. */
    Label find_label;   /* A subroutine from an ID to what its register holds. */
} Lowering;

static const Expression *expression_at(const Lowering *lowering, uint32_t at) {
    return &lowering->shape.expressions[at];
}

static WordyCommand command_at(const Lowering *lowering, uint32_t at) {
    return at < lowering->shape.count ? lowering->shape.tokens[at].command : WORDY_EXIT;
}

static uint32_t resume_after(const Lowering *lowering, uint32_t at) {
    return expression_at(lowering, token_after(&lowering->shape, at))->resume;
}

static void later(Lowering *lowering, Step step, uint32_t at) {
    VECTOR_PUSH(lowering->tasks, (Task){step, at});
}

static int kind_of_id(WordyCommand command) {
    return command == WORDY_LABEL || command == WORDY_GOTO ? A_LABEL : A_VARIABLE;
}

/* Whether the operator's ID is settled here and now, as a register. If not, it is a heap address, or
 * else picks one of the labels' registers. */
static bool has_register(const Lowering *lowering, uint32_t at) {
    WordyCommand command = command_at(lowering, at);
    if (command > WORDY_GOTO || command == WORDY_LITERAL || at + 1 == lowering->shape.count) return false;
    if (expression_at(lowering, at + 1)->constant == NOT_CONSTANT) return false;
    return !(kind_of_id(command) == A_LABEL ? lowering->shape.computes_labels
                                            : lowering->shape.computes_variables);
}

static Text name_of(Lowering *lowering, uint32_t at) {
    Buffer name = {0};
    wordy_append_id(&name, &lowering->shape, at);
    Text text = module_add_text(lowering->builder.module, buffer_slice(&name));
    VECTOR_FREE(name);
    return text;
}

static uint32_t register_of(Lowering *lowering, uint32_t at) {
    Key id = {expression_at(lowering, at + 1)->constant, 0, (uint32_t)kind_of_id(command_at(lowering, at))};
    Entry *entry = table_find_or_add(&lowering->ids, id);
    if (entry->value) return (uint32_t)small_integer(entry->value);

    uint32_t index = FIRST_VARIABLE + (uint32_t)lowering->named.count;
    entry->value = small(index);
    VECTOR_PUSH(lowering->named, (Named){0});
    if (id.tag == A_VARIABLE)
        VECTOR_PUSH(lowering->builder.module->names,
                    (RegisterName){NAMED_NUMBER, index, name_of(lowering, at)});
    return index;
}

static Named *named_by(Lowering *lowering, uint32_t at) {
    uint32_t index = register_of(lowering, at) - FIRST_VARIABLE;
    return &lowering->named.items[index];
}

/* When variables and labels are both in the heap, they take the even and the odd addresses. */
static void id_to_address(Lowering *lowering, uint32_t at) {
    if (!lowering->shape.computes_labels || !lowering->shape.computes_variables) return;
    emit_apply(&lowering->builder, OP_MUL, 2);
    if (kind_of_id(command_at(lowering, at)) == A_LABEL) emit_apply(&lowering->builder, OP_ADD, 1);
}

/* Tells the debuggers where a variable with a constant ID is, when all are in the heap. */
static void name_cell(Lowering *lowering, uint32_t at) {
    Value id = at + 1 < lowering->shape.count ? expression_at(lowering, at + 1)->constant : NOT_CONSTANT;
    if (!is_small(id) || llabs(small_integer(id)) > FURTHEST_NAMED_CELL / 2) return;
    Entry *entry = table_find_or_add(&lowering->ids, (Key){id, 0, A_VARIABLE});
    if (entry->value) return;
    entry->value = small(1);
    Module *module = lowering->builder.module;
    VECTOR_PUSH(module->cells, (CellName){small_integer(id) * (1 + lowering->shape.computes_labels), 1,
                                          name_of(lowering, at)});
}

/* A label holds the number of its resume point, or 0 until it has run. */
static void read_id(Lowering *lowering, uint32_t at) {
    if (has_register(lowering, at)) {
        emit_with(&lowering->builder, OP_GET, register_of(lowering, at));
    } else if (command_at(lowering, at) == WORDY_GOTO && !lowering->shape.computes_labels) {
        emit_with(&lowering->builder, OP_CALL, lowering->find_label);
    } else {
        id_to_address(lowering, at);
        emit(&lowering->builder, OP_LOAD);
    }
}

static void write_id(Lowering *lowering, uint32_t at) {
    if (has_register(lowering, at))
        emit_with(&lowering->builder, OP_SET, register_of(lowering, at));
    else
        emit(&lowering->builder, OP_STORE);
}

static void set_next(Lowering *lowering, uint32_t after) {
    emit_push(&lowering->builder, small(resume_after(lowering, after)));
    emit_with(&lowering->builder, OP_SET, NEXT);
}

static void lower_label(Lowering *lowering, uint32_t at) {
    if (!has_register(lowering, at)) id_to_address(lowering, at);
    if (expression_at(lowering, at)->jumps)
        emit_with(&lowering->builder, OP_GET, NEXT);
    else
        emit_push(&lowering->builder, small(resume_after(lowering, at)));
    write_id(lowering, at);
    emit_push(&lowering->builder, small(1));
}

/* The one LABEL that the GOTO can go to, or NONE. */
static uint32_t only_target(Lowering *lowering, uint32_t at) {
    Named label = has_register(lowering, at) ? *named_by(lowering, at) : (Named){0};
    return label.definitions == 1 ? label.definition : NONE;
}

/* Unless a pending AND or OR can skip it, an earlier statement has always run. */
static bool has_run(const Lowering *lowering, uint32_t label, uint32_t at) {
    return label < at && expression_at(lowering, label)->statement &&
           !lowering->shape.takes_arguments_elsewhere;
}

static void lower_goto(Lowering *lowering, uint32_t at) {
    Builder *builder = &lowering->builder;
    uint32_t target = only_target(lowering, at);
    if (has_run(lowering, target, at)) {
        set_next(lowering, target);
        emit_push(builder, small(1));
        return;
    }
    read_id(lowering, at);
    if (expression_at(lowering, at + 1)->jumps)
        emit_with(builder, OP_GET, NEXT);
    else
        emit_push(builder, small(resume_after(lowering, at)));
    emit_with(builder, OP_CALL, lowering->take_goto);
}

static void lower_final_goto(Lowering *lowering, uint32_t at) {
    Builder *builder = &lowering->builder;
    uint32_t target = only_target(lowering, at);
    if (target == NONE) {
        read_id(lowering, at);
        emit(builder, OP_DUP);
        emit_with(builder, OP_JUMP_IF_NOT_ZERO, lowering->go_on);
        emit(builder, OP_DROP);
        return;
    }
    bool certain = has_run(lowering, target, at);
    if (!certain) read_id(lowering, at);
    emit_with(builder, certain ? OP_JUMP : OP_JUMP_IF_NOT_ZERO,
              lowering->statements + resume_after(lowering, target));
}

/* A zero divisor gives 0, which is also the product. */
static void lower_division(Builder *builder, Opcode opcode) {
    emit(builder, OP_DUP);
    Label divide = emit_forward(builder, OP_JUMP_IF_NOT_ZERO);
    emit(builder, OP_MUL);
    Label done = emit_forward(builder, OP_JUMP);
    label_bind(builder, divide);
    emit(builder, opcode);
    label_bind(builder, done);
}

static void lower_operator(Lowering *lowering, uint32_t at) {
    static const Opcode opcodes[WORDY_NUMBER] = {
        [WORDY_ADD] = OP_ADD,         [WORDY_SUBTRACT] = OP_SUB, [WORDY_MULTIPLY] = OP_MUL,
        [WORDY_ABS] = OP_ABS,         [WORDY_EQUAL] = OP_EQUAL,  [WORDY_LESS] = OP_LESS,
        [WORDY_GREATER] = OP_GREATER, [WORDY_RAND] = OP_RANDOM,  [WORDY_INNUM] = OP_SCAN_INTEGER,
        [WORDY_EXIT] = OP_HALT,
    };
    Builder *builder = &lowering->builder;
    WordyCommand command = command_at(lowering, at);
    switch (command) {
    case WORDY_ASSIGN:
        emit(builder, OP_DUP);
        if (!has_register(lowering, at)) emit_counted(builder, OP_PLACE, 2);
        write_id(lowering, at);
        break;
    case WORDY_VALUE: read_id(lowering, at); break;
    case WORDY_LABEL: lower_label(lowering, at); break;
    case WORDY_GOTO: lower_goto(lowering, at); break;
    case WORDY_DIVIDE: lower_division(builder, OP_DIV_TRUNC); break;
    case WORDY_MODULO: lower_division(builder, OP_MOD_FLOOR); break;
    case WORDY_NOT: emit_apply(builder, OP_LESS, 1); break;
    case WORDY_INCHAR: emit_read_or(builder, 0); break;
    case WORDY_OUTNUM:
        emit(builder, OP_DUP);
        emit(builder, OP_WRITE_NUMBER);
        break;
    case WORDY_OUTCHAR:
        emit(builder, OP_DUP);
        emit_write_character(builder);
        break;
    case WORDY_LITERAL: break;
    case WORDY_NOP:
    case WORDY_NUMBER: emit_push(builder, lowering->shape.tokens[at].number); break;
    default: emit(builder, opcodes[command]);
    }
}

static bool short_circuits(WordyCommand command) {
    return command == WORDY_AND || command == WORDY_OR;
}

/* Pops the first argument of an AND or OR, and jumps if the second is `wanted`, or else if it is not. */
static Label test_condition(Lowering *lowering, uint32_t at, bool wanted) {
    emit_apply(&lowering->builder, OP_GREATER, 0);
    return emit_forward(&lowering->builder, (command_at(lowering, at) == WORDY_AND) == wanted
                                                ? OP_JUMP_IF_NOT_ZERO
                                                : OP_JUMP_IF_ZERO);
}

/* Leaves the code ready for the second argument, and sees that skipping it lands after that. */
static void lower_short_circuit(Lowering *lowering, uint32_t at, bool as_statement) {
    Builder *builder = &lowering->builder;
    bool dynamic = expression_at(lowering, at + 1)->jumps,
         cut_short = !dynamic && is_cut_short(&lowering->shape, at);
    bool moves_next = !as_statement && expression_at(lowering, at)->jumps;
    if (!as_statement) emit(builder, OP_DUP);
    Label branch = test_condition(lowering, at, cut_short || moves_next), done = branch;
    if (cut_short || moves_next) {
        if (dynamic)
            emit_with(builder, OP_CALL, lowering->skip);
        else if (cut_short)
            emit(builder, OP_HALT);
        else
            set_next(lowering, at);
        done = emit_forward(builder, OP_JUMP);
        label_bind(builder, branch);
    }
    if (!as_statement) emit(builder, OP_DROP);
    later(lowering, BIND, done);
}

static void lower_second_argument(Lowering *lowering, uint32_t at) {
    WordyCommand command = command_at(lowering, at);
    if (short_circuits(command))
        lower_short_circuit(lowering, at, false);
    else
        later(lowering, AFTER_ALL, at);
    if (command == WORDY_ASSIGN && !has_register(lowering, at)) id_to_address(lowering, at);
    if (expression_at(lowering, at + 1)->jumps)
        emit_with(&lowering->builder, OP_CALL, lowering->evaluate);
    else
        later(lowering, DO_VALUE, token_after(&lowering->shape, at + 1));
}

static void begin_expression(Lowering *lowering, uint32_t at, Step after_first) {
    later(lowering, after_first, at);
    if (wordy_spellings[command_at(lowering, at)].arity && !has_register(lowering, at))
        later(lowering, DO_VALUE, at + 1);
}

static bool is_subroutine(const Lowering *lowering, uint32_t at) {
    return expression_at(lowering, at)->resume && !expression_at(lowering, at)->statement;
}

static bool has_evaluation(const Lowering *lowering, uint32_t at) {
    return is_subroutine(lowering, at) ||
           (expression_at(lowering, at)->resume && lowering->shape.takes_arguments_elsewhere);
}

static void call_evaluation(Lowering *lowering, uint32_t at) {
    emit_with(&lowering->builder, OP_CALL, lowering->evaluations + expression_at(lowering, at)->resume);
}

static void begin_statement(Lowering *lowering, uint32_t at) {
    WordyCommand command = command_at(lowering, at);
    if (expression_at(lowering, at)->constant != NOT_CONSTANT) return;
    bool simple =
        at < lowering->shape.count && !is_subroutine(lowering, at) && !expression_at(lowering, at + 1)->jumps;
    if (simple && (short_circuits(command) || command == WORDY_GOTO)) {
        begin_expression(lowering, at, command == WORDY_GOTO ? AFTER_TARGET : AFTER_CONDITION);
    } else if (simple && command == WORDY_ASSIGN && !expression_at(lowering, at)->jumps) {
        later(lowering, AFTER_ASSIGNED, at);
        later(lowering, DO_VALUE, token_after(&lowering->shape, at + 1));
        begin_expression(lowering, at, AFTER_ID);
    } else {
        later(lowering, AFTER_STATEMENT, at);
        /* One that may leave operators waiting is slow anyway, and need not be lowered twice. */
        if (has_evaluation(lowering, at) && expression_at(lowering, at)->jumps)
            call_evaluation(lowering, at);
        else
            later(lowering, DO_VALUE, at);
    }
}

static void run_task(Lowering *lowering, Task task) {
    Builder *builder = &lowering->builder;
    uint32_t at = task.at;
    if (task.step == DO_VALUE && is_subroutine(lowering, at)) {
        call_evaluation(lowering, at);
        return;
    }
    switch (task.step) {
    case DO_VALUE:
    case DO_INLINE:
        begin_expression(lowering, at,
                         wordy_spellings[command_at(lowering, at)].arity == 2 ? AFTER_FIRST : AFTER_ALL);
        break;
    case DO_STATEMENT: begin_statement(lowering, at); break;
    case AFTER_FIRST: lower_second_argument(lowering, at); break;
    case AFTER_ALL: lower_operator(lowering, at); break;
    case AFTER_STATEMENT:
        if (expression_at(lowering, at)->jumps)
            emit_with(builder, OP_JUMP, lowering->end_statement);
        else
            emit(builder, OP_DROP);
        break;
    case AFTER_CONDITION:
        lower_short_circuit(lowering, at, true);
        later(lowering, DO_STATEMENT, token_after(&lowering->shape, at + 1));
        break;
    case AFTER_TARGET: lower_final_goto(lowering, at); break;
    case AFTER_ID: id_to_address(lowering, at); break;
    case AFTER_ASSIGNED: write_id(lowering, at); break;
    case BIND: label_bind(builder, at); break;
    }
}

static void lower(Lowering *lowering, Step step, uint32_t at) {
    for (later(lowering, step, at); lowering->tasks.count;) {
        Task task = VECTOR_POP(lowering->tasks);
        if (task.step != BIND && task.at < lowering->shape.count)
            lowering->builder.position = lowering->shape.tokens[task.at].position;
        run_task(lowering, task);
    }
}

/* A GOTO comes back to just after the LABEL, where a breakpoint on the LABEL must stop too. */
static void bind_resume_point(Lowering *lowering, Label range, uint32_t resume) {
    label_bind(&lowering->builder, range + resume);
    if (!lowering->arrivals || !lowering->arrivals[resume]) return;
    lowering->builder.position = lowering->shape.tokens[lowering->arrivals[resume] - 1].position;
    emit(&lowering->builder, OP_NOP);
}

/* The ways into a resume point, other than falling into it as a statement. */
static void lower_resume_point(Lowering *lowering, uint32_t at) {
    Builder *builder = &lowering->builder;
    const Expression *expression = expression_at(lowering, at);
    if (!expression->statement) {
        bind_resume_point(lowering, lowering->statements, expression->resume);
        lower(lowering, DO_STATEMENT, at);
        if (!expression->jumps)
            emit_with(builder, OP_JUMP, lowering->statements + resume_after(lowering, at));
    }
    if (has_evaluation(lowering, at)) {
        bind_resume_point(lowering, lowering->evaluations, expression->resume);
        lower(lowering, DO_INLINE, at);
        if (expression->jumps) {
            emit(builder, OP_RETURN);
        } else {
            emit_push(builder, small(resume_after(lowering, at)));
            emit_with(builder, OP_JUMP, lowering->end_evaluation);
        }
    }
    if (lowering->shape.skips_elsewhere) {
        label_bind(builder, lowering->skips + expression->resume);
        set_next(lowering, at);
        emit(builder, is_cut_short(&lowering->shape, at) ? OP_HALT : OP_RETURN);
    }
}

static void lower_table(Lowering *lowering, Label table, Label first) {
    Builder *builder = &lowering->builder;
    label_bind(builder, table);
    if (table != lowering->go_on) emit_with(builder, OP_GET, NEXT);
    emit_table(builder, first, lowering->shape.resume_count + 1);
    /* No resume point has the number 0. */
    label_bind(builder, first);
    emit(builder, OP_HALT);
}

/* Keeps labels out of the heap, which the variables then need not share. */
static void lower_label_search(Lowering *lowering) {
    Builder *builder = &lowering->builder;
    label_bind(builder, lowering->find_label);
    if (!lowering->shape.computes_targets || lowering->shape.computes_labels) return;
    KnownLabels labels = {0};
    VECTOR_EACH(named, lowering->named) {
        if (!named->definitions) continue;
        uint32_t at = named->definition;
        VECTOR_PUSH(labels, (KnownLabel){expression_at(lowering, at + 1)->constant, register_of(lowering, at),
                                         named->definitions == 1 ? resume_after(lowering, at) : 0});
    }
    wordy_emit_label_search(builder, &labels);
    VECTOR_FREE(labels);
}

static void lower_helpers(Lowering *lowering) {
    Builder *builder = &lowering->builder;
    /* Takes what a label holds and where to go on if that is 0, and gives the GOTO's value. */
    label_bind(builder, lowering->take_goto);
    emit_counted(builder, OP_COPY, 1);
    emit_with(builder, OP_JUMP_IF_ZERO, lowering->end_evaluation);
    emit(builder, OP_DROP);
    emit_push(builder, small(1));
    emit(builder, OP_SWAP);

    /* Takes the next resume point from above a value. */
    label_bind(builder, lowering->end_evaluation);
    emit_with(builder, OP_SET, NEXT);
    emit(builder, OP_RETURN);

    label_bind(builder, lowering->end_statement);
    emit(builder, OP_DROP);
    emit_with(builder, OP_GET, NEXT);
    lower_table(lowering, lowering->go_on, lowering->statements);
    if (lowering->shape.takes_arguments_elsewhere)
        lower_table(lowering, lowering->evaluate, lowering->evaluations);
    if (lowering->shape.skips_elsewhere) lower_table(lowering, lowering->skip, lowering->skips);
    lower_label_search(lowering);
}

static void lower_program(Lowering *lowering) {
    Builder *builder = &lowering->builder;
    const Shape *shape = &lowering->shape;
    for (uint32_t at = 0; at < shape->count; at++) {
        WordyCommand command = command_at(lowering, at);
        if (shape->computes_variables && (command == WORDY_ASSIGN || command == WORDY_VALUE))
            name_cell(lowering, at);
        if (command != WORDY_LABEL) continue;
        if (lowering->arrivals) lowering->arrivals[resume_after(lowering, at)] = at + 1;
        if (!has_register(lowering, at)) continue;
        Named *label = named_by(lowering, at);
        *label = (Named){label->definitions + 1, at};
    }
    for (uint32_t at = 0;; at = token_after(shape, at)) {
        if (shape->expressions[at].resume)
            bind_resume_point(lowering, lowering->statements, shape->expressions[at].resume);
        if (at == shape->count) break;
        lower(lowering, DO_STATEMENT, at);
    }
    builder->position = (Position){0};
    emit(builder, OP_HALT);
    for (uint32_t at = 0; at <= shape->count; at++)
        if (shape->expressions[at].resume) lower_resume_point(lowering, at);

    builder->position = (Position){0};
    lower_helpers(lowering);
}

static bool compile_wordy(Job *job, Module *module) {
    Tokens tokens = {0};
    wordy_parse(job, &tokens);
    bool any = tokens.count > 0;
    if (!job->source.errors) {
        Lowering lowering = {dialect_builder(&job->dialect, module), wordy_shape(&tokens), .tasks = {0}};
        Builder *builder = &lowering.builder;
        lowering.statements = label_new_range(builder, lowering.shape.resume_count + 1);
        lowering.evaluations = label_new_range(builder, lowering.shape.resume_count + 1);
        lowering.skips = label_new_range(builder, lowering.shape.resume_count + 1);
        lowering.go_on = label_new(builder);
        lowering.evaluate = label_new(builder);
        lowering.skip = label_new(builder);
        lowering.find_label = label_new(builder);
        lowering.take_goto = label_new(builder);
        lowering.end_evaluation = label_new(builder);
        lowering.end_statement = label_new(builder);
        if (job->watched)
            lowering.arrivals = memory_allocate(lowering.shape.resume_count + 1, sizeof(uint32_t));
        wordy_check_names(&job->source, &lowering.shape);
        wordy_check(&job->source, &lowering.shape);
        if (job->source.annotations.wanted) wordy_name_labels(&job->source, &lowering.shape);
        lower_program(&lowering);
        builder_finish(builder);
        memory_free(lowering.shape.expressions);
        memory_free(lowering.arrivals);
        VECTOR_FREE(lowering.tasks);
        table_free(&lowering.ids);
        VECTOR_FREE(lowering.named);
    }
    tokens_free(&tokens);
    return any;
}

const Family wordy_family = {compile_wordy, wordy_convert, .options = 1 << DIALECT_BYTES,
                             .has_no_stack = true};
