"""Gaussian models given by matrices, which `theory` and `simulate` take in place of a scenario."""

# ruff: noqa: F401
from .base import GeneralModel, not_a_model
from .factorised import Factorised
from .stationary import Stationary
from .tensor import Tensor
