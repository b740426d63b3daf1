/* All that differs between operating systems. No other file asks which one it is on.
 *
 *     posix/      any POSIX system, with no extension
 *     linux/      replaces the files of posix/ that Linux can do faster
 *     windows/
 *     node/       WebAssembly under Node.js, where js/package/src/command/ has the rest
 *
 * This is the lowest layer, so it has only C's own types. Text is UTF-8. A function that fails sets errno.
 * The library uses only the first part, which has no file, signal or variable. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* --- Memory, randomness and the spelling of paths --- */

enum { HUGE_PAGE = 2 << 20, HUGE_PAGES_FROM = 2 * HUGE_PAGE };

/* A large block that can grow. New bytes are zero. These return NULL on failure, and keep the old block. */
void *system_map(size_t size);
void *system_remap(void *block, size_t size, size_t larger_size);
void system_unmap(void *block, size_t size);

/* An uncleared block for `free`, on huge pages, or NULL if the system has none to give. */
void *system_allocate_huge(size_t size);

/* Hints. The second is for a block that is about to be filled. */
void system_prefer_huge_pages(void *block, size_t size);
void system_prefault(void *block, size_t size);

/* Returns false, and never waits, if the system has no random bits to give. */
bool system_random(uint64_t *bits);

/* The characters that end a folder's name in a path: "/", or "/\\:" where there are drives. */
const char *system_separators(void);

/* --- Files --- */

enum { STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR };

typedef struct {
    char text[4096];
} FilePath;

typedef enum { KIND_OTHER, KIND_REGULAR, KIND_FOLDER } FileKind;

typedef struct {
    uint64_t size;
    uint64_t device, index; /* Together they tell one file from another. */
    FileKind kind;
} FileStatus;

/* These open for reading, on a descriptor that cannot be taken for a closed standard stream, or return -1.
 * The second never waits, as opening a pipe would, and does not follow a last link. */
int system_open(const char *path);
int system_open_at_once(const char *path);
void system_close(int descriptor);

/* Opens a file for writing, and empties it, unless it stands for a stream. Or -1. */
int system_create(const char *path);

bool system_seek(int descriptor, uint64_t offset);

typedef volatile int SignalFlag;

/* Waits for some bytes. Returns their count, 0 at the end, or -1. Once a handler has set `*interrupted`,
 * which may be NULL, it fails with EINTR. */
ptrdiff_t system_read(int descriptor, char *bytes, size_t capacity, const SignalFlag *interrupted);

/* Writes them all. A signal handler may call it. */
bool system_write(int descriptor, const char *bytes, size_t length);

bool system_status(const char *path, FileStatus *status);
bool system_status_of(int descriptor, FileStatus *status);

/* The one absolute path of a file that exists, with no link in it, and with / between its parts. */
bool system_real_path(const char *path, FilePath *real);

/* Where a link leads, even if nothing is there yet. Any other path is copied. */
void system_follow_links(const char *path, FilePath *target);

/* Whether the path stands for a file that is already open, as /dev/stdout does. */
bool system_names_stream(const char *path);

/* Replaces a regular file whole or not at all, even if the process is interrupted. Anything else is written
 * in place. */
bool system_save(const char *path, const char *bytes, size_t length, bool executable);

/* Lists one folder at a time, in no order. A name lasts until the next call, and NULL ends the list. */
bool system_open_folder(const char *path);
const char *system_next_name(void);

/* --- The terminal --- */

bool system_is_terminal(int descriptor);

/* These two are about standard error. The second tells whether it is a terminal that obeys escape sequences.
 */
bool system_terminal_size(size_t *rows, size_t *columns);
bool system_terminal_has_escapes(void);

/* A descriptor for what the user types, wherever standard input comes from, or -1. */
int system_open_terminal(void);

/* --- Time, in nanoseconds --- */

uint64_t system_clock(void);
uint64_t system_processor_time(void);

/* A signal may cut it short. */
void system_sleep(uint64_t nanoseconds);

/* --- Signals ---
 *
 * A handler interrupts the process, which stands still until the handler returns. That includes an earlier
 * handler. It is given one of these, or a positive number of the system's own. */
enum { SIGNAL_TIMER = -1, SIGNAL_CLOSED_PIPE = -2 };
typedef void SignalHandler(int signal);

/* For Ctrl-C, a closed pipe and the other ways to ask a process to end, unless our parent had it ignore them.
 */
void system_catch_endings(SignalHandler *handler);
void system_catch_interrupt(SignalHandler *handler);

/* Call it before the timer is first started. A handler may start the timer, but may not call this. */
void system_prepare_timer(void);

/* There is one timer, which fires once. */
void system_start_timer(uint64_t nanoseconds, SignalHandler *handler);

/* End the process at once: with the status, or as the signal would have. */
_Noreturn void system_exit(int status);
_Noreturn void system_end_by(int signal);

/* WebAssembly cannot be interrupted, so there handlers run only while the process waits, or calls
 * system_poll. If it does not do that soon after the timer fires, the system ends it with the message and
 * status that it was given. Elsewhere these two do nothing. */
bool system_needs_polling(void);
void system_poll(void);
void system_set_last_resort(const char *message, int status);

/* --- This process, and others --- */

/* Call it first, with main's arguments. Returns them in UTF-8. */
char **system_start(char **arguments);

/* An environment variable, or NULL. The text lasts until the next call. */
const char *system_variable(const char *name);
void system_set_variable(const char *name, const char *value);

/* A path by which to open this executable, or NULL. */
const char *system_own_file(void);

/* Looks for a program, named without any extension, beside this one and then on PATH. */
bool system_find_program(const char *name, FilePath *path);

/* A file with no name that holds the bytes, and that the program which this one becomes finds open on the
 * same descriptor. Or -1. */
int system_hand_over(const char *bytes, size_t length);

/* Runs the program that is the first argument in place of this one. Returns only if it cannot. */
void system_become(char *const *arguments);

/* Tries a job in a copy of this process, and tells whether it ended in time. Where a process cannot be
 * copied, it is taken to. */
bool system_ends_within(uint64_t nanoseconds, void (*job)(void *context), void *context);

/* --- Running a C compiler --- */

/* Makes a temporary folder for tools to work in. Until it is closed, a signal that would end the process
 * first ends the tools and removes the folder. It fails with ENOSYS where tools cannot be run. */
bool system_open_workspace(FilePath *folder);
void system_close_workspace(void);

/* Starts a tool that is found on PATH, and adds its output to the file `log`. */
bool system_start_tool(char *const *arguments, const char *log);

/* Whether system_save is likely to succeed, for asking before tools take their time. If not, it sets errno.
 */
bool system_can_save(const char *path);

/* How many tools are worth running at once. */
size_t system_most_tools(void);

/* Waits for any one of the tools that were started, and tells whether it succeeded. */
bool system_await_tool(void);
