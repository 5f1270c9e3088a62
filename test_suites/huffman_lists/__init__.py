"""Huffman trees as nested lists."""
