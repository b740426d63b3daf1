/* The shortest host. Build it with: cc hello.c $(pkg-config --cflags --libs esovm) */
#include <esovm.h>
#include <stdio.h>
#include <string.h>

int main(void) {
    const char *source = "'!dlrow ,olleH'>l?!;o e0.", *bytecode;
    esovm_result *result;
    esovm_program *program = NULL;
    esovm_machine *machine = NULL;
    size_t length = 0;

    esovm_status status = esovm_compile("fish", source, strlen(source), NULL, 0, &result);
    bytecode = status == ESOVM_OK ? esovm_result_bytes(result, &length) : NULL;
    if (status == ESOVM_OK) status = esovm_load(bytecode, length, 0, &program, NULL, 0);
    if (status == ESOVM_OK) status = esovm_start(program, 0, 0, &machine);
    if (status == ESOVM_OK) status = esovm_run(machine, ESOVM_NO_BUDGET);
    if (status == ESOVM_OK) puts(esovm_take_output(machine, NULL));

    esovm_machine_free(machine);
    esovm_program_free(program);
    esovm_result_free(result);
    return (int)status;
}
