/* Where the C that esoc writes begins. */
#include "common/command/process.h"
#include "common/command/report.h"
#include "common/command/terminal.h"
#include "vm/command/command.h"
#include "vm/native/backoff.h"
#include "vm/native/engine.h"

int esovm_native_main(int argc, char **argv, const char *bytecode, size_t length, uint32_t stamp,
                      const NativeProgram *program) {
    Builtin builtin = {run_native, (void *)program, .bytecode = {bytecode, length}};
    if (stamp != native_stamp) {
        process_open_arena();
        fatal(STATUS_USAGE, "this program's C is from another release of esoc; generate it again");
    }
    if (strstr(environment("ESOVM_STRESS"), "native")) backoff_ignore();
    return run_command(argc, argv, &builtin);
}
