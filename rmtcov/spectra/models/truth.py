"""The eigenvalues that an estimator would have with endless data."""

import math
from typing import assert_never

import numpy as np

from ...arrays import Array
from ...scenario import (
    Distribution,
    Factor,
    Gaussian,
    Levy,
    Market,
    PowerLaw,
    Profile,
    Scenario,
    Sectors,
    Shifted,
    Student,
    is_lagged,
)
from ..geometry.curves import ROUNDING

DIGITS = 12  # to which equal values agree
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


def market_covariance(step: Array) -> Array:
    """The solution of C = B C Bᵀ + 1 for a triangular B."""
    (a, _), (b, c) = step
    market = 1 / (1 - a * a)
    cross = a * b * market / (1 - a * c)
    return np.array(
        [[market, cross], [cross, (1 + b * b * market + 2 * b * c * cross) / (1 - c * c)]]
    )


def _lags(scenario: Scenario) -> tuple[Array, Array]:
    """The lags that the estimator averages, and their shares: t of the T pairs wrap around."""
    estimator = scenario.estimator
    if not isinstance(estimator, Shifted):
        return np.zeros(1, int), np.ones(1)
    if estimator.finite_lag and estimator.wrap:
        lags = np.array([estimator.lag, estimator.lag - scenario.steps])
        return lags, np.abs(lags[::-1]) / scenario.steps
    return np.array([estimator.lag]), np.ones(1)


def true_value(scenario: Scenario, series: Factor) -> complex:
    """σ² ρ(t), turned by a wave's phase. Dividing by c(0) removes the σ²."""
    lags, shares = _lags(scenario)
    turns = np.exp(2j * np.pi * series.frequency * lags.astype(float))
    turned = series.memory.autocorrelation(lags) * turns
    return complex(turned @ shares * (1 if scenario.whitened else series.variance))


def _of_market(scenario: Scenario, market: Market) -> Array:
    """The two eigenvalues of the market and the mean of the other assets."""
    (lags, shares), step = _lags(scenario), market_transition(market, scenario.n)
    now = market_covariance(step)
    pair = shares[0] * np.linalg.matrix_power(step, lags[0]) @ now
    pair += shares[1:].sum() * now @ np.linalg.matrix_power(step.T, abs(lags[-1]))
    pair = pair if is_lagged(scenario) else (pair + pair.T) / 2
    return np.linalg.eigvals(np.linalg.solve(now, pair) if scenario.whitened else pair)


def _bulk(scenario: Scenario) -> list[Factor]:
    """One series of each kind in the bulk; none if their variances are a continuum."""
    match assets := scenario.assets:
        case _ if scenario.whitened:
            return [Factor(1.0, memory) for memory in set(assets.memories)]
        case Sectors() | Profile():
            sectors = assets.sectors if len(assets.sectors) <= MOST_SECTORS else ()
            return [Factor(each.variance, each.memory) for each in sectors]
        case Market():
            return [Factor(1 / (1 - assets.gamma**2), assets.memories[0])]
        case PowerLaw():
            return []
        case unknown:
            assert_never(unknown)


def true_values(scenario: Scenario) -> Array:
    """Those of each sector and factor, and the market's pair; none at infinite variance.

    They are real unless a wave, or the market, has a complex pair.
    """
    assets = scenario.assets
    values = np.array([true_value(scenario, each) for each in (*assets.planted, *_bulk(scenario))])
    if isinstance(assets, Market):
        values = np.append(values, _of_market(scenario, assets))
    turned = is_lagged(scenario) & (np.abs(values.imag) > ROUNDING * np.abs(values))
    values = np.where(turned, values, values.real) if turned.any() else values.real
    if scenario.whitened:  # they are at most 1, and the market's γ^t is also the bulk's
        return np.unique(values.round(DIGITS))
    scale = _mean_square(scenario.distribution)
    return scale * np.unique(values) if math.isfinite(scale) else np.empty(0)


def decay_time(modulus: float, lag: int) -> float:
    """The τ in steps of an eigenvalue of c(t) c(0)⁻¹, whose modulus is exp(−t/τ)."""
    if not 0 < modulus < 1:
        return math.inf if modulus else 0.0
    return -lag / math.log(modulus)


def true_decay(scenario: Scenario) -> float:
    """The longest decay time that endless data would show in the bulk of a whitened spectrum."""
    modulus = max(abs(true_value(scenario, each)) for each in _bulk(scenario))
    return decay_time(modulus, _lags(scenario)[0].item(0))
