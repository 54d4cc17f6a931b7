"""A small sample for each step of a drag, whose eigenvalues flow as the parameters move."""

import math
from functools import lru_cache
from itertools import count
from typing import Any, cast

import numpy as np
from scipy.special import gammaincinv, ndtr

from ..arrays import Array, Floats
from ..scenario import Market, Scenario, Shifted
from .sampling import check_request, generator
from .single import Sample, draw

# min(N, T) of a live sample. Its complex eigenvalues take about 1/70 of the time of 500.
SIZE = 70
# N × T of a live sample. This keeps N at SIZE over the whole slider of r.
_MOST_ENTRIES = 250_000
_POOLED = 8  # some 560 eigenvalues: a shape can be told, and forty such pictures stay small
_TILE = 256, 64  # steady numbers are drawn and kept in blocks of this shape


@lru_cache(maxsize=128)
def _tile(seed: int, stream: int, row: int, column: int) -> Floats:
    sequence = np.random.SeedSequence(seed, spawn_key=(stream, row, column))
    return np.random.default_rng(sequence).standard_normal(_TILE)


class SteadyNumbers:
    """The methods of a NumPy generator that the sampler calls, with numbers that stay in place.

    Each call reads the corner of an endless table of its own, so a change of N or T only adds or
    drops numbers. χ² comes from its inverse distribution function, and so moves smoothly with μ.
    """

    def __init__(self, seed: int) -> None:
        self._seed, self._streams = int(seed), count()

    def standard_normal(self, size: tuple[int, int]) -> Floats:
        stream, table = next(self._streams), np.empty(size)
        for row in range(0, size[0], _TILE[0]):
            for column in range(0, size[1], _TILE[1]):
                part = table[row : row + _TILE[0], column : column + _TILE[1]]
                part[:] = _tile(self._seed, stream, row, column)[: len(part), : part.shape[1]]
        return table

    def normal(self, scale: float, size: tuple[int, int]) -> Floats:
        return scale * self.standard_normal(size)

    def chisquare(self, freedom: float, size: tuple[int, int]) -> Floats:
        return 2 * gammaincinv(freedom / 2, ndtr(self.standard_normal(size)))

    def random(self) -> float:
        return float(ndtr(self.standard_normal((1, 1))[0, 0]))


def _shorter_lag(scenario: Scenario, estimator: Shifted, steps: int) -> tuple[int, int]:
    """A lag and a T near `steps` that give the spectrum the shape it has at full size.

    A wrapped lag draws a polygon of T/gcd(t, T) corners. One that the theory draws is kept, and
    otherwise T is made coprime to t, so that the smaller T adds none.
    """
    corners = scenario.steps // math.gcd(estimator.lag, scenario.steps)
    if estimator.finite_lag and estimator.wrap and corners <= steps / 4:
        steps = round(steps / corners) * corners
        return estimator.lag * steps // scenario.steps, steps
    lag = estimator.lag
    if estimator.finite_lag or 2 * lag > steps:
        lag = max(1, lag * steps // scenario.steps)
    while estimator.wrap and math.gcd(lag, steps) > 1:
        steps += 1
    return lag, steps


def shrunk(scenario: Scenario, size: int = SIZE) -> Scenario:
    """The scenario with the same limiting law, or nearly, and min(N, T) of at most about `size`."""
    r, assets, estimator = scenario.r, scenario.assets, scenario.estimator
    n = round(min(size * max(r, 1), math.sqrt(_MOST_ENTRIES * r)))
    n = max(n, len(assets.planted) + 1, math.ceil(2 * r), 2)
    if n >= scenario.n:
        return scenario
    steps = max(round(n / r), n + 1 if scenario.whitened else 1)
    changes: dict[str, Any] = {"ewma": scenario.decay}
    if isinstance(estimator, Shifted):
        lag, steps = _shorter_lag(scenario, estimator, steps)
        changes |= {"lag": lag, "finite_lag": False}  # `decay` already holds its effect
    if isinstance(assets, Market):  # its outlier depends on β² (N − 1)
        beta = assets.beta * math.sqrt((scenario.n - 1) / (n - 1))
        assets = assets.model_copy(update={"beta": beta})
    parts = {"assets": assets, "estimator": estimator.model_copy(update=changes)}
    return scenario.model_copy(update={"r": n / steps, "n": n, **parts})


def live_sample(
    scenario: Scenario,
    seed: int = 0,
    real: bool = False,
    independent_entries: bool = False,
    size: int = SIZE,
    periodic: bool = False,
) -> Sample:
    """One sample of `shrunk(scenario, size)`, from random numbers that depend on the seed alone.

    Independent stable entries come from SciPy's sampler, and stay in place only while N and T do.
    """
    scenario.require_room()
    small = shrunk(scenario, size)
    check_request(small, seed, real, independent_entries, periodic)
    rng = generator(seed, 0) if independent_entries else SteadyNumbers(seed)
    return draw(small, cast(np.random.Generator, rng), real, independent_entries, periodic)


def pooled_live(
    scenario: Scenario, seed: int, real: bool, independent_entries: bool, periodic: bool = False
) -> Array:
    """The eigenvalues of a few live samples, a row each: enough for a histogram that flows."""
    seeds = (seed + np.arange(_POOLED)) % 2**32
    draws = (
        live_sample(scenario, int(k), real, independent_entries, SIZE, periodic) for k in seeds
    )
    return np.array([sample.eigenvalues for sample in draws])
