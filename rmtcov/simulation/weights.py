"""The weights of the time steps: EWMA, and the volatility of Student returns."""

import math
from functools import lru_cache
from typing import assert_never

import numpy as np
from scipy.special import gammainccinv

from ..arrays import Floats
from ..scenario import Gaussian, Levy, Scenario, StudentCommon, StudentPerStep, StudentSlow


def ewma_weights(ewma: float, steps: int) -> Floats:
    """w_a, with w_a² proportional to exp(ϑ a/T) and of mean 1."""
    squares = np.exp(ewma * np.arange(1 - steps, 1) / steps)
    return np.sqrt(squares / squares.mean())


@lru_cache(maxsize=8)
def slow_chi_squared(mu: float, steps: int, ewma: float) -> Floats:
    """The T quantiles of χ², in an order in which the volatility rises to a peak and falls again.

    With EWMA there are several such waves, and ever more as T grows. Old and new steps then meet
    the same volatilities, as the theory assumes, and each wave is still long.
    """
    quantiles = 2 * gammainccinv(mu / 2, (np.arange(steps) + 0.5) / steps)
    waves = max(1, math.ceil(min(ewma * steps**0.25 / 8, math.sqrt(steps) / 4)))
    dealt = [quantiles[wave::waves] for wave in range(waves)]
    return np.concatenate([part for wave in dealt for part in (wave[::2], wave[1::2][::-1])])


def volatility(scenario: Scenario, rng: np.random.Generator) -> Floats | None:
    """σ = θ/√χ² as a column with one row, or one for each step; None if it is constant."""
    chi_squared: Floats
    match law := scenario.distribution:
        case Gaussian() | Levy():
            return None
        case StudentCommon():
            chi_squared = rng.chisquare(law.mu, (1, 1))
        case StudentPerStep():
            chi_squared = rng.chisquare(law.mu, (scenario.steps, 1))
        case StudentSlow():
            wave = slow_chi_squared(law.mu, scenario.steps, scenario.decay)
            chi_squared = np.roll(wave, int(rng.random() * len(wave)))[:, None]
        case unknown:
            assert_never(unknown)
    return law.theta / np.sqrt(chi_squared)
