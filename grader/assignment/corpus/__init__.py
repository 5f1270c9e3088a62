"""The cases that every student gets: made once for an assignment and a seed, then stored."""
