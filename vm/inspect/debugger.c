#include "vm/inspect/debugger.h"

#include <stdlib.h>

#include "common/base/suggestion.h"
#include "common/bytecode/listing.h"
#include "common/command/terminal.h"
#include "vm/breakpoints.h"
#include "vm/command/messages.h"
#include "vm/command/signals.h"
#include "vm/inspect/break_command.h"
#include "vm/inspect/naming.h"
#include "vm/inspect/prompt.h"
#include "vm/inspect/view.h"
#include "vm/inspect/watch.h"

enum { VALUES_ON_REQUEST = 1000, LIST_CONTEXT = 5, OUTPUT_SHOWN = 400, INNER_FRAMES = 15, OUTER_FRAMES = 5 };

struct Debugger {
    Machine *vm;
    Prompt *prompt; /* NULL for an animation that takes no commands. */
    bool animated, ended;
    double tick;
    uint64_t steps_left; /* Until the next stop; 0 while it runs on. */
    size_t deepest;      /* Steps inside more calls than this are not counted. */
    uint64_t steps_taken;
    Session *session;
    Places places;
    Breakpoints breakpoints;
    Variables variables;
    Watchpoints watches;
    Buffer recent_output; /* To show again under each frame, when both go to one screen. */
};

Debugger *debugger_new(Machine *vm, const RunOptions *options, Session *session) {
    Debugger *debugger = memory_allocate(1, sizeof *debugger);
    *debugger = (Debugger){vm,
                           .deepest = SIZE_MAX,
                           .animated = options->given[RUN_TICK],
                           .tick = options->tick,
                           .session = session,
                           .breakpoints = {.vm = vm},
                           .watches = {.variables = &debugger->variables}};
    variables_init(&debugger->variables, vm);
    if (debugger->animated && vm->output.by_line && system_terminal_has_escapes())
        vm->output.echo = &debugger->recent_output;
    if (!options->given[RUN_DEBUG]) return debugger;

    debugger->prompt = prompt_open("(debug) ");
    if (!debugger->prompt) fatal(STATUS_USAGE, "--debug needs a terminal for its commands; try --trace");
    debugger->steps_left = 1;
    VECTOR_EACH(place, session->breakpoints) VECTOR_PUSH(debugger->places, *place);
    breakpoints_set(&debugger->breakpoints, debugger->places.items, debugger->places.count);
    Buffer greeting = {0};
    for (Slice rest = buffer_slice(&session->watches); rest.length; greeting.count = 0)
        watch_add(&debugger->watches, slice_take_line(&rest), &greeting);
    buffer_printf(&greeting, "Type help for the commands. An empty line steps.\n");
    if (!vm->box && !vm->module->source.count)
        buffer_printf(&greeting, "Compile with esoc -g -O0 to see the source.\n");
    terminal_show(&greeting);
    return debugger;
}

void debugger_note_instruction(Debugger *debugger, const Instruction *instruction) {
    watch_look(&debugger->watches);
    watch_note(&debugger->watches, instruction);
    variables_note(&debugger->variables, instruction);
}

static Position here(const Debugger *debugger) {
    return machine_position(debugger->vm, debugger->vm->pc);
}

/* One line, which says where the instruction at `pc` is, and what. */
static void append_heading(Buffer *out, const Machine *vm, uint32_t pc, size_t used) {
    Position position = machine_position(vm, pc);
    Buffer line = {0};
    append_code_position(&line, vm, pc, true);
    size_t room = terminal_size().columns - used - 1, place = line.count;
    buffer_printf(&line, ": ");
    if (vm->box && position.line)
        buffer_printf(&line, "cell %u,%u  ", position.column - 1, position.line - vm->box->first_line);
    if (!append_source_name(&line, vm, pc) && !(vm->box && position.line))
        listing_append_instruction(&line, vm->module, pc, true);
    /* Of a long path, the end says more. */
    Slice head = slice_range(buffer_slice(&line), 0, place);
    terminal_style(out, STYLE_BOLD);
    if (head.length > room / 2) room -= visible_append(out, slice_of("..."));
    while (head.length > room / 2) utf8_take(&head);
    room -= visible_append(out, head);
    terminal_style(out, STYLE_PLAIN);
    visible_append_within(out, slice_trim(slice_from(buffer_slice(&line), place)), room);
    VECTOR_PUSH(*out, '\n');
    VECTOR_FREE(line);
}

