"""What kits and exports share: copies of the checks, a search for leaks, and the wheel."""
