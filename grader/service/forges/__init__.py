"""Grade pushes to a forge, which is a site that hosts git repositories: GitHub or GitLab.

The operator sets each forge's address, and staff register the projects on it. The service takes
only commit ids and branch names from a webhook, so a webhook cannot make it contact another host.
"""
