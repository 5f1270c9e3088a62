/* A Huffman file compressor. A compressed file is 256 counts, then the bits. */

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "bits.h"

enum { VALUES = 256, NODES = 2 * VALUES, NONE = -1 };

/* The nodes below VALUES are the leaves. */
static uint32_t weight[NODES];
static int child[NODES][2], merged[NODES];
static char word[VALUES][VALUES];

static int take_lightest(void) {
    int best = NONE;
    for (int node = 0; node < NODES; node++)
        if (weight[node] && !merged[node] && (best == NONE || weight[node] < weight[best]))
            best = node;
    if (best != NONE) merged[best] = 1;
    return best;
}

static int build_tree(void) {
    for (int node = VALUES;; node++) {
        int left = take_lightest(), right = take_lightest();
        if (right == NONE) return left;
        child[node][0] = left, child[node][1] = right;
        weight[node] = weight[left] + weight[right];
    }
}

static void name_leaves(int node, int depth) {
    static char path[VALUES] = "0"; /* which is also the word of a lone leaf */
    if (node < VALUES) {
        memcpy(word[node], path, depth ? depth : 1);
        return;
    }
    for (int bit = 0; bit < 2; bit++) {
        path[depth] = '0' + bit;
        name_leaves(child[node][bit], depth + 1);
    }
}

static void make_code(FILE *in) {
    for (int value; (value = fgetc(in)) != EOF;) weight[value]++;
    rewind(in);
    int root = build_tree();
    if (root != NONE) name_leaves(root, 0);
}

static void table(FILE *in) {
    make_code(in);
    for (int value = 0; value < VALUES; value++)
        if (weight[value]) printf("%d %s\n", value, word[value]);
}

static void compress(FILE *in, FILE *out) {
    make_code(in);
    fwrite(weight, sizeof *weight, VALUES, out);
    for (int value; (value = fgetc(in)) != EOF;)
        for (char *bit = word[value]; *bit; bit++) put_bit(out, *bit - '0');
    flush_bits(out);
}

static void expand(FILE *in, FILE *out) {
    if (fread(weight, sizeof *weight, VALUES, in) != VALUES) return;
    int root = build_tree();
    for (uint32_t left = root == NONE ? 0 : weight[root]; left; left--) {
        int node = root;
        while (node >= VALUES) node = child[node][get_bit(in)];
        fputc(node, out);
    }
}

int main(int argc, char **argv) {
    FILE *in = argc > 2 ? fopen(argv[2], "rb") : NULL;
    FILE *out = argc > 3 ? fopen(argv[3], "wb") : stdout;
    if (!in || !out) {
        fputs("usage: huffman table IN | compress IN OUT | expand IN OUT\n", stderr);
        return 2;
    }
    if (!strcmp(argv[1], "table")) table(in);
    if (!strcmp(argv[1], "compress")) compress(in, out);
    if (!strcmp(argv[1], "expand")) expand(in, out);
    return 0;
}
