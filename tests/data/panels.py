"""Simulated panels with a known truth, for the benchmarks and tests of the data analyses.

Every function returns a T × N array. None uses rmtcov's own simulator.
"""

from collections.abc import Callable

import numpy as np
from scipy.stats import ortho_group

from rmtcov.arrays import Floats

Rng = np.random.Generator


def remember(noise: Floats, tau: float | Floats) -> Floats:
    """Make each column a stationary AR(1) series with the variance that it had."""
    with np.errstate(divide="ignore"):
        keep = np.exp(-1 / np.asarray(tau, float))
    series = noise * np.sqrt(1 - keep**2)
    series[0] = noise[0]
    for a in range(1, len(series)):
        series[a] += keep * series[a - 1]
    return series


def gaussian(rng: Rng, n: int, steps: int, tau: float | Floats = 0) -> Floats:
    """Independent series of unit variance."""
    noise = rng.standard_normal((steps, n))
    return remember(noise, tau) if np.any(tau) else noise


def student(rng: Rng, panel: Floats, mu: float) -> Floats:
    """Multiply each step by its own volatility, as in the standard Student law."""
    return panel * np.sqrt(mu / rng.chisquare(mu, (len(panel), 1)))


def clustered(rng: Rng, panel: Floats) -> Floats:
    """Multiply by a shared log-normal volatility that wanders over about 20 steps."""
    return panel * np.exp(0.5 * gaussian(rng, 1, len(panel), tau=20))


def market(rng: Rng, n: int, steps: int, tau: float = 0) -> Floats:
    """Returns as in finance: a market (with memory `tau`), t(4) tails, clustered volatility,
    unequal units near 0.01 and a drift."""
    factor = remember(rng.standard_t(4, (steps, 1)), tau)
    panel = factor * rng.uniform(0.4, 1.2, n) + rng.standard_t(4, (steps, n))
    return (clustered(rng, panel) + 0.2) * rng.uniform(0.003, 0.03, n)


def garch(rng: Rng, n: int, steps: int) -> Floats:
    """A market and own noises with skewed shocks, each more volatile after it falls."""
    shocks = (4 - rng.gamma(4, size=(steps, n + 1))) / 2
    variance = np.ones(n + 1)
    for row in shocks:
        row *= np.sqrt(variance)
        variance = 0.05 + 0.85 * variance + (0.03 + 0.1 * (row < 0)) * row**2
    return shocks[:, :1] + shocks[:, 1:]


def factors(rng: Rng, n: int, strengths: tuple[float, ...]) -> Floats:
    """N × k loadings along random orthogonal directions, each adding its strength as variance."""
    return np.linalg.qr(rng.standard_normal((n, len(strengths))))[0] * np.sqrt(strengths)


def planted(rng: Rng, n: int, steps: int, strengths: tuple[float, ...], tau: float = 0) -> Floats:
    """Unit noise plus factors, all with the same memory."""
    common = gaussian(rng, len(strengths), steps, tau) @ factors(rng, n, strengths).T
    return common + gaussian(rng, n, steps, tau)


def rotated_root(rng: Rng, variances: Floats) -> Floats:
    """B such that unit noise times B has the covariance BᵀB, with these eigenvalues."""
    return np.sqrt(variances)[:, None] * ortho_group.rvs(len(variances), random_state=rng)


def rare_events(rng: Rng, size: tuple[int, int], share: float = 0.01) -> Floats:
    """Ones among zeros, at least one in each series."""
    events = (rng.random(size) < share).astype(float)
    events[rng.integers(size[0], size=size[1]), np.arange(size[1])] = 1
    return events


def shared_rain(rng: Rng, size: tuple[int, int]) -> Floats:
    """Wet on 20% of the steps, and mostly on the same ones."""
    return np.maximum(rng.normal(size=size) + rng.normal(size=(size[0], 1)) - 1.2, 0) ** 2


# Panels of independent rows that are far from symmetric: (rng, size=(T, N)) → T × N.
SKEWED: dict[str, Callable[..., Floats]] = {
    "lognormal": lambda rng, size: rng.lognormal(size=size),
    "squared t(4)": lambda rng, size: rng.standard_t(4, size) ** 2,
    "rain, 30% wet": lambda rng, size: rng.exponential(size=size) * (rng.random(size) < 0.3),
    "shared rain": shared_rain,
    "Poisson(0.1)": lambda rng, size: rng.poisson(0.1, size).astype(float),
    "events on 1% of steps": rare_events,
}


def hidden_mode(rng: Rng, tau: float) -> Floats:
    """One random direction has memory, and no more variance than the others."""
    taus = np.zeros(40)
    taus[0] = tau
    return gaussian(rng, 40, 300, taus) @ rotated_root(rng, np.ones(40))


def following(rng: Rng, followers: int, strength: float) -> Floats:
    """A market panel in which some series follow the previous step of their left neighbour."""
    panel = market(rng, 40, 301)
    panel /= panel.std(axis=0)
    panel[1:, 1 : followers + 1] += strength * panel[:-1, :followers]
    return panel[1:]


def above_plain_edge(eigenvalues: Floats, steps: int) -> int:
    """The baseline: eigenvalues beyond the Marchenko–Pastur edge."""
    return int(np.sum(eigenvalues > (1 + np.sqrt(len(eigenvalues) / steps)) ** 2))
