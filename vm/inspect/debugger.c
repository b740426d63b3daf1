#include "vm/inspect/debugger.h"

#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "common/base/suggestion.h"
#include "common/bytecode/listing.h"
#include "common/command/file.h"
#include "common/command/terminal.h"
#include "vm/command/messages.h"
#include "vm/command/signals.h"
#include "vm/inspect/naming.h"
#include "vm/inspect/view.h"
#include "vm/variables.h"

enum { VALUES_ON_REQUEST = 1000, LIST_CONTEXT = 5, OUTPUT_SHOWN = 400 };

struct Debugger {
    Machine *vm;
    int terminal; /* -1 for an animation that takes no commands. */
    bool animated, ended;
    double tick;
    uint64_t steps_left;          /* Until the next stop; 0 while it runs on. */
    VECTOR(Position) breakpoints; /* Column 0 stands for a whole line. */
    Position previous;
    uint32_t previous_pc;
    Variables variables;
    Buffer command;
    Buffer recent_output; /* To show again under each frame, when both go to one screen. */
};

Debugger *debugger_new(Machine *vm, const RunOptions *options) {
    Debugger *debugger = memory_allocate(1, sizeof *debugger);
    *debugger = (Debugger){vm, .terminal = -1, .animated = options->given[RUN_TICK], .tick = options->tick};
    variables_init(&debugger->variables, vm);
    if (debugger->animated && !vm->output.quick_limit && isatty(STDERR_FILENO))
        vm->output.echo = &debugger->recent_output;
    if (!options->given[RUN_DEBUG]) return debugger;

    debugger->terminal = file_try_open("/dev/tty");
    if (debugger->terminal < 0) fatal(STATUS_USAGE, "--debug needs a terminal for its commands; try --trace");
    debugger->steps_left = 1;
    Buffer greeting = {0};
    buffer_printf(&greeting, "Type help for the commands. An empty line steps.\n");
    if (!vm->box && !vm->module->source.count)
        buffer_printf(&greeting, "Compile with esoc -g -O0 to see the source.\n");
    terminal_show(&greeting);
    return debugger;
}

