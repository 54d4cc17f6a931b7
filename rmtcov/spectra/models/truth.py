"""The eigenvalues that an estimator would have with endless data."""

import math
from typing import assert_never

import numpy as np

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


def _market_covariance(step: Array) -> Array:
    """The solution of C = B C Bᵀ + 1 for a triangular B."""
    (a, _), (b, c) = step
    market = 1 / (1 - a * a)
    cross = a * b * market / (1 - a * c)
    return np.array(
        [[market, cross], [cross, (1 + b * b * market + 2 * b * c * cross) / (1 - c * c)]]
    )


def true_values(scenario: Scenario) -> Array:
    """σ² ρ(t) of each sector and factor, and the market's pair; none at infinite variance."""
    assets, estimator = scenario.assets, scenario.estimator
    lags, shares = np.array([estimator.lag if isinstance(estimator, Shifted) else 0]), np.ones(1)
    if isinstance(estimator, Shifted) and estimator.finite_lag and estimator.wrap:
        lags = np.array([estimator.lag, scenario.steps - estimator.lag])  # t of the pairs wrap
        shares = lags[::-1] / scenario.steps
    parts = [(each.variance, each.memory) for each in assets.planted]
    values: list[Array] = []
    match assets:
        case Sectors() | Profile():
            if len(sectors := assets.sectors) <= MOST_SECTORS:
                parts += [(each.variance, each.memory) for each in sectors]
        case Market():
            step = market_transition(assets, scenario.n)
            now = _market_covariance(step)
            pair = shares[0] * np.linalg.matrix_power(step, lags[0]) @ now
            pair += shares[1:].sum() * now @ np.linalg.matrix_power(step.T, lags[-1])
            symmetric = not isinstance(estimator, Lagged)
            values += list(np.linalg.eigvals((pair + pair.T) / 2 if symmetric else pair))
            parts.append((1 / (1 - assets.gamma**2), assets.memories[0]))
        case PowerLaw():
            pass
        case unknown:
            assert_never(unknown)
    values += [variance * (memory.autocorrelation(lags) @ shares) for variance, memory in parts]
    scale = _mean_square(scenario.distribution)
    return scale * np.unique(values) if math.isfinite(scale) else np.empty(0)
