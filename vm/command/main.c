#include "vm/command/command.h"
#include "vm/fast/driver.h"

int main(int argc, char **argv) {
    return run_command(argc, argv, &(Builtin){.engine = run_fast});
}