static void append_place(Buffer *out, const Debugger *debugger, uint32_t context) {
    const Machine *vm = debugger->vm;
    Position position = here(debugger);
    append_heading(out, vm, vm->pc, 0);
    if (position.line && vm->box)
        view_codebox(out, vm, position);
    else if (position.line)
        view_source(out, vm, position, context);
}

static void show_state(Debugger *debugger, bool as_frame) {
    Buffer out = {0}, *recent = &debugger->recent_output;
    if (messages_need_new_line(debugger->vm)) VECTOR_PUSH(out, '\n');
    bool redraw = as_frame && system_terminal_has_escapes();
    if (redraw) buffer_printf(&out, "\x1b[H\x1b[J");
    buffer_append(&out, buffer_slice(&debugger->watches.news));
    debugger->watches.news.count = 0;
    append_place(&out, debugger, as_frame ? LIST_CONTEXT : 0);
    view_stack_tops(&out, debugger->vm);
    if (recent->count > OUTPUT_SHOWN) {
        memmove(recent->items, recent->items + recent->count - OUTPUT_SHOWN, OUTPUT_SHOWN);
        recent->count = OUTPUT_SHOWN;
    }
    if (redraw) buffer_append(&out, buffer_slice(recent));
    terminal_show(&out);
}

/* A command appends what it has to say, and returns whether the program goes on. */
typedef bool Command(Debugger *debugger, const char *argument, Buffer *out);

static bool count_steps(Debugger *debugger, const char *argument, Buffer *out) {
    char *end;
    debugger->steps_left = *argument ? strtoull(argument, &end, 10) : 1;
    if (!*argument || (is_digit(*argument) && debugger->steps_left && !*end)) return true;
    buffer_printf(out, "step and next take a number of steps\n");
    return false;
}

static bool do_step(Debugger *debugger, const char *argument, Buffer *out) {
    debugger->deepest = SIZE_MAX;
    return count_steps(debugger, argument, out);
}

static bool do_continue(Debugger *debugger, const char *argument, Buffer *out) {
    (void)argument, (void)out;
    debugger->steps_left = 0;
    return true;
}

static bool do_next(Debugger *debugger, const char *argument, Buffer *out) {
    debugger->deepest = machine_call_depth(debugger->vm);
    return count_steps(debugger, argument, out);
}

static bool do_finish(Debugger *debugger, const char *argument, Buffer *out) {
    (void)argument;
    if (!machine_call_depth(debugger->vm)) {
        buffer_printf(out, "this is not inside a call\n");
        return false;
    }
    debugger->deepest = machine_call_depth(debugger->vm) - 1;
    debugger->steps_left = 1;
    return true;
}

static bool do_backtrace(Debugger *debugger, const char *argument, Buffer *out) {
    (void)argument;
    const Machine *vm = debugger->vm;
    size_t depth = machine_call_depth(vm);
    for (size_t frame = 0; frame <= depth; frame++) {
        if (frame == INNER_FRAMES && depth > INNER_FRAMES + OUTER_FRAMES) {
            buffer_printf(out, "(%zu more)\n", depth + 1 - INNER_FRAMES - OUTER_FRAMES);
            frame = depth + 1 - OUTER_FRAMES;
        }
        size_t start = out->count;
        buffer_printf(out, "#%-2zu ", frame);
        append_heading(out, vm, frame ? machine_caller(vm, frame - 1) : vm->pc, out->count - start);
    }
    return false;
}

static bool do_break(Debugger *debugger, const char *argument, Buffer *out) {
    break_add(&debugger->places, debugger->vm, argument, out);
    breakpoints_set(&debugger->breakpoints, debugger->places.items, debugger->places.count);
    return false;
}

