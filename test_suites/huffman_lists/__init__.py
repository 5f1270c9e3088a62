"""Huffman coding in three functions, with trees as nested lists."""
