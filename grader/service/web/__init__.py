"""The HTTP layer: a JSON API for tokens, and pages for browsers."""
