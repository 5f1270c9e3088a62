"""A Huffman file compressor: table IN, compress IN OUT or expand IN OUT."""

import sys

import coding

if __name__ == "__main__":
    _, command, source, *targets = sys.argv
    result = getattr(coding, command)(coding.read(source))
    for target in targets:
        coding.write(target, result)
