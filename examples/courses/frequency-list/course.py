"""The one tree and the one file that the hand-out allows."""

from reference.huffman import code_from_tree, count_symbols, encode


def course_tree(counts):
    forest = sorted((count, char, char) for char, count in counts.items())
    while len(forest) > 1:
        (m, a, left), (n, b, right), *others = forest
        forest = sorted([(m + n, min(a, b), (left, right)), *others])
    return forest[0][2]


def course_file(text):
    counts = count_symbols(text)
    header = " ".join(f"{ord(char)} {counts[char]}" for char in sorted(counts))
    bits = encode(text, code_from_tree(course_tree(counts))) if len(counts) > 1 else ""
    return f"{header}\n{bits}" if text else ""
