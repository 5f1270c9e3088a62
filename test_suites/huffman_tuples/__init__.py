"""Huffman coding in five functions, with trees as nested pairs."""
