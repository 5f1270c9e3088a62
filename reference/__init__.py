"""The algorithms that the built-in assignments are about, written to be read.

The checks get their expected values from this package. It imports only the standard library.
"""
