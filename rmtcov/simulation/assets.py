"""Turn white noise into the scenario's series, in place and stationary from the first step."""

import math
from functools import lru_cache
from itertools import groupby
from typing import assert_never

import numpy as np

from ..arrays import Array, Floats
from ..scenario import Assets, Factor, Market, Memory, PowerLaw, Profile, Sectors
from ..scenario.memory import WHITE, StateSpace
from .memory import filtered, remember


def sector_sizes(shares: tuple[float, ...], n: int) -> Array:
    """Whole sizes that add up to n, by largest remainder; the earlier sector wins a tie."""
    exact = n * np.array(shares) / sum(shares)
    sizes = np.floor(exact).astype(int)
    sizes[np.argsort(sizes - exact, kind="stable")[: n - sizes.sum()]] += 1
    return sizes


@lru_cache(maxsize=8)
def population(
    assets: Sectors | PowerLaw | Profile, n: int, periodic: bool = False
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
    # A periodic wave gets its memory as it is turned.
    own = [WHITE if periodic and each.frequency else each.memory for each in assets.planted]
    counted = [*zip(assets.memories, sizes, strict=True), *((memory, 1) for memory in own)]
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


def _follow_periodic_market(series: Array, market: Market) -> None:
    """The same recursions around a ring of T steps, solved at each frequency."""
    delay = np.exp(-2j * np.pi * np.fft.fftfreq(len(series)))
    leader, followers = series[:, :1], series[:, 1:]
    leader[:] = filtered(leader, 1 / (1 - market.alpha * delay))
    followers += market.beta * np.roll(leader, 1, axis=0)
    followers[:] = filtered(followers, 1 / (1 - market.gamma * delay))


def _travel(pair: Array, wave: Factor, periodic: bool) -> None:
    """Turn two series by 2π/period a step, so that the second follows the first by a quarter turn.

    They come with the wave's memory, or as white noise if they are to be periodic.
    """
    for part in (pair.real, pair.imag) if np.iscomplexobj(pair) else (pair,):
        z, steps = part @ [1, 1j], np.arange(len(part))
        if periodic:
            gain = np.sqrt(wave.memory.power(steps / len(part) - wave.frequency))
            z = filtered(z[:, None], gain)[:, 0]
        else:
            z *= np.exp(2j * np.pi * wave.frequency * steps)
        part[:, 0], part[:, 1] = z.real, z.imag


def correlate(series: Array, assets: Assets, periodic: bool = False) -> None:
    """Give T × N white noise the assets' covariance between series and between times.

    Periodic series have independent amplitudes at the frequencies j/T, with the power Â(j/T).
    """
    if isinstance(assets, Market):
        (_follow_periodic_market if periodic else _follow_market)(series, assets)
        return
    steps, n = series.shape
    variances, runs = population(assets, n, periodic)
    first = 0
    for memory, size in runs:
        deviations, run = np.sqrt(variances[first : first + size]), series[:, first : first + size]
        if memory.is_white:
            if (deviations != 1).any():
                run *= deviations
        elif periodic:
            run[:] = filtered(run, np.sqrt(memory.power(np.fft.fftfreq(steps)))) * deviations
        else:
            remember(series, first, deviations, memory.state_space())
        first += size
    for column, factor in enumerate(assets.planted, n - len(assets.planted)):
        if factor.frequency > 0:
            _travel(series[:, column : column + 2], factor, periodic)


def longest_memory(assets: Assets) -> float:
    """The largest autocorrelation time, in steps."""
    if isinstance(assets, Market):
        keep = max(abs(assets.alpha), abs(assets.gamma))
        return 1 - 1 / math.log(keep) if keep else 1
    if isinstance(assets, Profile):
        return max(memory.time for memory in assets.group_memories)
    return float(max(np.max(assets.tau), np.max(assets.factor_tau, initial=0)))
