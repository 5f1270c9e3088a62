/* Bits to and from a file, eight to a byte, high bit first. */

#include <stdio.h>

static int held, held_bits;

static void put_bit(FILE *out, int bit) {
    held = held << 1 | bit;
    if (++held_bits == 8) {
        fputc(held, out);
        held = held_bits = 0;
    }
}

static void flush_bits(FILE *out) {
    while (held_bits) put_bit(out, 0);
}

static int get_bit(FILE *in) {
    if (!held_bits) held = fgetc(in), held_bits = 8;
    return held >> --held_bits & 1;
}
