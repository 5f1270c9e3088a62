"""Write a Report as text, HTML or a CI format."""
