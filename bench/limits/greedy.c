#include "bench/limits/greedy.h"

/* 3^40 fills a limb. */
#define POWER(base, exponent) "push " #base ";push " #exponent ";power;"
#define HUGE(reg, exponent) POWER(3, exponent) "set " #reg ";"
#define FRACTION(reg, a, b, exponent) POWER(a, exponent) POWER(b, exponent) "divide_exact;set " #reg ";"
#define ON_TWO(opcode) "get r0;get r1;" #opcode ";set r2;"

/* Runs the body with r5 going down from the count to 1. */
#define TIMES(count, body) \
    "push " #count ";set r5;fill:;" body "get r5;push 1;sub;dup;set r5;jump_if_not_zero fill;"

/* Cell i * stride holds the address of another, in one cycle through all. */
#define CHAIN(cells, stride)                                                                           \
    TIMES(cells,                                                                                       \
          "get r5;push 1;sub;push " #stride ";mul;get r5;push 1;sub;push 1664525;mul;push 1013904223;" \
          "add;push " #cells ";mod_floor;push " #stride ";mul;store;")                                 \
    "push 0;"

#define MILLION "aa*:*aa**"

const Greedy greedy_programs[] = {
    {"small numbers", NULL, "push 1;", "push 3;mul;push 1000003;mod_floor;", 10, 40},
    {"two limbs", NULL, HUGE(r0, 70) HUGE(r1, 30), ON_TWO(div_floor) "get r2;get r1;mul;set r0;", 20, 200},
    {"four limbs", NULL, HUGE(r0, 160) "get r0;", "get r0;mul;get r0;div_floor;", 20, 200},
    {"huge sum", NULL, HUGE(r0, 20000000) "get r0;set r1;", ON_TWO(add), 1, 100000},
    {"huge less huge", NULL, HUGE(r0, 4000000) "get r0;push 1;add;set r1;", ON_TWO(sub), 1, 20000},
    {"huge compared", NULL, HUGE(r0, 4000000) "get r0;push 1;add;set r1;", ON_TWO(less), 1, 20000},
    {"huge modulo small", NULL, HUGE(r0, 4000000) "push 7;set r1;", ON_TWO(mod_floor), 1, 20000},
    {"huge modulo huge", NULL, HUGE(r0, 800000) POWER(5, 250000) "set r1;", ON_TWO(mod_euclid), 1, 200000},
    {"huge products", NULL, HUGE(r0, 4000000) POWER(5, 2500000) "set r1;", ON_TWO(mul), 1, 1000000},
    {"middling products", NULL, HUGE(r0, 5000) "get r0;set r1;",
     ON_TWO(mul) "get r2;get r1;div_floor;set r0;", 50, 50000},
    {"huge ratio", NULL, HUGE(r0, 800000) POWER(5, 546000) "set r1;", ON_TWO(divide), 1, 20000},
    {"huge powers", NULL, "push 3;set r0;push 2000000;set r1;", ON_TWO(power), 1, 500000},
    {"small powers", NULL, "push 3;set r0;push 90;set r1;", ON_TWO(power), 20, 200},
    {"huge address", NULL, HUGE(r0, 4000000) "get r0;push 5;store;", "get r0;load;set r1;", 1, 20000},
    {"huge byte", NULL, HUGE(r0, 4000000), "get r0;write_byte;", 1, 20000},
    {"huge random", NULL, HUGE(r0, 4000000), "get r0;random;set r1;", 1, 50000},
    {"printing huge", NULL, HUGE(r0, 800000), "get r0;write_number;", 1, 1000000},
    {"printing middling", NULL, HUGE(r0, 5000), "get r0;write_number;", 300, 300000},
    {"printing two limbs", NULL, HUGE(r0, 70), "get r0;write_number;", 20, 200},
    {"small fractions", NULL, FRACTION(r0, 3, 7, 9) FRACTION(r1, 5, 11, 9),
     ON_TWO(add) "get r2;get r1;sub;set r0;", 20, 500},
    {"fraction sum", NULL, FRACTION(r0, 3, 7, 60000) FRACTION(r1, 5, 11, 60000), ON_TWO(add), 1, 300000},
    {"fraction remainder", NULL, FRACTION(r0, 13, 7, 60000) FRACTION(r1, 5, 11, 60000), ON_TWO(mod_floor), 1,
     300000},
    {"fractions compared", NULL, FRACTION(r0, 3, 7, 60000) "get r0;get r0;push 7;divide_exact;add;set r1;",
     ON_TWO(less), 1, 20000},
    {"fraction rounded", NULL, FRACTION(r0, 49, 5, 60000), "get r0;round;set r1;", 1, 20000},
    {"huge in a warm trace", NULL, "push 3;set r0;push 7;set r1;" HUGE(r3, 800000),
     ON_TWO(mul) "get r2;get r1;div_floor;set r0;get r4;push 1;add;dup;set r4;push 9000;equal;get r3;mul;get "
                 "r1;add;set r1;",
     30, 500},
    {"numbers kept", NULL, TIMES(300000, "get r5;push 4611686018427387904;add;"), "dup;push 1;add;set r1;", 1,
     7},

    {"fmod", NULL, "float_set f0 1.7e308;float_set f1 3e-320;", "float_mod f2 f0 f1;", 20, 5000},
    {"short fmod", NULL, "float_set f0 65535.1;float_set f1 0.7;", "float_mod f2 f0 f1;", 20, 20},
    {"subnormal products", NULL, "float_set f0 3e-320;float_set f1 1.0000001;", "float_mul f0 f0 f1;", 100,
     300},
    {"subnormal quotients", NULL, "float_set f0 3e-320;float_set f1 1.0000001;", "float_div f0 f0 f1;", 100,
     300},
    {"printing extreme doubles", NULL, "float_set f0 1.2345678901234567e-300;", "write_float f0;", 20, 5000},
    {"printing doubles", NULL, "float_set f0 1.2345678901234567e-15;", "write_float f0;", 20, 200},
    {"tiny doubles", NULL, "push 1;" POWER(3, 640) "divide;set r0;push 7;push 2;divide;",
     "get r0;add;get r0;mod_floor;", 20, 200},

    {"reversal", NULL, "push 1;replicate 3000000;", "reverse;", 1, 300000},
    {"short reversals", NULL, "push 1;replicate 32;", "reverse;reverse;pick 31;", 1, 3},
    {"nested rotation", NULL, "push 1;replicate 1000000;",
     "depth;push 1;sub;open_stack;place_bottom 0;close_stack;", 1, 100000},
    {"from the middle", NULL, "push 1;replicate 3000000;", "pick 1500000;", 1, 100000},
    {"padding", NULL, "push 1;replicate 1000000;", "pad 0 1000001;drop;", 1, 100000},
    {"replicating", NULL, "", "push 1;replicate 3000000;discard 3000000;", 1, 1000000},
    {"nesting stacks", NULL, "", "push 0;open_stack;", 20, 40},

    {"Fibonacci stride", NULL, "push 1000000000000;", "push 832040;add;dup;dup;store;", 10, 60},
    {"a page for each store", NULL, "push 0;", "push 256;add;dup;dup;store;", 8, 60},
    {"eight stores for each page", NULL, "push 1000000000000;", "push 32;add;dup;dup;store;", 8, 60},
    {"chasing in the array", NULL, CHAIN(2097152, 1), "load;", 50, 250},
    {"chasing in pages", NULL, CHAIN(131072, 32) "push 0;", "load;", 50, 250},
    {"chasing strays", NULL, CHAIN(262144, 1000003), "load;", 50, 250},

    {"an empty row", "", "1", "1+:3.", 1, 20000},
    {"scattered cells", "", "1", "ff*+:::p", 5, 200},
    {"cells in one far row", "", MILLION, MILLION "+::" MILLION "p", 5, 200},
    {"a tall box", "", "f", "1+:1$f$p", 1, 50},
    {"far cells in a row that runs", "", "ff*", "ff*+:84*$2p:1-2.", 1, 200},
    {"rewriting", "", "", "'~'a0p", 1, 7},
    {"a new path in each lap", "--arbitrary-jump", "ff*", "1+:2.", 1, 50},
    {"huge coordinates", "--arbitrary-jump", "3:*:*:*:*:*:*:*:*:*:*:*:*:*:*:*:*:*:*:*:*", "1+:2.", 1, 20000},
    {0},
};

/* The lap starts in column 2 of row 1. It may end with a jump into row 2 or 3, and those lead back too. Row 3
 * is long and blank. */
static void write_fish(Buffer *text, const Greedy *program) {
    buffer_printf(text, "%s01.\n >'!'o", program->preparation);
    for (int i = 0; i < program->repeats; i++) buffer_printf(text, "%s", program->lap);
    buffer_printf(text, "\n ^\n ^");
    buffer_repeat(text, ' ', 100000);
}

Buffer greedy_source(const Greedy *program) {
    Buffer text = {0};
    if (program->options) {
        write_fish(&text, program);
        return text;
    }
    buffer_printf(&text, "%sagain:;push 33;write_char;", program->preparation);
    for (int i = 0; i < program->repeats; i++) buffer_printf(&text, "%s", program->lap);
    buffer_printf(&text, "jump again;");
    VECTOR_EACH(character, text) {
        if (*character == ';') *character = '\n';
    }
    return text;
}
