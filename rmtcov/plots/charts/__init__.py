"""The charts of a model's spectrum. Any `Chart` with a `kind` in a module here is found by it."""

from .choice import kinds, of_law, of_run, whole_spectrum

__all__ = ["kinds", "of_law", "of_run", "whole_spectrum"]
