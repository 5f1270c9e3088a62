"""Build a kit: the hand-out, the starter, the public checks and a CI job that students get."""
