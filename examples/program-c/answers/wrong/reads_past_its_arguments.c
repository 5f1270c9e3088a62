// fails: table, compress, expand

#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    fputs("reading the last argument\n", stderr);
    return strlen(argv[argc]);
}
