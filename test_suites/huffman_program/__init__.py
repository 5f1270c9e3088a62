"""A Huffman file compressor."""
