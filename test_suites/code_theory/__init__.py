"""Prefix codes, decodability and code lengths."""
