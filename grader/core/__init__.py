"""The records, errors and helpers that all the other packages share."""
