"""The records, errors and helpers that every other package shares."""
