"""Run checks that are written as pytest tests."""
