/* Yardstick: the Whitespace interpreter that anyone would write first. One switch, resolved labels,
 * 64-bit integers, flat arrays and no checks at all. For timing well-behaved programs only.
 * Usage: plain_whitespace FILE < INPUT */
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PUSH,
    COPY,
    SLIDE,
    LABEL,
    CALL,
    JUMP,
    JZ,
    JN,
    DUP,
    SWAP,
    DROP,
    ADD,
    SUB,
    MUL,
    DIV,
    MOD,
    STORE,
    LOAD,
    RET,
    PUTC,
    PUTN,
    GETC,
    GETN,
    END
};
static const char *const SPELLING[] = {"FF",  "FLF", "FLT", "TFF",  "TFL",  "TFT",  "TLF",  "TLL",
                                       "FTF", "FTL", "FTT", "LFFF", "LFFL", "LFFT", "LFLF", "LFLL",
                                       "LLF", "LLL", "TLT", "LTFF", "LTFL", "LTLF", "LTLL", "TTT"};

static char tokens[1 << 26];
static struct { long op, arg; } code[1 << 23];
static char *names[1 << 23];
static long labels[1 << 23], stack[1 << 22], calls[1 << 22], heap[1 << 25];

static void parse(FILE *file) {
    long n = 0, count = 0, label_count = 0;
    for (int c; (c = getc(file)) != EOF;)
        if (c == ' ' || c == '\t' || c == '\n') tokens[n++] = (char)(c == ' ' ? 'F' : c == '\t' ? 'L' : 'T');
    for (char *at = tokens;; count++) {
        int op = 0;
        while (op <= END && strncmp(at, SPELLING[op], strlen(SPELLING[op])) != 0) op++;
        if (op > END) break;
        at += strlen(SPELLING[op]);
        code[count].op = op;
        if (op > JN) continue;
        char *end = strchr(at, 'T');
        if (!end) break;
        *end = 0;
        names[count] = at;
        unsigned long value = 0;
        for (char *bit = at + 1; bit < end; bit++) value = 2 * value + (*bit == 'L');
        code[count].arg = (long)(*at == 'L' ? -value : value);
        if (op == LABEL) labels[label_count++] = count;
        at = end + 1;
    }
    code[count].op = END;
    hcreate(4 * label_count + 16);
    for (long k = 0; k < label_count; k++) hsearch((ENTRY){names[labels[k]], (void *)(labels[k] + 1)}, ENTER);
    for (long i = 0; i < count; i++) {
        ENTRY *label = code[i].op >= CALL && code[i].op <= JN ? hsearch((ENTRY){names[i], NULL}, FIND) : NULL;
        if (label) code[i].arg = (long)label->data;
    }
}

int main(int argc, char **argv) {
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (!file) return fputs("usage: plain_whitespace FILE\n", stderr), 2;
    parse(file);
    char line[256];
    for (long pc = 0, *top = stack, *call = calls, t;;) {
        long arg = code[pc].arg;
        switch (code[pc++].op) {
        case PUSH: *++top = arg; break;
        case COPY:
            t = top[-arg];
            *++top = t;
            break;
        case SLIDE:
            top[-arg] = *top;
            top -= arg;
            break;
        case CALL:
            *++call = pc;
            pc = arg;
            break;
        case JUMP: pc = arg; break;
        case JZ:
            if (*top-- == 0) pc = arg;
            break;
        case JN:
            if (*top-- < 0) pc = arg;
            break;
        case DUP:
            t = *top;
            *++top = t;
            break;
        case SWAP:
            t = *top;
            *top = top[-1];
            top[-1] = t;
            break;
        case DROP: top--; break;
        case ADD:
            t = *top--;
            *top += t;
            break;
        case SUB:
            t = *top--;
            *top -= t;
            break;
        case MUL:
            t = *top--;
            *top *= t;
            break;
        case DIV:
            t = *top--;
            *top = *top / t - (*top % t && (*top ^ t) < 0); // NOLINT(clang-analyzer-core.DivideZero)
            break;
        case MOD:
            t = *top--;
            *top %= t; // NOLINT(clang-analyzer-core.DivideZero): it has no checks.
            if (*top && (*top ^ t) < 0) *top += t;
            break;
        case STORE:
            heap[top[-1]] = *top;
            top -= 2;
            break;
        case LOAD: *top = heap[*top]; break;
        case RET: pc = *call--; break;
        case PUTC: putchar_unlocked((int)*top--); break;
        case PUTN: printf("%ld", *top--); break;
        case GETC: heap[*top--] = getchar_unlocked(); break;
        case GETN: heap[*top--] = fgets(line, sizeof line, stdin) ? atol(line) : 0; break;
        case END: return 0;
        }
    }
}
