/* esovm: reads the command line, loads the bytecode and runs it. */
#pragma once

int run_command(int argc, char **argv);
