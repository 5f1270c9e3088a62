"""This course's reference solution. The hand-out allows only one tree and one encoded file."""

from reference.huffman import code_from_tree, count_symbols, encode


def course_tree(counts):
    """Build the Huffman tree, breaking each tie by the lowest character in a tree."""
    forest = sorted((count, char, char) for char, count in counts.items())
    while len(forest) > 1:
        left_count, left_char, left = forest.pop(0)
        right_count, right_char, right = forest.pop(0)
        forest.append((left_count + right_count, min(left_char, right_char), (left, right)))
        forest.sort()
    _, _, tree = forest[0]
    return tree


def course_file(text):
    """Return the contents of the encoded file: a header line, and then the bits."""
    if not text:
        return ""
    counts = count_symbols(text)
    header = " ".join(f"{ord(char)} {counts[char]}" for char in sorted(counts))
    bits = encode(text, code_from_tree(course_tree(counts))) if len(counts) > 1 else ""
    return f"{header}\n{bits}"
