"""LZW compression."""
