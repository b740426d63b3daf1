#include "vm/command/command.h"

int main(int argc, char **argv) {
    return run_command(argc, argv);
}