void debugger_note_instruction(Debugger *debugger, const Instruction *instruction) {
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
    bool redraw = as_frame && isatty(STDERR_FILENO);
    if (redraw) buffer_printf(&out, "\x1b[H\x1b[J");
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

static bool do_step(Debugger *debugger, const char *argument, Buffer *out) {
    char *end;
    debugger->steps_left = *argument ? strtoull(argument, &end, 10) : 1;
    if (!*argument || (is_digit(*argument) && debugger->steps_left && !*end)) return true;
    buffer_printf(out, "step takes a number of steps\n");
    return false;
}

static bool do_continue(Debugger *debugger, const char *argument, Buffer *out) {
    (void)argument, (void)out;
    debugger->steps_left = 0;
    return true;
}

/* Reads LINE, LINE:COLUMN, or a cell as X,Y. */
static bool parse_position(const Machine *vm, const char *text, Position *position) {
    char *end;
    if (!is_digit(*text)) return false;
    unsigned long first = strtoul(text, &end, 10), second = 0;
    char separator = *end;
    if (separator && is_digit(end[1])) second = strtoul(end + 1, &end, 10);
    if (*end || first >= UINT32_MAX || second >= UINT32_MAX) return false;
    bool cell = vm->box && (separator == ',' || separator == ' ');
    *position = cell ? (Position){(uint32_t)second + vm->box->first_line, (uint32_t)first + 1}
                     : (Position){(uint32_t)first, (uint32_t)second};
    return position->line && (cell || !separator || separator == ':');
}

static bool matches(Position breakpoint, Position position) {
    return breakpoint.line == position.line && (!breakpoint.column || breakpoint.column == position.column);
}

static bool has_code_at(const Machine *vm, Position breakpoint) {
    for (uint32_t pc = 0; pc < module_size(vm->module); pc++)
        if (matches(breakpoint, machine_position(vm, pc))) return true;
    return vm->box && vm->module->has_positions;
}

static bool do_break(Debugger *debugger, const char *argument, Buffer *out) {
    Position position;
    if (*argument && !parse_position(debugger->vm, argument, &position)) {
        buffer_printf(out, "break takes LINE or LINE:COLUMN, or for ><> a cell as X,Y\n");
        return false;
    }
    if (*argument && !has_code_at(debugger->vm, position)) {
        buffer_printf(out, "no instruction starts there\n");
        return false;
    }
    if (*argument) VECTOR_PUSH(debugger->breakpoints, position);
    if (!debugger->breakpoints.count) buffer_printf(out, "no breakpoints\n");
    VECTOR_EACH(breakpoint, debugger->breakpoints) {
        buffer_printf(out, "breakpoint at line %u", breakpoint->line);
        buffer_printf(out, breakpoint->column ? ", column %u\n" : "\n", breakpoint->column);
    }
    return false;
}

static bool do_delete(Debugger *debugger, const char *argument, Buffer *out) {
    Position position = {0};
    bool one = parse_position(debugger->vm, argument, &position);
    size_t kept = 0;
    VECTOR_EACH(breakpoint, debugger->breakpoints) {
        if (*argument && !(one && matches(position, *breakpoint)))
            debugger->breakpoints.items[kept++] = *breakpoint;
    }
    buffer_printf(out, "deleted %zu, kept %zu\n", debugger->breakpoints.count - kept, kept);
    debugger->breakpoints.count = kept;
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
    view_variables(out, &debugger->variables, slice_of(argument));
    return false;
}

static bool do_quit(Debugger *debugger, const char *argument, Buffer *out) {
    (void)argument, (void)out;
    debugger->ended = true;
    return true;
}

static Command do_help;

/* Any start of a name will do, and the first that fits is taken. */
static const struct {
    const char *name, *usage, *help;
    Command *run;
} commands[] = {
    {"step", "s, step [N]", "run one source instruction, or N", do_step},
    {"continue", "c, continue", "run to a breakpoint or the end; Ctrl-C stops it", do_continue},
    {"break", "b, break [PLACE]", "stop at LINE, LINE:COLUMN or the cell X,Y; alone, list them", do_break},
    {"delete", "d, delete [PLACE]", "remove that breakpoint, or all", do_delete},
    {"list", "l, list", "show the source or the codebox, with the position marked", do_list},
    {"stack", "stack", "show the stack, bottom first", do_stack},
    {"help", "h, help", "show this list", do_help},
    {"heap", "heap", "show the cells of the heap that do not hold 0", do_heap},
    {"registers", "r, registers", "show the bytecode's registers", do_registers},
    {"variables", "v, variables", "show the variables by name", do_variables},
    {"print", "p, print NAME", "show one variable", do_variables},
    {"quit", "q, quit", "end the program", do_quit},
};

static bool do_help(Debugger *debugger, const char *argument, Buffer *out) {
    (void)debugger, (void)argument;
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        buffer_printf(out, "  %-19s %s\n", commands[i].usage, commands[i].help);
    return false;
}

static bool obey(Debugger *debugger, Slice line, Buffer *out) {
    Slice word = slice_range(line, 0, slice_find(line, ' '));
    Buffer argument = {0};
    buffer_append(&argument, slice_trim(slice_from(line, word.length)));
    Suggestion suggestion = {.word = word};
    size_t i = 0;
    for (; i < COUNT_OF(commands) && strncmp(commands[i].name, word.bytes, word.length) != 0; i++)
        suggestion_offer(&suggestion, commands[i].name);
    bool go_on = i < COUNT_OF(commands) && commands[i].run(debugger, buffer_string(&argument), out);
    if (i == COUNT_OF(commands)) {
        buffer_printf(out, "unknown command (help lists them)");
        suggestion_append(out, &suggestion, "");
        VECTOR_PUSH(*out, '\n');
    }
    VECTOR_FREE(argument);
    return go_on;
}

/* A byte at a time, so that nothing typed for the program is taken. The end of input is `quit`. */
static Slice read_command(Debugger *debugger) {
    debugger->command.count = 0;
    while (!signals_ending()) {
        char byte;
        signals_interrupted = false;
        ptrdiff_t count = file_read_unless(debugger->terminal, &byte, 1, &signals_interrupted);
        if (count < 0 && signals_interrupted) continue;
        if (count != 1) break;
        if (byte == '\n') return slice_trim(buffer_slice(&debugger->command));
        VECTOR_PUSH(debugger->command, byte);
    }
    return slice_of("quit");
}

static void converse(Debugger *debugger) {
    for (bool go_on = false; !go_on;) {
        Buffer out = {0};
        buffer_printf(&out, "(debug) ");
        terminal_show(&out);
        go_on = obey(debugger, read_command(debugger), &out);
        terminal_show(&out);
    }
}

void debugger_pause(Debugger *debugger) {
    show_state(debugger, false);
    converse(debugger);
    if (debugger->ended) machine_stop(debugger->vm, STOP_HALTED);
}

/* A line's breakpoint stops on coming to the line, not at each instruction on it. */
static bool is_at_breakpoint(const Debugger *debugger) {
    Position position = here(debugger);
    bool looped = !debugger->vm->box && debugger->vm->pc <= debugger->previous_pc;
    bool arriving = position.line != debugger->previous.line || looped;
    VECTOR_EACH(breakpoint, debugger->breakpoints) {
        if (matches(*breakpoint, position) && (breakpoint->column || arriving)) return true;
    }
    return false;
}

void debugger_before_step(Debugger *debugger) {
    bool stop = (debugger->steps_left && --debugger->steps_left == 0) || signals_interrupted ||
                is_at_breakpoint(debugger);
    debugger->previous = here(debugger);
    debugger->previous_pc = debugger->vm->pc;
    if (stop) {
        debugger_pause(debugger);
    } else if (debugger->animated) {
        show_state(debugger, true);
        time_t seconds = (time_t)debugger->tick;
        nanosleep(&(struct timespec){seconds, (long)((debugger->tick - (double)seconds) * 1e9)}, NULL);
    }
}

void debugger_finish(Debugger *debugger) {
    if (debugger->terminal >= 0 && !debugger->ended) {
        bool failed = debugger->vm->stop == STOP_FAILED;
        Buffer out = {0};
        buffer_printf(&out, failed ? "The program has failed. Look round, then quit.\n"
                                   : "\nThe program has ended.\n");
        terminal_show(&out);
        if (failed) converse(debugger);
    }
    if (debugger->terminal >= 0) close(debugger->terminal);
    debugger->vm->output.echo = NULL;
    variables_free(&debugger->variables);
    VECTOR_FREE(debugger->breakpoints);
    VECTOR_FREE(debugger->command);
    VECTOR_FREE(debugger->recent_output);
    memory_free(debugger);
}
