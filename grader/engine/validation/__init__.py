"""Test an assignment's checks on known answers and on mutants of its model answer."""
