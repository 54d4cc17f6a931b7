"""Panels in which nobody leads, for the tests and the benchmark of `leads`."""

from collections.abc import Callable
from functools import partial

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
