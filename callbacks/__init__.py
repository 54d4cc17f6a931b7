"""Wiring: validate a request, make a cached call, hand the result to a layout."""
