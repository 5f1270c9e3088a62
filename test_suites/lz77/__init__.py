"""LZ77 compression."""
