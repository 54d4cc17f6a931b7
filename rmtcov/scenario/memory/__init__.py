"""How a series remembers its past. Each kind is one file, which theory and simulation both read."""

from .base import Memory, StateSpace
from .exponential import Exponential, memory_of

__all__ = ["Exponential", "Memory", "StateSpace", "memory_of"]
