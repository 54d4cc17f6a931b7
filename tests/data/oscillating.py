"""Panels with and without waves, for the tests and the benchmark of `modes`."""

import numpy as np
from scipy import signal

from tests.data import panels as make

N, STEPS = 25, 1400


def amplitude(rng, steps, period, decay):
    """A complex AR(1) whose two parts have variance 1."""
    beta = np.exp(-1 / decay + 2j * np.pi / period)
    shocks = rng.standard_normal((steps, 2)) @ [1, 1j]
    shocks[1:] *= np.sqrt(1 - abs(beta) ** 2)
    return signal.lfilter([1], [1, -beta], shocks)


def wave(rng, n, steps, size, period, decay):
    """In a random plane, with the standard deviation `size` along each of its axes."""
    plane, y = make.factors(rng, n, (size**2, size**2)), amplitude(rng, steps, period, decay)
    return np.c_[y.real, y.imag] @ plane.T


def standing(rng, n, steps, size, period, decay):
    return np.outer(amplitude(rng, steps, period, decay).real, make.factors(rng, n, (size**2,)))


def line(rng, n, steps, size, period):
    course = np.sqrt(2) * np.cos(2 * np.pi * (np.arange(steps) / period + rng.random()))
    return np.outer(course, make.factors(rng, n, (size**2,)))


def mixed_memories(rng, n=N, steps=STEPS):
    rotation = make.rotated_root(rng, np.ones(n))
    return make.gaussian(rng, n, steps, np.geomspace(0.2, 10, n)) @ rotation


def common_shocks(rng, n=N, steps=STEPS):
    return make.gaussian(rng, n, steps) + make.gaussian(rng, 1, steps)


def slow_factors(rng, n=N, steps=STEPS):
    factors = make.gaussian(rng, 3, steps, np.array([10, 30, 100]))
    return make.gaussian(rng, n, steps) + factors @ make.factors(rng, n, (8, 4, 2)).T


def rain(rng):
    wetness = make.gaussian(rng, N, STEPS, 1.5) + make.gaussian(rng, 1, STEPS, 2)
    return np.maximum(wetness - 1, 0) ** 2


def long_memory(rng, exponent, n=N, steps=STEPS):
    spectrum = np.fft.rfft(common_shocks(rng, n, 4 * steps), axis=0)[1:]
    spectrum /= np.arange(1, len(spectrum) + 1)[:, None] ** (exponent / 2)
    return np.fft.irfft(np.r_[0 * spectrum[:1], spectrum], axis=0)[:steps]


def filtered(rng, b, a=1, n=N, steps=STEPS):
    return signal.lfilter(b, a, common_shocks(rng, n, steps + 500), axis=0)[500:]


def breaks(rng):
    jumps = np.arange(STEPS)[:, None] > rng.integers(100, STEPS - 100, 3)
    return make.gaussian(rng, N, STEPS, 1) + jumps @ rng.standard_normal((3, N))


def front(rng, delay, tau):
    """One irregular signal that reaches each series later than the one before."""
    source = make.gaussian(rng, 1, STEPS + delay, tau)[:, 0]
    starts = np.linspace(0, delay, N).round().astype(int)
    return np.column_stack([source[k : k + STEPS] for k in starts]) + make.gaussian(rng, N, STEPS)


def cascade(rng):
    """Each slow series drives the next: leads without any period."""
    values = make.gaussian(rng, N, STEPS, 15)
    for k in range(1, N):
        values[1:, k] += 0.08 * signal.lfilter([1], [1, -0.9], values[:-1, k - 1])
    return values


def lost_rank(rng):
    values = mixed_memories(rng)
    values -= values.mean(axis=1, keepdims=True)
    return np.c_[values, values[:, :3]].round(4)


def glitches(rng):
    values = make.gaussian(rng, N, STEPS, 3)
    values[rng.integers(STEPS, size=3)] += 30 * rng.standard_normal((3, N))
    return values


def burst(rng):
    values = make.gaussian(rng, N, STEPS, 2)
    values[600:670] *= 10
    return values


