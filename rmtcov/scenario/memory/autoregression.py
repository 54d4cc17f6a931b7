"""Any autoregression, x_a = Σ_j a_j x_(a−j) + noise."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Array, Floats
from ...lazy import lazy
from .base import Memory, StateSpace
from .exponential import Exponential

# Residues grow without bound as two poles meet, and their sum then cancels. Up to this size it
# keeps ten digits. Closer poles are parted, by the least nudge of the last coefficient that does.
_LARGEST_RESIDUE = 1e6
_NUDGES = (0.0, *10.0 ** np.arange(-15, -5))


@dataclass(frozen=True)
class Autoregression(Memory):
    """The process with these partial autocorrelations. Any that lie in (−1, 1) are stationary."""

    partials: tuple[float, ...]

    @lazy
    def _levinson(self) -> tuple[Floats, Floats]:
        """The coefficients a_1 … a_p and the autocorrelations ρ_0 … ρ_p, by Durbin's recursion."""
        a, rho, unexplained = np.zeros(0), np.ones(1), 1.0
        for partial in self.partials:
            rho = np.append(rho, a @ rho[:0:-1] + partial * unexplained)
            a = np.append(a - partial * a[::-1], partial)
            unexplained *= 1 - partial**2
        return a, rho

    @property
    def coefficients(self) -> Floats:
        """a_1 … a_p."""
        return self._levinson[0]

    @property
    def innovation(self) -> float:
        """The variance of the noise, Π (1 − partial²)."""
        return float(np.prod(1 - np.square(self.partials)))

    @lazy
    def _partial_fractions(self) -> tuple[Array, Array]:
        """The roots b of z^p − Σ a_j z^(p−j), and w ∝ b^(p−1)/(Π′ (b − b′) Π (1 − b b′))."""
        order = len(self.partials)
        for nudge in _NUDGES:
            polynomial = np.append(1, -self.coefficients)
            polynomial[-1] *= 1 - nudge
            b = np.roots(polynomial).astype(complex)
            products = (b[:, None] - b + np.eye(order)) * (1 - b[:, None] * b)
            with np.errstate(all="ignore"):
                w = self.innovation * b ** (order - 1) / products.prod(axis=1)
            if np.abs(w).max() < _LARGEST_RESIDUE:
                break
        return b, w / w.sum().real

    @property
    def poles(self) -> Array:
        return self._partial_fractions[0]

    @property
    def residues(self) -> Array:
        return self._partial_fractions[1]

    def power(self, p: ArrayLike) -> Floats:
        """Â(p) = innovation/|1 − Σ a_j exp(−2πijp)|², which does not cancel where it is small."""
        polynomial = np.append(-self.coefficients[::-1], 1)
        phase = np.exp(2j * np.pi * np.asarray(p))
        return self.innovation / abs(np.polyval(polynomial, phase)) ** 2

    def state_space(self) -> StateSpace:
        """The state is the last p values."""
        (a, rho), lags = self._levinson, np.arange(len(self.partials))
        transition = np.vstack([a, np.eye(len(a) - 1, len(a))])
        noise = np.diag(self.innovation * (lags == 0))
        return StateSpace(transition, noise, rho[abs(lags[:, None] - lags)])


_shared = lru_cache(maxsize=256)(Autoregression)  # so that the poles are found once


def autoregression(partials: ArrayLike) -> Memory:
    """The simplest kind with these partial autocorrelations; those under 1e-15 count as 0."""
    kept = np.trim_zeros(np.asarray(partials, float).round(15), "b").tolist()
    return _shared(tuple(kept)) if len(kept) > 1 else Exponential(sum(kept, 0.0))
