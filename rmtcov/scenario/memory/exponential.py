"""Memory that fades exponentially: the AR(1) series of the paper's models 3 and 4."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from .base import Memory, StateSpace


@dataclass(frozen=True)
class Exponential(Memory):
    """ρ(k) = b^|k|, with b the `coefficient`. It is white noise at b = 0."""

    coefficient: float

    @property
    def poles(self) -> Array:
        return np.array([self.coefficient], complex)

    @property
    def residues(self) -> Array:
        return np.ones(1, complex)

    def state_space(self) -> StateSpace:
        b = np.full((1, 1), self.coefficient, float)
        return StateSpace(b, 1 - b**2, np.eye(1))


WHITE = Exponential(0.0)
