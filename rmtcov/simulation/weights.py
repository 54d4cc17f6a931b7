"""The weights of the time steps: EWMA, and the volatility of Student returns."""

from typing import assert_never

import numpy as np

from ..arrays import Floats
from ..scenario import Gaussian, Levy, Scenario, StudentCommon, StudentPerStep


def ewma_weights(ewma: float, steps: int) -> Floats:
    """w_a, with w_a² proportional to exp(ϑ a/T) and of mean 1."""
    squares = np.exp(ewma * np.arange(1 - steps, 1) / steps)
    return np.sqrt(squares / squares.mean())


def volatility(scenario: Scenario, rng: np.random.Generator) -> Floats | None:
    """σ = θ/√χ² as a column with one row, or one for each step; None if it is constant."""
    match law := scenario.distribution:
        case Gaussian() | Levy():
            return None
        case StudentCommon():
            chi_squared = rng.chisquare(law.mu, (1, 1))
        case StudentPerStep():
            chi_squared = rng.chisquare(law.mu, (scenario.steps, 1))
        case unknown:
            assert_never(unknown)
    return law.theta / np.sqrt(chi_squared)
