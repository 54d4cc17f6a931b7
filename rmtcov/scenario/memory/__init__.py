"""How a series remembers its past. Each kind is one file, which theory and simulation both read."""

# ruff: noqa: F401
from .autoregression import Autoregression, autoregression
from .base import Memory, StateSpace
from .cycle import Cycle, memory_of
from .exponential import WHITE, Exponential
