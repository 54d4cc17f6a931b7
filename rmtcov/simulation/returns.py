"""One sample of a scenario's returns."""

import math

import numpy as np

from ..arrays import Array
from ..scenario import Assets, Levy, Scenario
from . import noise
from .assets import correlate, longest_memory
from .weights import volatility

_WARM_UP_TIMES = 10  # the start's share of the stable law's range has then fallen by exp(−10)
_LONGEST_WARM_UP = 10_000  # steps


def warm_up(assets: Assets, law: Levy) -> int:
    """Steps that stable noise runs to lose its start, which is exact only where variances add."""
    return math.ceil(min(_WARM_UP_TIMES * longest_memory(assets) / law.alpha, _LONGEST_WARM_UP))


def _white(scenario: Scenario, rng: np.random.Generator, real: bool, independent: bool) -> Array:
    law, steps, n = scenario.distribution, scenario.steps, scenario.n
    if not isinstance(law, Levy):
        return noise.gaussian(rng, steps, n, real)
    if law.alpha == 2:
        return math.sqrt(law.gamma) * noise.gaussian(rng, steps, n, real)
    if not independent:
        return noise.free_levy(rng, law, steps, n, real)
    return noise.independent_stable(rng, law, steps, n, real, warm_up(scenario.assets, law))


def returns(
    scenario: Scenario,
    rng: np.random.Generator,
    real: bool,
    independent_entries: bool = False,
    periodic: bool = False,
) -> Array:
    """The T × N array Rᵀ, oldest row first. Student volatility multiplies the finished series."""
    series = _white(scenario, rng, real, independent_entries)
    if periodic:  # a ring has no start to lose
        series = series[-scenario.steps :]
    correlate(series, scenario.assets, periodic)
    series = series[-scenario.steps :]
    if (sigma := volatility(scenario, rng)) is not None:
        parts = series.view(float)
        parts *= sigma
    return series
