"""The corpus: the cases that every submission is graded on, and the cache that stores them."""
