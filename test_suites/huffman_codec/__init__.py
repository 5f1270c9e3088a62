"""A Huffman encoder and decoder, with data structures that the student chooses."""
