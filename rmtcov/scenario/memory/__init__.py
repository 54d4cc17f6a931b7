"""How a series remembers its past. Each kind is one file, which theory and simulation both read."""

from .autoregression import Autoregression, autoregression
from .base import Memory, StateSpace
from .cycle import Cycle, memory_of
from .exponential import Exponential

__all__ = [
    "Autoregression",
    "Cycle",
    "Exponential",
    "Memory",
    "StateSpace",
    "autoregression",
    "memory_of",
]
