"""What a kind of memory must tell the theory and the sampler."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Array, Floats


class StateSpace(NamedTuple):
    """The series is the first entry of a state that follows s′ = transition · s + noise."""

    transition: Floats
    noise: Floats  # the covariance of the noise
    start: Floats  # the covariance of the first state


def ar1_power(coefficient: ArrayLike, p: ArrayLike) -> Array:
    """Â(p) = (1 − b²)/(1 + b² − 2b cos 2πp), the formula that defines the paper's model 3.

    The denominator is written so that it does not cancel as b → 1 and p → 0.
    """
    b = np.asarray(coefficient)
    return (1 - b) * (1 + b) / ((1 - b) ** 2 + 4 * b * np.sin(np.pi * np.asarray(p)) ** 2)


class Memory(ABC):
    """A real stationary process of unit variance, whose autocorrelation is ρ(k) = Σ w b^|k|.

    The theory reads the poles b and the residues w. The sampler reads `state_space`, so each checks
    the other. A kind is a frozen dataclass, and equal memories compare equal.
    """

    @property
    @abstractmethod
    def poles(self) -> Array:
        """The b, inside the unit circle. Both members of a conjugate pair are listed."""

    @property
    @abstractmethod
    def residues(self) -> Array:
        """The w, which add up to 1."""

    @abstractmethod
    def state_space(self) -> StateSpace:
        """The recursion that samples the process, started in its stationary state."""

    @property
    def is_white(self) -> bool:
        """Whether the steps are uncorrelated."""
        return not self.poles.any()

    @property
    def time(self) -> float:
        """The steps in which the slowest part of the autocorrelation falls by a factor e."""
        return 0.0 if self.is_white else float(-1 / np.log(np.abs(self.poles).max()))

    def autocorrelation(self, lag: ArrayLike) -> Floats:
        """ρ(k) at whole lags k."""
        return (self.poles ** np.abs(lag)[..., None] @ self.residues).real

    def power(self, p: ArrayLike) -> Floats:
        """The power spectrum Â(p) = Σ_k ρ(k) exp(−2πikp), of mean 1, at frequencies p."""
        return (ar1_power(self.poles, np.asarray(p)[..., None]) @ self.residues).real