static bool do_delete(Debugger *debugger, const char *argument, Buffer *out) {
    break_delete(&debugger->places, debugger->vm, argument, out);
    breakpoints_set(&debugger->breakpoints, debugger->places.items, debugger->places.count);
    return false;
}

static bool do_list(Debugger *debugger, const char *argument, Buffer *out) {
    (void)argument;
    append_place(out, debugger, LIST_CONTEXT);
    return false;
}

static bool do_stack(Debugger *debugger, const char *argument, Buffer *out) {
    (void)argument;
    view_stacks(out, debugger->vm, VALUES_ON_REQUEST);
    return false;
}

static bool do_heap(Debugger *debugger, const char *argument, Buffer *out) {
    (void)argument;
    view_heap(out, debugger->vm);
    return false;
}

static bool do_registers(Debugger *debugger, const char *argument, Buffer *out) {
    (void)argument;
    view_registers(out, debugger->vm);
    return false;
}

static bool do_variables(Debugger *debugger, const char *argument, Buffer *out) {
    if (*argument)
        view_target(out, &debugger->variables, slice_of(argument));
    else
        view_variables(out, &debugger->variables);
    return false;
}

static bool do_watch(Debugger *debugger, const char *argument, Buffer *out) {
    watch_add(&debugger->watches, slice_of(argument), out);
    return false;
}

static bool do_unwatch(Debugger *debugger, const char *argument, Buffer *out) {
    watch_remove(&debugger->watches, slice_of(argument), out);
    return false;
}

static bool do_quit(Debugger *debugger, const char *argument, Buffer *out) {
    (void)argument, (void)out;
    debugger->ended = true;
    return true;
}

static bool do_restart(Debugger *debugger, const char *argument, Buffer *out) {
    Session *session = debugger->session;
    MemoryAccount *own = switch_account(session->account);
    session->breakpoints.count = session->watches.count = 0;
    VECTOR_EACH(watch, debugger->watches.list)
        buffer_printf(&session->watches, "%.*s\n", SLICE_ARGUMENTS(buffer_slice(&watch->name)));
    VECTOR_EACH(place, debugger->places) VECTOR_PUSH(session->breakpoints, *place);
    switch_account(own);
    session->restarts = true;
    return do_quit(debugger, argument, out);
}

static Command do_help;

/* Any start of a name will do, and the first that fits is taken. Only one whose usage has a [ takes an
 * argument. */
static const struct {
    const char *name, *usage, *help;
    Command *run;
} commands[] = {
    {"step", "s, step [N]", "run one source instruction, or N", do_step},
    {"next", "n, next [N]", "the same, but run each call to its return", do_next},
    {"finish", "f, finish", "run until the present call returns", do_finish},
    {"continue", "c, continue", "run to a breakpoint or the end; Ctrl-C stops it", do_continue},
    {"break", "b, break [PLACE]", "stop at LINE[:COLUMN], a label or the cell X,Y; alone, list", do_break},
    {"backtrace", "bt, backtrace", "show the calls that have not returned", do_backtrace},
    {"delete", "d, delete [PLACE]", "remove that breakpoint, or all", do_delete},
    {"watch", "w, watch [NAME]", "stop when a variable or an address changes; alone, list", do_watch},
    {"unwatch", "u, unwatch [NAME]", "remove that watch, or all", do_unwatch},
    {"list", "l, list", "show the source or the codebox, with the position marked", do_list},
    {"stack", "stack", "show the stack, bottom first", do_stack},
    {"help", "h, help", "show this list", do_help},
    {"heap", "heap", "show the cells of the heap that do not hold 0", do_heap},
    {"registers", "r, registers", "show the bytecode's registers", do_registers},
    {"variables", "v, variables", "show the variables by name", do_variables},
    {"print", "p, print [NAME]", "show one variable, or what an address holds", do_variables},
    {"restart", "restart", "start again, with the same breakpoints, input and seed", do_restart},
    {"quit", "q, quit", "end the program", do_quit},
};

