"""A covariance matrix with less noise than the sample's."""

from ..methods import METHODS
from .cleaner import FEWEST_STEPS, clean
from .result import Cleaned

__all__ = ["FEWEST_STEPS", "METHODS", "Cleaned", "clean"]
