"""Huffman coding. The key is a dict from each word to its character."""

from collections import Counter


def make_code(counts):
    forest = [(count, {char: ""}) for char, count in counts.items()]
    while len(forest) > 1:
        forest.sort(key=lambda entry: entry[0])
        (left_weight, left), (right_weight, right), *others = forest
        merged = {char: "0" + word for char, word in left.items()}
        merged |= {char: "1" + word for char, word in right.items()}
        forest = [(left_weight + right_weight, merged), *others]
    return {char: word or "0" for _, code in forest for char, word in code.items()}


def encode(text):
    code = make_code(Counter(text))
    return "".join(code[char] for char in text), {word: char for char, word in code.items()}


def decode(bits, key):
    text = word = ""
    for bit in bits:
        word += bit
        if word in key:
            text += key[word]
            word = ""
    return text
