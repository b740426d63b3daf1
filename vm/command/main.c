#include "common/command/payload.h"
#include "vm/command/command.h"
#include "vm/fast/driver.h"

/* Volatile, because esoc changes it after the compiler has seen its value. */
static const volatile PayloadRecord payload = {PAYLOAD_MARKER(RELEASE), 0};

int main(int argc, char **argv) {
    return run_command(argc, argv, &(Builtin){.engine = run_fast, .offset = payload.offset});
}
