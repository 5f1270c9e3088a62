"""Shows each check as a pytest item."""
