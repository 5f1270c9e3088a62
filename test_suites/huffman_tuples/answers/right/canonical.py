"""Find the word lengths first, then build the canonical tree for them, as DEFLATE does."""

import heapq
from itertools import groupby


def char_count(text):
    return {char: len(list(run)) for char, run in groupby(sorted(text))}


def word_lengths(counts):
    lengths = dict.fromkeys(counts, 0)
    heap = sorted((count, [char]) for char, count in counts.items())
    while len(heap) > 1:
        (m, some), (n, more) = heapq.heappop(heap), heapq.heappop(heap)
        for char in some + more:
            lengths[char] += 1
        heapq.heappush(heap, (m + n, some + more))
    return lengths


def build_huffman_tree(counts):
    lengths = word_lengths(counts)
    level = []
    for depth in range(max(lengths.values()), -1, -1):
        leaves = sorted(char for char in lengths if lengths[char] == depth)
        level = leaves + list(zip(level[::2], level[1::2]))
    return level[0]


def numbered(tree, number=0, length=0):
    if isinstance(tree, str):
        yield tree, number, length
    else:
        yield from numbered(tree[0], 2 * number, length + 1)
        yield from numbered(tree[1], 2 * number + 1, length + 1)


def generate_hcode(tree):
    return {char: format(number, "b").zfill(length) for char, number, length in numbered(tree)}


def compress(text, hcode):
    number = 1  # the leading 1 keeps the zeros after it
    for char in text:
        number = number << len(hcode[char]) | int(hcode[char], 2)
    return bin(number)[3:]


def decompress(bits, tree):
    if isinstance(tree, str):
        return tree * len(bits)
    table = {1 << length | number: char for char, number, length in numbered(tree)}
    chars, number = [], 1
    for bit in bits:
        number = 2 * number + int(bit)
        if number in table:
            chars.append(table[number])
            number = 1
    return "".join(chars)
