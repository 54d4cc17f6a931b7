"""Gaussian models given by matrices, which `theory` and `simulate` take in place of a scenario."""

from .base import General
from .factorised import Factorised
from .stationary import Stationary
from .tensor import Tensor

__all__ = ["Factorised", "General", "Stationary", "Tensor"]