static bool do_help(Debugger *debugger, const char *argument, Buffer *out) {
    (void)debugger, (void)argument;
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        buffer_printf(out, "  %-17s %s\n", commands[i].usage, commands[i].help);
    return false;
}

static bool obey(Debugger *debugger, Slice line, Buffer *out) {
    Slice word = slice_range(line, 0, slice_find(line, ' '));
    Buffer argument = {0};
    buffer_append(&argument, slice_trim(slice_from(line, word.length)));
    if (slice_equals(word, "bt") || slice_equals(word, "where")) word = slice_of("backtrace");
    Suggestion suggestion = {.word = word};
    size_t i = 0;
    for (; i < COUNT_OF(commands) && strncmp(commands[i].name, word.bytes, word.length) != 0; i++)
        suggestion_offer(&suggestion, commands[i].name);
    bool go_on = false;
    if (i == COUNT_OF(commands)) {
        buffer_printf(out, "unknown command (help lists them)");
        suggestion_append(out, &suggestion, "");
        VECTOR_PUSH(*out, '\n');
    } else if (argument.count && !strchr(commands[i].usage, '[')) {
        buffer_printf(out, "%s takes no argument (help lists the commands)\n", commands[i].name);
    } else {
        go_on = commands[i].run(debugger, buffer_string(&argument), out);
    }
    VECTOR_FREE(argument);
    return go_on;
}

static void converse(Debugger *debugger) {
    for (bool go_on = false; !go_on;) {
        Buffer out = {0};
        Slice line;
        go_on =
            obey(debugger, prompt_read(debugger->prompt, &line) ? slice_trim(line) : slice_of("quit"), &out);
        terminal_show(&out);
    }
}

void debugger_pause(Debugger *debugger) {
    debugger->steps_taken = 0;
    show_state(debugger, false);
    converse(debugger);
    if (debugger->ended) machine_stop(debugger->vm, STOP_HALTED);
}

void debugger_before_step(Debugger *debugger) {
    bool counts = debugger->steps_left && machine_call_depth(debugger->vm) <= debugger->deepest;
    watch_look(&debugger->watches);
    bool stop = breakpoints_reached(&debugger->breakpoints) || debugger->watches.news.count;
    stop |= (counts && --debugger->steps_left == 0) || signals_interrupted;
    if (stop) {
        debugger_pause(debugger);
    } else if (debugger->animated) {
        show_state(debugger, true);
        system_sleep((uint64_t)(debugger->tick * 1e9));
    }
}

void debugger_at_mark(Debugger *debugger) {
    if (breakpoints_reached(&debugger->breakpoints)) debugger_pause(debugger);
}

/* A short way is stepped all the same, which keeps track of the variables that are set, and of their types.
 */
bool debugger_lets_go(Debugger *debugger) {
    enum { SHORT_WAY = 100000 };
    if (debugger->steps_left || debugger->animated || debugger->watches.list.count ||
        debugger->steps_taken++ < SHORT_WAY || breakpoints_cover(&debugger->breakpoints))
        return false;
    variables_forget(&debugger->variables);
    breakpoints_arm(&debugger->breakpoints);
    return true;
}

void debugger_takes_over(Debugger *debugger) {
    breakpoints_disarm(&debugger->breakpoints);
}

void debugger_finish(Debugger *debugger) {
    if (debugger->prompt && !debugger->ended) {
        bool failed = debugger->vm->stop == STOP_FAILED;
        Buffer out = {0};
        watch_look(&debugger->watches);
        buffer_printf(&out,
                      failed ? "%sThe program has failed. Look round, then quit or restart.\n"
                             : "\n%sThe program has ended.\n",
                      buffer_string(&debugger->watches.news));
        terminal_show(&out);
        if (failed) converse(debugger);
    }
    if (debugger->prompt) prompt_close(debugger->prompt);
    debugger->vm->output.echo = NULL;
}
