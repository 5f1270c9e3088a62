"""Exports: autograders for course sites, and a safety check for the GitHub action."""
