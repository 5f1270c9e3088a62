/* A Huffman file compressor: table IN, compress IN OUT or expand IN OUT. See handout.md. */

#include <stdio.h>

int main(int argc, char **argv) {
    fprintf(stderr, "%s is not implemented yet\n", argc > 1 ? argv[1] : "the program");
    return 1;
}
