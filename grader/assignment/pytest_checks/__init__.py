"""Find and load checks that are written as pytest tests.

Only `model` can be imported without importing pytest, which is slow.
"""
