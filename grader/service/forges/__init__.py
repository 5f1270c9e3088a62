"""Pushes to GitHub and GitLab.

The operator names each forge, and staff register projects on it. A payload gives only a commit's
id, so nothing that it says can make the service contact any other address.
"""
