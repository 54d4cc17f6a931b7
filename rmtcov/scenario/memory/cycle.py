"""Memory that oscillates as it fades, as seasons and brain rhythms do."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from .base import Memory, StateSpace
from .exponential import WHITE, Exponential

# Below this τ the coefficient exp(−1/τ) is under 4e-15, and is lost in rounding.
SHORTEST_TAU = 0.03


@dataclass(frozen=True)
class Cycle(Memory):
    """ρ(k) = exp(−|k|/τ) cos(2πk/period): the real part of a complex AR(1) series."""

    tau: float
    period: float

    @property
    def poles(self) -> Array:
        return np.exp(-1 / self.tau + np.array([2j, -2j]) * np.pi / self.period)

    @property
    def residues(self) -> Array:
        return np.full(2, 0.5, complex)

    def state_space(self) -> StateSpace:
        angle = 2 * np.pi / self.period
        turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
        fresh = -np.expm1(-2 / self.tau)
        return StateSpace(np.exp(-1 / self.tau) * turn, fresh * np.eye(2), np.eye(2))


def memory_of(tau: float, period: float = 0) -> Memory:
    """The simplest kind with this `tau` and `period`, where 0 turns either off."""
    if tau <= SHORTEST_TAU:
        return WHITE
    if period > 2:
        return Cycle(tau, period)
    return Exponential(float(np.exp(-1 / tau)) * (-1 if period == 2 else 1))
