"""A volatility that all series share and that changes every step: x_a = √w_a · Gaussian."""

from dataclasses import dataclass

import numpy as np
from scipy.special import polygamma

from ...arrays import Floats
from .autoregression import one_step
from .components import FLOOR, principal_components

# Few series with many steps for each, so that C is well known; and no more steps than are needed.
_MOST_SERIES, _STEPS_A_SERIES, _MOST_STEPS = 40, 10, 50_000
_TYLER_ROUNDS = 5  # of his fixed point; the lengths need only a rough C
_FAT = 0.05  # the spread of Student returns with μ = 40


@dataclass(frozen=True)
class Spread:
    """The variance of log w, with the standard error of measuring it on these very steps.

    It is 0 for Gaussian returns, and the trigamma function of μ/2 for Student returns.
    """

    value: float
    error: float

    @property
    def fat(self) -> bool:
        """Whether the tails are beyond doubt, and fatter than Student's with μ = 40."""
        return self.value > max(_FAT, 3 * self.error)


def volatility_spread(standard: Floats) -> Spread:
    """From the lengths q_a = x_aᵀ C⁻¹ x_a = w_a χ²_n of a few series, so that C is well known.

    C is Tyler's estimator, which does not depend on w. Then Var log q = Var log w + ψ′(n/2).
    """
    steps, n = standard.shape
    count = min(n, _MOST_SERIES, max(2, steps // _STEPS_A_SERIES))
    chosen = np.linspace(0, n - 1, count).astype(int)
    rows = standard[:: -(-steps // _MOST_STEPS), chosen]
    lengths = np.sum(rows**2, axis=1)
    for _ in range(_TYLER_ROUNDS):
        lengths = np.maximum(lengths, 1e-6 * np.median(lengths) + 1e-30)
        modes = principal_components(rows / np.sqrt(lengths)[:, None])
        real = modes.variances > FLOOR * modes.variances[0]  # exact relations leave only rounding
        lengths = lengths * np.sum(modes.scores[:, real] ** 2 / modes.variances[real], axis=1)
    half = int(real.sum()) / 2
    gaussian = float(polygamma(1, half))
    bias = gaussian * 2 * half / len(rows)  # roughly, because C is only estimated
    value = max(0.0, float(np.log(lengths + 1e-6 * half).var()) - gaussian - bias)
    square = np.mean(one_step(rows) ** 2)
    independent = len(rows) * (1 - square) / (1 + square)
    noise = (polygamma(3, half) + 2 * gaussian**2 + 4 * gaussian * value) / independent
    return Spread(value, float(np.sqrt(noise + bias**2)))
