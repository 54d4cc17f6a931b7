"""A covariance matrix with less noise than the sample's."""

from .cleaner import FEWEST_STEPS, clean
from .result import METHODS, Cleaned

__all__ = ["FEWEST_STEPS", "METHODS", "Cleaned", "clean"]
