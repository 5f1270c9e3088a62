"""Code for other people's machines: kits, exports, pytest items and the service's client."""
