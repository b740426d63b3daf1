#include "compiler/command/runtime.h"

#include <errno.h>
#include <string.h>

#include "common/command/payload.h"
#include "common/command/report.h"

bool runtime_find_file(const char *name, Buffer *path) {
    static const char *const places[] = {"", "../lib/esovm/"};
    const char *own_file = system_own_file();
    FilePath self;
    FileStatus status;
    if (!own_file || !system_real_path(own_file, &self)) return false;
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        path->count = 0;
        buffer_printf(path, "%.*s%s%s", SLICE_ARGUMENTS(folder_of(self.text)), places[i], name);
        if (system_status(path->items, &status) && status.kind == KIND_REGULAR) return true;
    }
    return false;
}

static Words runtime_command(const Words *names, bool plain, const RunOptions *options) {
    static FilePath path;
    if (!system_find_program("esovm", &path)) fatal(STATUS_USAGE, "cannot find esovm beside esoc or on PATH");
    Words words = {0};
    VECTOR_PUSH(words, path.text);
    if (plain) VECTOR_PUSH(words, "-O0");
    VECTOR_EACH(setting, options->settings) {
        Buffer word = {0};
        buffer_printf(&word, setting->value ? "--%s=%s" : "--%s",
                      run_option_table.options[setting->option].name, setting->value);
        VECTOR_PUSH(words, word.items);
    }
    VECTOR_PUSH(words, "--");
    VECTOR_EACH(name, *names) VECTOR_PUSH(words, *name);
    VECTOR_PUSH(words, NULL);
    return words;
}

void runtime_run(const Payload *payload, const RunOptions *options, bool plain) {
    Words command = runtime_command(&payload->names, plain, options);
    int descriptor = system_hand_over(payload->bytecode.items, payload->bytecode.count);
    if (descriptor < 0) fatal(STATUS_USAGE, "cannot pass the bytecode to esovm: %s", strerror(errno));
    Buffer number = {0};
    buffer_printf(&number, "%d", descriptor);
    system_set_variable(PAYLOAD_VARIABLE, buffer_string(&number));
    system_set_variable(FORESEEN_VARIABLE, payload->foreseen);
    system_become(command.items);
    fatal(STATUS_USAGE, "cannot run %s: %s", *command.items, strerror(errno));
}
