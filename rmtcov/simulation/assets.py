"""Turn white noise into the scenario's series, in place and stationary from the first step."""

import math
from functools import lru_cache

import numpy as np

from ..arrays import Array, Floats
from ..jit import compiled
from ..scenario import Market, PowerLaw, Sectors


@compiled
def _recur(rows: Floats, keep: Floats, gain: Floats) -> None:
    """x_a ← keep x_(a−1) + gain x_a for every row but the first."""
    for a in range(1, rows.shape[0]):
        for i in range(rows.shape[1]):
            rows[a, i] = keep[i] * rows[a - 1, i] + gain[i] * rows[a, i]


def _autoregress(series: Array, keep: Floats, gain: Floats) -> None:
    """Real and imaginary parts follow the same real recursion, so one kernel serves both."""
    parts = 2 if np.iscomplexobj(series) else 1
    _recur(series.view(float), np.repeat(keep, parts), np.repeat(gain, parts))


def sector_sizes(shares: tuple[float, ...], n: int) -> Array:
    """Whole sizes that add up to n, by largest remainder; the earlier sector wins a tie."""
    exact = n * np.array(shares) / sum(shares)
    sizes = np.floor(exact).astype(int)
    sizes[np.argsort(sizes - exact, kind="stable")[: n - sizes.sum()]] += 1
    return sizes


@lru_cache(maxsize=8)
def population(assets: Sectors | PowerLaw, n: int) -> tuple[Floats, Floats]:
    """Each series' standard deviation and its one-step autocorrelation exp(−1/τ).

    Power-law variances are the quantiles at (i + ½)/N, the same in every sample: random ones would
    add an error of order 1/√N to the distribution function, where these add 1/N.
    """
    if isinstance(assets, PowerLaw):
        excess = np.expm1(-np.log((np.arange(n, 0, -1) - 0.5) / n) / assets.mu)
        variances = assets.lambda_min + (assets.mu - 1) * (1 - assets.lambda_min) * excess
        taus = np.full(n, assets.tau)
    else:
        sizes = sector_sizes(assets.shares, n)
        variances, taus = np.repeat(assets.variances, sizes), np.repeat(assets.taus, sizes)
    with np.errstate(divide="ignore", over="ignore"):
        return np.sqrt(variances), np.exp(-1 / taus)


def _follow_market(series: Array, market: Market) -> None:
    """Series 0 is m′ = α m + e, and the others are x′ = β m + γ x + e.

    Each x is its own AR(1) plus the common u′ = β m + γ u. In the stationary state Var m =
    1/(1 − α²), Cov(m, u) = αβ Var m/(1 − αγ), and Var(u | m) = β²/((1 − γ²)(1 − αγ)²).
    """
    alpha, beta, gamma = market.alpha, market.beta, market.gamma
    n = series.shape[1]
    leader = series[:, :1].copy()
    leader[0] /= math.sqrt(1 - alpha**2)
    _autoregress(leader, np.array([alpha]), np.ones(1))
    if n > 1:
        first, pull = series[0, 1:], beta / (1 - alpha * gamma)
        first += (math.hypot(1, pull * math.sqrt(n - 1)) - 1) * first.mean()
        first /= math.sqrt(1 - gamma**2)
        first += alpha * pull * leader[0]
        series[1:] += beta * leader[:-1]
        _autoregress(series, np.full(n, gamma), np.ones(n))
    series[:, :1] = leader


def correlate(series: Array, assets: Sectors | PowerLaw | Market) -> None:
    """Give T × N white noise the assets' covariance between series and between times."""
    if isinstance(assets, Market):
        _follow_market(series, assets)
        return
    deviations, keep = population(assets, series.shape[1])
    if keep.any():
        series[0] *= deviations
        _autoregress(series, keep, deviations * np.sqrt(1 - keep**2))
    elif (deviations != 1).any():
        series *= deviations


def longest_memory(assets: Sectors | PowerLaw | Market) -> float:
    """The largest autocorrelation time, in steps."""
    if isinstance(assets, Market):
        keep = max(abs(assets.alpha), abs(assets.gamma))
        return 1 - 1 / math.log(keep) if keep else 1
    return float(np.max(assets.tau))
