"""A Huffman encoder and decoder of your own design."""
