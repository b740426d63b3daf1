/* Under Node.js most of system.h is written in TypeScript, in js/package/src/command/system.ts. It calls
 * these for what needs C's types. */
#include <errno.h>

#include "common/system/system.h"

void node_set_errno(int reason) {
    errno = reason;
}

void node_call_handler(SignalHandler *handler, int signal) {
    handler(signal);
}

void node_set_status(FileStatus *status, uint64_t size, uint64_t device, uint64_t index, FileKind kind) {
    *status = (FileStatus){size, device, index, kind};
}

bool system_needs_polling(void) {
    return true;
}

char **system_start(char **arguments) {
    return arguments;
}
