"""The eigenvalues that an estimator would have with endless data."""

import math
from typing import assert_never

import numpy as np
from scipy.linalg import solve_discrete_lyapunov

from ...arrays import Array
from ...scenario import (
    Distribution,
    Gaussian,
    Lagged,
    Levy,
    Market,
    PowerLaw,
    Profile,
    Scenario,
    Sectors,
    Shifted,
    Student,
)

MOST_SECTORS = 20  # more read as a continuum, which is not marked


def _mean_square(distribution: Distribution) -> float:
    """The variance of a return whose σ² is 1."""
    match distribution:
        case Gaussian():
            return 1.0
        case Student(mu=mu, theta=theta):
            return theta * theta / (mu - 2) if mu > 2 else math.inf
        case Levy(alpha=alpha, gamma=gamma):
            return gamma if alpha == 2 else math.inf
        case unknown:
            assert_never(unknown)


def market_transition(market: Market, n: int) -> Array:
    """The market and the mean of the other assets are a VAR(1) with this matrix and unit noise."""
    return np.array([[market.alpha, 0], [market.beta * math.sqrt(n - 1), market.gamma]])


def true_values(scenario: Scenario) -> Array:
    """σ² ρ(t) of each sector and factor, and the market's pair; none at infinite variance."""
    assets, estimator = scenario.assets, scenario.estimator
    lag = estimator.lag if isinstance(estimator, Shifted) else 0
    values = [each.variance * each.memory.autocorrelation(lag) for each in assets.planted]
    match assets:
        case Sectors() | Profile():
            if len(sectors := assets.sectors) <= MOST_SECTORS:
                values += [each.variance * each.memory.autocorrelation(lag) for each in sectors]
        case Market():
            step = market_transition(assets, scenario.n)
            pair = np.linalg.matrix_power(step, lag) @ solve_discrete_lyapunov(step, np.eye(2))
            pair = pair if isinstance(estimator, Lagged) else (pair + pair.T) / 2
            values += [assets.gamma**lag / (1 - assets.gamma**2), *np.linalg.eigvals(pair)]
        case PowerLaw():
            pass
        case unknown:
            assert_never(unknown)
    scale = _mean_square(scenario.distribution)
    if isinstance(estimator, Shifted) and estimator.finite_lag and estimator.wrap:
        scale *= 1 - lag / scenario.steps  # the pairs that wrap around are far apart
    return scale * np.unique(values) if math.isfinite(scale) else np.empty(0)
