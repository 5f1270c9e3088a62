"""Load what an author writes: an assignment's settings, checks and cases."""
