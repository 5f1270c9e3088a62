"""Find and load the checks that are written as pytest tests.

`collect` and `session` import pytest, which is slow. Import them only when there are tests.
"""
