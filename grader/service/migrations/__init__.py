"""Upgrades of the database schema.

To add a migration, change tables.py and write the next file in versions/.
tests/service/test_storage.py lists any difference that remains between the two.
"""
