"""Huffman coding with a tree class and two queues."""
