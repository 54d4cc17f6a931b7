"""Gaussian models given by matrices, which `theory` and `simulate` take in place of a scenario."""

from .base import GeneralModel, not_a_model
from .factorised import Factorised
from .stationary import Stationary
from .tensor import Tensor

__all__ = ["Factorised", "GeneralModel", "Stationary", "Tensor", "not_a_model"]
