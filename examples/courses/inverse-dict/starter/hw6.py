"""Homework 6. See handout.md."""


def char_count(text):
    raise NotImplementedError


def build_huffman_tree(counts):
    raise NotImplementedError


def build_codebook(tree):
    raise NotImplementedError


def compress(text, codebook):
    raise NotImplementedError


def decompress(bits, inverse):
    raise NotImplementedError