NOISES = {
    "white": lambda rng: make.gaussian(rng, N, STEPS),
    "memory 3": lambda rng: make.gaussian(rng, N, STEPS, 3),
    "memory 20": lambda rng: make.gaussian(rng, N, STEPS, 20),
    "mixed memories, rotated": mixed_memories,
    "market, t(4), clustered": lambda rng: make.market(rng, N, STEPS),
    "own memories, common shocks": lambda rng: make.remember(
        common_shocks(rng), np.linspace(0.1, 10, N)
    ),
    "slow factors": slow_factors,
    "rain": rain,
    "skewed shocks": lambda rng: make.remember(common_shocks(rng) ** 2, rng.uniform(0.5, 8, N)),
    "random walks": lambda rng: make.gaussian(rng, N, STEPS).cumsum(axis=0),
    "300 × 200, white": lambda rng: make.gaussian(rng, 300, 200),
    "300 × 200, memory 5": lambda rng: make.gaussian(rng, 300, 200, 5),
    "300 × 200, market": lambda rng: make.market(rng, 300, 200),
    "long memory": lambda rng: long_memory(rng, 0.9),
    "trends": lambda rng: (
        make.gaussian(rng, N, STEPS, 2)
        + np.linspace(-1, 1, STEPS)[:, None] ** [1, 2, 3] @ rng.standard_normal((3, N))
    ),
    "breaks": breaks,
    "Cauchy": lambda rng: make.remember(rng.standard_cauchy((STEPS, N)), 3),
    "GARCH": lambda rng: make.garch(rng, N, STEPS),
    "counts": lambda rng: rng.poisson(np.exp(slow_factors(rng) / 2)).astype(float),
    "rare events": lambda rng: make.rare_events(rng, (STEPS, N), 0.003),
    "glitches": glitches,
    "one volatile stretch": burst,
    "low-pass filtered": lambda rng: filtered(rng, *signal.butter(6, 0.15)),
    "moving average of 20": lambda rng: filtered(rng, np.ones(20)),
    "changes over 12 steps": lambda rng: filtered(rng, np.r_[1, np.zeros(11), -1]),
    "negative memory": lambda rng: filtered(rng, [1], [1, 0.6]),
    "a passing front": lambda rng: front(rng, 12, 3),
    "a cascade of leads": cascade,
    "lost rank, duplicates": lost_rank,
    "2 × 1,400, memory 5": lambda rng: make.remember(common_shocks(rng, 2), 5),
    "5 × 100, memory 3": lambda rng: make.gaussian(rng, 5, 100, 3),
    "4 × 35": lambda rng: common_shocks(rng, 4, 35),
    "3 × 12": lambda rng: make.gaussian(rng, 3, 12),
}

_TAU = -1 / np.log(0.7)
# The noise of 50 × 2,000, and the wave's amplitude, period and decay.
PLANTED = {
    "white": (lambda rng: make.gaussian(rng, 50, 2000), (1, 12, 20)),
    "AR(1) of 0.7": (lambda rng: make.gaussian(rng, 50, 2000, _TAU), (1, 12, 20)),
    "AR(1) of 0.7, slower": (lambda rng: make.gaussian(rng, 50, 2000, _TAU), (1.5, 40, 40)),
    "mixed memories": (lambda rng: mixed_memories(rng, 50, 2000), (1.5, 20, 30)),
}


def planted(rng, name):
    noise, parameters = PLANTED[name]
    return noise(rng) + wave(rng, 50, 2000, *parameters)


def _over(n, steps, tau, *parts):
    """Noise with this memory, plus (kind, amplitude, period, ...) for each oscillation."""

    def panel(rng):
        return make.gaussian(rng, n, steps, tau) + sum(f(rng, n, steps, *x) for f, *x in parts)

    return panel, sorted(part[2] for part in parts)


OTHERS = {
    "waves of 12 and 30 steps": _over(50, 2000, 2, (wave, 1.5, 12, 20), (wave, 1.5, 30, 40)),
    "waves of 12 and 14 steps": _over(50, 2000, 2, (wave, 1.5, 12, 30), (wave, 1.5, 14, 30)),
    "a wave in 400 × 300": _over(400, 300, 2, (wave, 4, 12, 20)),
    "a standing cycle in white noise": _over(N, STEPS, 0, (standing, 1.5, 12, 20)),
    "a standing cycle over memory": _over(N, STEPS, 3, (standing, 1.5, 12, 20)),
    "a line with 0.4% of the variance": _over(N, STEPS, 3, (line, 0.3, 5.3)),
    "a season that repeats 4.5 times": _over(4, STEPS, 3, (line, 3, 311)),
}

# The true slowest decay, N, T and the decay of the other modes.
SLOW = [(5, 50, 1000, 5), (10, 100, 1000, 10), (20, 30, 3000, 20), (40, 50, 2000, 5)]


def slow(rng, slowest, n, steps, others):
    taus = np.r_[slowest, np.full(n - 1, others)]
    return make.gaussian(rng, n, steps, taus) @ make.rotated_root(rng, np.ones(n))
