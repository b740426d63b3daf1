#include "vm/inspect/prompt.h"

#include "common/command/file.h"
#include "common/command/terminal.h"
#include "vm/command/signals.h"

#ifdef HAVE_LIBEDIT
#include <histedit.h>
#include <locale.h>
#endif

struct Prompt {
    const char *text;
    int terminal;
    Buffer line;
#ifdef HAVE_LIBEDIT
    EditLine *editor; /* NULL if what it drew would not reach the terminal. */
    History *history;
    FILE *keys, *complaints;
#endif
};

/* A byte at a time, so that nothing typed for the program is taken. Ctrl-C is passed over. */
static bool read_byte(const Prompt *prompt, char *byte) {
    while (!signals_ending()) {
        signals_interrupted = false;
        ptrdiff_t count = system_read(prompt->terminal, byte, 1, &signals_interrupted);
        if (count >= 0 || !signals_interrupted) return count == 1;
    }
    return false;
}

static bool read_plainly(Prompt *prompt, Slice *line) {
    write_standard_error(slice_of(prompt->text));
    prompt->line.count = 0;
    char byte = 0;
    while (read_byte(prompt, &byte) && byte != '\n') VECTOR_PUSH(prompt->line, byte);
    *line = buffer_slice(&prompt->line);
    return byte == '\n';
}

#ifdef HAVE_LIBEDIT
static Prompt *prompt_of(EditLine *editor) {
    void *prompt;
    el_get(editor, EL_CLIENTDATA, &prompt);
    return prompt;
}

static const char *text_of(EditLine *editor) {
    return prompt_of(editor)->text;
}

static int read_key(EditLine *editor, wchar_t *key) {
    char bytes[UTF8_MAX];
    Utf8 decoded = {.cut_short = true};
    for (size_t length = 0; decoded.cut_short; decoded = utf8_decode((Slice){bytes, ++length}))
        if (!read_byte(prompt_of(editor), &bytes[length])) return 0;
    *key = (wchar_t)decoded.code_point;
    /* A Ctrl-D that was typed before the prompt came arrives as a 0. */
    return *key != 0;
}

static void open_editor(Prompt *prompt) {
    enum { LINES_KEPT = 200 };
    if (!system_is_terminal(STANDARD_ERROR)) return;
    setlocale(LC_CTYPE, "C.UTF-8");
    prompt->keys = fopen("/dev/tty", "re");
    prompt->complaints = fopen("/dev/null", "we");
    prompt->history = history_init();
    if (prompt->keys && prompt->complaints && prompt->history)
        prompt->editor = el_init("esovm", prompt->keys, stderr, prompt->complaints);
    if (!prompt->editor) return;
    history(prompt->history, &(HistEvent){0}, H_SETSIZE, LINES_KEPT);
    history(prompt->history, &(HistEvent){0}, H_SETUNIQUE, true);
    el_set(prompt->editor, EL_CLIENTDATA, prompt);
    el_set(prompt->editor, EL_PROMPT, text_of);
    el_set(prompt->editor, EL_EDITOR, "emacs");
    el_set(prompt->editor, EL_HIST, history, prompt->history);
    el_set(prompt->editor, EL_GETCFN, read_key);
}

static void close_editor(Prompt *prompt) {
    if (prompt->editor) el_end(prompt->editor);
    if (prompt->history) history_end(prompt->history);
    if (prompt->keys) fclose(prompt->keys);
    if (prompt->complaints) fclose(prompt->complaints);
}

bool prompt_read(Prompt *prompt, Slice *line) {
    if (!prompt->editor) return read_plainly(prompt, line);
    int count;
    const char *text = el_gets(prompt->editor, &count);
    if (!text || !strchr(text, '\n')) return false;
    *line = slice_range(slice_of(text), 0, strcspn(text, "\n"));
    prompt->line.count = 0;
    buffer_append(&prompt->line, slice_trim(*line));
    if (prompt->line.count) history(prompt->history, &(HistEvent){0}, H_ENTER, buffer_string(&prompt->line));
    return true;
}
#else
static void open_editor(const Prompt *prompt) {
    (void)prompt;
}

static void close_editor(const Prompt *prompt) {
    (void)prompt;
}

bool prompt_read(Prompt *prompt, Slice *line) {
    return read_plainly(prompt, line);
}
#endif

Prompt *prompt_open(const char *text) {
    int terminal = system_open_terminal();
    if (terminal < 0) return NULL;
    Prompt *prompt = memory_allocate(1, sizeof *prompt);
    *prompt = (Prompt){text, .terminal = terminal};
    open_editor(prompt);
    return prompt;
}

void prompt_close(Prompt *prompt) {
    close_editor(prompt);
    system_close(prompt->terminal);
}
