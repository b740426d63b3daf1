/* The program and the machine that a host holds. */
#pragma once

#include "library/handle.h"
#include "vm/breakpoints.h"
#include "vm/follow.h"
#include "vm/variables.h"

struct esovm_program {
    Arena arena;
    atomic_size_t holders; /* The host, and each machine. */
    Module module;
    Program ready;
    StoredList stored;
    VECTOR(esovm_stored) listed; /* The same, as the host sees it. */
    Buffer file; /* If it has a codebox. That changes as it runs, so each machine reads its own from here. */
};

struct esovm_machine {
    Arena arena;
    esovm_program *program;
    Module own_module;
    Machine *vm;

    esovm_reader *reader;
    esovm_writer *writer;
    void *reader_user, *writer_user;
    bool input_ended;
    bool has_own_stack, has_own_input; /* What the program stores is replaced, or has been taken. */
    Buffer output;
    fenv_t host; /* While it is busy. */

    bool busy, has_run, has_ended;
    bool is_broken;      /* It ended in the middle of something, so its state is not whole. */
    esovm_status status; /* That it ended with. */
    esovm_diagnostic diagnostics[WARNING_COUNT + 1];
    size_t diagnostic_count;

    Breakpoints breakpoints;
    Follower follower;
    Variables variables;
    bool is_followed; /* It stands where a step or a breakpoint left it. */
    bool has_gaps;    /* It has run with nothing following. */
};

/* streams.c: joins a new machine to its buffers and callbacks. */
void connect_streams(esovm_machine *machine);

/* Does a job for the machine outside a run. If memory runs out, the machine ends. */
esovm_status machine_attempt(esovm_machine *machine, void (*job)(void *context), void *context);
