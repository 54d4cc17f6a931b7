"""The numbers to which models are fitted. None of them changes when the series are rotated.

For several shifts s, the equal-time spectrum gives log det(1 + c(0)/s), and the lagged matrices
give tr c(t) (s + c(0))⁻¹, which at large s is the sum of the lagged eigenvalues over s. The last
measure is the spread of the volatility.

Time is taken in the cosine basis, ω_j = πj/T with j = 1 … T − 1. There AR(1) noise is all but
uncorrelated, the mean is the missing j = 0, and a lag t is the factor cos tω.
"""

from dataclasses import dataclass

import numpy as np
from scipy.fft import dct

from ....arrays import Floats
from ...numerics.components import Components
from ...numerics.tails import Spread

SHIFTS = 8
# The lag and the number of the shift in each lagged measure.
LAGS = np.array([1, 1, 1, 2, 2, 4, 4])
LAG_SHIFTS = np.array([1, 4, 7, 1, 7, 1, 7])
LAGGED = slice(SHIFTS, SHIFTS + len(LAGS))


@dataclass(frozen=True)
class Measures:
    """`values` holds the equal-time measures, the lagged ones and the spread, in that order.

    `errors` are their rough standard errors under any model. `shuffled` is the mean and the
    covariance of the lagged ones if the order of the steps means nothing, whatever the tails.
    """

    n: int
    steps: int
    shifts: Floats
    values: Floats
    errors: Floats
    shuffled: tuple[Floats, Floats]


def measure(components: Components, spread: Spread) -> Measures:
    steps, variances = len(components.scores), components.variances
    shifts = np.geomspace(np.quantile(variances, 0.1) / 2, 2 * variances[0], SHIFTS)
    resolvents = 1 / (shifts[:, None] + variances)
    lag_resolvents = resolvents[LAG_SHIFTS]
    power = dct(components.scores, axis=0, norm="ortho")[1:] ** 2 / steps
    cosines = np.cos(np.outer(LAGS, np.pi * np.arange(1, steps) / steps))
    values = [
        np.log1p(variances / shifts[:, None]).sum(axis=1),
        np.sum(cosines @ power * lag_resolvents, axis=1),
        [spread.value],
    ]
    errors = np.sqrt(2 / steps) * np.linalg.norm(variances * resolvents, axis=1)
    return Measures(
        len(components.directions),
        steps,
        shifts,
        np.concatenate(values),
        np.concatenate([errors, errors[LAG_SHIFTS], [spread.error]]),
        _shuffled(components, lag_resolvents, cosines.mean(axis=1)),
    )


def _shuffled(
    components: Components, resolvents: Floats, mean_cosines: Floats
) -> tuple[Floats, Floats]:
    """A lagged measure is a sum of T entries off the diagonal of H = X (s + c(0))⁻¹ Xᵀ/T."""
    steps = len(components.scores)
    eigenvalues = components.variances * resolvents
    diagonals = resolvents @ components.scores.T**2 / steps
    off_diagonal = eigenvalues @ eigenvalues.T - diagonals @ diagonals.T
    same_lag = LAGS[:, None] == LAGS
    return mean_cosines * eigenvalues.sum(axis=1), same_lag * off_diagonal / steps
