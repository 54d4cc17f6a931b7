"""Turn white noise into the scenario's series, in place and stationary from the first step."""

import math
from functools import lru_cache
from itertools import groupby
from typing import assert_never

import numpy as np

from ..arrays import Array, Floats
from ..scenario import Assets, Market, Memory, PowerLaw, Profile, Sectors
from ..scenario.memory import StateSpace
from .memory import remember


def sector_sizes(shares: tuple[float, ...], n: int) -> Array:
    """Whole sizes that add up to n, by largest remainder; the earlier sector wins a tie."""
    exact = n * np.array(shares) / sum(shares)
    sizes = np.floor(exact).astype(int)
    sizes[np.argsort(sizes - exact, kind="stable")[: n - sizes.sum()]] += 1
    return sizes


@lru_cache(maxsize=8)
def population(
    assets: Sectors | PowerLaw | Profile, n: int
) -> tuple[Floats, list[tuple[Memory, int]]]:
    """Each series' variance, and the runs of series that share a memory, with their lengths.

    Factors come last. Power-law variances are the quantiles at (i + ½)/N, the same in every sample:
    random ones would add an error of order 1/√N to the distribution function, where these add 1/N.
    A profile of M modes gives series i the mode at that quantile too, so N = M has each mode once.
    """
    variances: Floats
    n -= len(assets.planted)
    match assets:
        case PowerLaw(mu=mu, lambda_min=floor):
            excess = np.expm1(-np.log((np.arange(n, 0, -1) - 0.5) / n) / mu)
            variances, sizes = floor + (mu - 1) * (1 - floor) * excess, np.array([n])
        case Sectors():
            sizes = sector_sizes(assets.shares, n)
            variances = np.repeat(assets.variances, sizes)
        case Profile(by_rank=by_rank):
            modes = (2 * np.arange(n) + 1) * len(by_rank) // (2 * n)
            variances, sizes = by_rank[modes], np.bincount(modes, minlength=len(by_rank))
        case unknown:
            assert_never(unknown)
    counted = [*zip(assets.memories, sizes, strict=True), *((f.memory, 1) for f in assets.planted)]
    runs = groupby(counted, lambda pair: pair[0])
    variances = np.append(variances, [factor.variance for factor in assets.planted])
    return variances, [(memory, sum(size for _, size in run)) for memory, run in runs]


def _recur(series: Array, coefficient: float) -> None:
    """x_a ← coefficient · x_(a−1) + x_a for every row but the first."""
    unit = np.eye(1)
    remember(series, 0, np.ones(series.shape[1]), StateSpace(coefficient * unit, unit, unit))


def _follow_market(series: Array, market: Market) -> None:
    """Series 0 is m′ = α m + e, and the others are x′ = β m + γ x + e.

    Each x is its own AR(1) plus the common u′ = β m + γ u. In the stationary state Var m =
    1/(1 − α²), Cov(m, u) = αβ Var m/(1 − αγ), and Var(u | m) = β²/((1 − γ²)(1 − αγ)²).
    """
    alpha, beta, gamma = market.alpha, market.beta, market.gamma
    n = series.shape[1]
    leader = series[:, :1].copy()
    leader[0] /= math.sqrt(1 - alpha**2)
    _recur(leader, alpha)
    if n > 1:
        first, pull = series[0, 1:], beta / (1 - alpha * gamma)
        first += (math.hypot(1, pull * math.sqrt(n - 1)) - 1) * first.mean()
        first /= math.sqrt(1 - gamma**2)
        first += alpha * pull * leader[0]
        series[1:] += beta * leader[:-1]
        _recur(series, gamma)
    series[:, :1] = leader


def correlate(series: Array, assets: Assets) -> None:
    """Give T × N white noise the assets' covariance between series and between times."""
    if isinstance(assets, Market):
        _follow_market(series, assets)
        return
    variances, runs = population(assets, series.shape[1])
    first = 0
    for memory, size in runs:
        deviations = np.sqrt(variances[first : first + size])
        if not memory.is_white:
            remember(series, first, deviations, memory.state_space())
        elif (deviations != 1).any():
            series[:, first : first + size] *= deviations
        first += size


def longest_memory(assets: Assets) -> float:
    """The largest autocorrelation time, in steps."""
    if isinstance(assets, Market):
        keep = max(abs(assets.alpha), abs(assets.gamma))
        return 1 - 1 / math.log(keep) if keep else 1
    if isinstance(assets, Profile):
        return max(memory.time for memory in assets.group_memories)
    return float(max(np.max(assets.tau), np.max(assets.factor_tau, initial=0)))
