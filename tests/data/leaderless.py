"""Panels in which nobody leads, for the tests and the benchmark of `leads`."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.signal import lfilter

from rmtcov.arrays import Floats
from tests.data import panels as make
from tests.data.panels import Rng

N, STEPS = 30, 1000


def common_shocks(rng: Rng) -> Floats:
    return make.gaussian(rng, N, STEPS) + make.gaussian(rng, 1, STEPS)


def own_memory(rng: Rng, shocks: Floats) -> Floats:
    """Each series remembers its shocks for its own time, from 0 to 10 steps."""
    return make.remember(shocks, rng.uniform(0, 10, shocks.shape[1]))


def moving_averages(rng: Rng) -> Floats:
    shocks = common_shocks(rng)
    return shocks[1:] + rng.uniform(-0.7, 0.7, N) * shocks[:-1]


def repeating(rng: Rng, n: int, steps: int, period: int) -> Floats:
    """Each series has a pattern of its own, three times as large as its noise."""
    return 3 * np.resize(rng.normal(size=(period, n)), (steps, n)) + make.gaussian(rng, n, steps)


def seasons(rng: Rng, steps: int = STEPS, period: float = 52.18) -> Floats:
    """One smooth cycle, at another phase in each series."""
    phases = 2 * np.pi * (np.arange(steps)[:, None] / period + rng.random(N))
    return 5 * np.sin(phases) + make.remember(make.gaussian(rng, N, steps), np.full(N, 2.0))


def spreading_rhythm(rng: Rng) -> Floats:
    """Sources of different frequencies, each seen at once in its neighbours."""
    angles = rng.uniform(0.3, 1.2, N)
    sources = [lfilter([1], [1, -1.9 * np.cos(a), 0.9], rng.normal(size=STEPS)) for a in angles]
    spread = np.exp(-(np.subtract.outer(np.arange(N), np.arange(N)) ** 2) / 4)
    return np.transpose(sources) @ spread + make.gaussian(rng, N, STEPS)


NULLS: dict[str, Callable[[Rng], Floats]] = {
    "white": lambda rng: make.gaussian(rng, N, STEPS),
    "own memories": lambda rng: own_memory(rng, make.gaussian(rng, N, STEPS)),
    "own memories, common shocks": lambda rng: own_memory(rng, common_shocks(rng)),
    "own moving averages, common shocks": moving_averages,
    "market": lambda rng: make.market(rng, N, STEPS),
    "market, own memories": lambda rng: own_memory(rng, make.market(rng, N, STEPS)),
    "market, own memories, 10 × 120": lambda rng: own_memory(rng, make.market(rng, 10, 120)),
    "market, a slow factor": lambda rng: make.market(rng, N, STEPS, tau=5),
    "skewed GARCH, own memories": lambda rng: own_memory(rng, make.garch(rng, N, STEPS)),
    "shared rain, own memories": lambda rng: own_memory(rng, make.shared_rain(rng, (STEPS, N))),
    "a rhythm that spreads": spreading_rhythm,
    "weekly patterns, 10 × 70": lambda rng: repeating(rng, 10, 70, 7),
    "daily patterns, 10 × 240": lambda rng: repeating(rng, 10, 240, 24),
    "seasons at different phases": seasons,
    "seasons, own memories, common shocks": lambda rng: (
        seasons(rng) / 3 + own_memory(rng, common_shocks(rng))
    ),
    **{
        name: partial(make.SKEWED[name], size=(STEPS, N))
        for name in ("lognormal", "shared rain", "events on 1% of steps")
    },
}


def with_pair(panel: Floats, strength: float = 0.5) -> Floats:
    """Series 7 follows series 2 by one step."""
    panel = panel / panel.std(axis=0)
    panel[1:, 7] += strength * panel[:-1, 2]
    return panel


def slow_follower(rng: Rng) -> Floats:
    return make.remember(with_pair(make.gaussian(rng, N, STEPS)), 10 * np.eye(N)[7])


LEADS: dict[str, Callable[[Rng], Floats]] = {
    "a follower with τ = 10, which takes up the lead slowly": slow_follower,
    "a leader with τ = 5": lambda rng: with_pair(make.gaussian(rng, N, STEPS, 5 * np.eye(N)[2])),
}
