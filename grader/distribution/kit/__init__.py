"""Kits: the hand-out, the starter files, the public checks and the CI jobs that students get."""
