/* Yardstick: the ><> interpreter that anyone would write first. It walks the codebox cell by cell,
 * holds every value in a double and checks nothing. For timing well-behaved programs only.
 * Usage: plain_fish FILE [VALUE...] < INPUT */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MARGIN = 64, SIDE = 2048 };
static double box[SIDE][8 * SIDE + 8], stack[1 << 22];
static struct frame {
    double *base, held;
    int full;
} frames[1 << 16];
#define CELL(x, y) box[(int)(y) + MARGIN][(int)(x) + MARGIN]

int main(int argc, char **argv) {
    FILE *file = argc >= 2 ? fopen(argv[1], "rb") : NULL;
    if (!file) return fputs("usage: plain_fish FILE [VALUE...]\n", stderr), 2;
    int width = 1, height = 1, x = 0, y = 0, dx = 1, dy = 0, quote = 0, turn;
    for (int c; (c = getc(file)) != EOF;) {
        if (c == '\n')
            x = 0, y++;
        else if (c != '\r')
            CELL(x++, y) = c, height = y + 1, width = x > width ? x : width;
    }
    double *sp = stack, t;
    struct frame *f = frames;
    f->base = stack;
    for (int i = 2; i < argc; i++) *sp++ = atof(argv[i]);
    for (x = y = 0;;) {
        int c = (int)CELL(x, y), moves = 1;
        if (quote) {
            if (c == quote)
                quote = 0;
            else
                *sp++ = c;
        } else
            switch (c) {
            case ' ':
            case 0: break;
            case '>': dx = 1, dy = 0; break;
            case '<': dx = -1, dy = 0; break;
            case 'v': dx = 0, dy = 1; break;
            case '^': dx = 0, dy = -1; break;
            case '/': turn = dx, dx = -dy, dy = -turn; break;
            case '\\': turn = dx, dx = dy, dy = turn; break;
            case '|': dx = -dx; break;
            case '_': dy = -dy; break;
            case '#': dx = -dx, dy = -dy; break;
            case '!': moves = 2; break;
            case '?': moves = *--sp ? 1 : 2; break;
            case 'x':
                turn = rand() & 3, dx = (turn == 0) - (turn == 2), dy = (turn == 1) - (turn == 3);
                break;
            case '.': y = (int)*--sp, x = (int)*--sp; break;
            case '0' ... '9': *sp++ = c - '0'; break;
            case 'a' ... 'f': *sp++ = c - 'a' + 10; break;
            case '\'':
            case '"': quote = c; break;
            case '+': t = *--sp, sp[-1] += t; break;
            case '-': t = *--sp, sp[-1] -= t; break;
            case '*': t = *--sp, sp[-1] *= t; break;
            case ',': t = *--sp, sp[-1] /= t; break;
            case '%': t = *--sp, sp[-1] -= t * floor(sp[-1] / t); break;
            case '=': t = *--sp, sp[-1] = sp[-1] == t; break;
            case ')': t = *--sp, sp[-1] = sp[-1] > t; break;
            case '(': t = *--sp, sp[-1] = sp[-1] < t; break;
            case ':': t = sp[-1], *sp++ = t; break;
            case '~': sp--; break;
            case '$': t = sp[-1], sp[-1] = sp[-2], sp[-2] = t; break;
            case '@': t = sp[-1], sp[-1] = sp[-2], sp[-2] = sp[-3], sp[-3] = t; break;
            case '}':
                t = sp[-1], memmove(f->base + 1, f->base, (sp - f->base - 1) * sizeof t), *f->base = t;
                break;
            case '{':
                t = *f->base, memmove(f->base, f->base + 1, (sp - f->base - 1) * sizeof t), sp[-1] = t;
                break;
            case 'r':
                for (double *a = f->base, *b = sp - 1; a < b; a++, b--) t = *a, *a = *b, *b = t;
                break;
            case 'l': t = (double)(sp - f->base), *sp++ = t; break;
            case '[': t = *--sp, *++f = (struct frame){.base = sp - (long)t}; break;
            case ']':
                if (f > frames)
                    f--;
                else
                    sp = stack, f->full = 0;
                break;
            case '&':
                if ((f->full ^= 1))
                    f->held = *--sp;
                else
                    *sp++ = f->held;
                break;
            case 'o': putchar_unlocked((int)*--sp); break;
            case 'n': printf("%.17g", *--sp); break;
            case 'i': *sp++ = getchar_unlocked(); break;
            case 'g': t = *--sp, sp[-1] = CELL(sp[-1], t); break;
            case 'p':
                sp -= 3, CELL(sp[1], sp[2]) = floor(sp[0]);
                if (sp[1] >= 0 && sp[2] >= 0)
                    width = (int)fmax(width, sp[1] + 1), height = (int)fmax(height, sp[2] + 1);
                break;
            default: return c != ';';
            }
        while (moves--) {
            x += dx, y += dy;
            if (x < 0)
                x = width - 1;
            else if (x >= width)
                x = 0;
            if (y < 0)
                y = height - 1;
            else if (y >= height)
                y = 0;
        }
    }
}
