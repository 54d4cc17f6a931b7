"""The links B_a = W_a W_(a+t) that time steps one lag apart form, laid out for the solver."""

import math

import numpy as np
from scipy.linalg import eigvalsh_tridiagonal
from scipy.special import gammainccinv

from ...arrays import Array
from ...scenario import Scenario, Shifted
from ..solver.system import CHAIN, MOST_LANES, NODES, WEIGHTS, Chains, System

LONGEST = 4096  # a chain of more steps differs from an endless one by under 1/4096 in the cdf
# Consecutive values of this congruential sequence form a lattice that fills the cube evenly in
# several dimensions, so one period stands in for a far longer random sequence.
PERIOD, MULTIPLIER = 16381, 572
RUN_IN = 128  # links after which a lane has forgotten where it started


def _weight(system: System, x: Array) -> Array:
    """The EWMA weight at the share x of the window."""
    return system.weights.oldest * np.exp(system.weights.ewma * x)


def open_chains(system: System, fraction: float) -> tuple[Array, Array]:
    """Links by step and chain at t/T = `fraction` without wrap-around, and each chain's weight.

    B = W(x) W(x + t/T)/(1 − t/T)². Chains start at x in [0, t/T); the early ones have a link more.
    """
    steps = math.floor(1 / fraction + 1e-9)
    early = max(1 - steps * fraction, 0.0)
    nodes, weights = np.array([NODES + 1, WEIGHTS] if system.weights.ewma else [[1], [2]]) / 2
    starts = np.concatenate([early * nodes, early + (fraction - early) * nodes])
    weights = np.concatenate([early * weights, (fraction - early) * weights])
    kept = weights > 1e-12  # where t divides T, no chain is early
    x = starts[kept] + fraction * np.arange(steps)[:, None]
    links = _weight(system, x) * _weight(system, x + fraction) / (1 - fraction) ** 2
    return np.where(x + fraction < 1, links, 0.0), weights[kept]


def with_open_chains(system: System, fraction: float) -> System:
    """The time side of the lagged estimator without wrap-around."""
    chains = Chains(*open_chains(system, fraction))
    return system._replace(rule=CHAIN, hermitian=False, chains=chains)


def symmetrised_phases(system: System, fraction: float) -> tuple[Array, Array]:
    """Weights and eigenvalues of the tridiagonal matrices with off-diagonal √B/2."""
    links, weights = open_chains(system, fraction)
    spectra = []
    for chain in links.T:
        couplings = np.sqrt(chain[chain > 0]) / 2
        values = eigvalsh_tridiagonal(np.zeros(len(couplings) + 1), couplings)
        positive = values[len(values) - len(values) // 2 :]  # an odd chain has one exact zero
        spectra.append(np.concatenate([-positive, positive]))
    return np.repeat(weights, [len(each) for each in spectra]), np.concatenate(spectra)


def with_student_chain(system: System, mu: float, fraction: float) -> System:
    """The time side for a volatility per step, in units of θ²/μ; `fraction` is 0 for t ≪ T."""
    ranks = np.ones(1, np.int64)
    while len(ranks) < PERIOD:  # the powers of the multiplier, twice as many each time
        ranks = np.append(ranks, ranks * pow(MULTIPLIER, len(ranks), PERIOD) % PERIOD)
    ranks = ranks[: PERIOD - 1]
    variances = 0.5 * mu / gammainccinv(0.5 * mu, (ranks - 0.5) / (PERIOD - 1))
    if fraction:
        count = max(1, round(len(ranks) * fraction))
        starts = np.linspace(0.5, count - 0.5, count) / count
        x = fraction * (starts[:, None] + np.arange(math.ceil(1 / fraction)))
        x = x[x < 1]
    else:
        x = (np.arange(len(ranks)) + 0.5) / len(ranks)
    weights = np.resize(variances, len(x)) * _weight(system, x)
    links = np.where(x + fraction < 1, weights * np.roll(weights, -1), 0.0) / (1 - fraction) ** 2
    length = math.ceil(len(links) / MOST_LANES)
    places = np.arange(-RUN_IN, length)[:, None] + length * np.arange(MOST_LANES)
    lanes = np.where(places < len(links), links[places % len(links)], 0.0)
    chains = Chains(lanes, np.full(MOST_LANES, 1 / len(links)), RUN_IN)
    return system._replace(rule=CHAIN, hermitian=False, chains=chains)


def open_fraction(scenario: Scenario) -> float:
    """t/T if the theory is for open chains, else 0."""
    estimator = scenario.estimator
    if not isinstance(estimator, Shifted) or estimator.wrap or not estimator.finite_lag:
        return 0.0
    endless = scenario.steps > LONGEST * estimator.lag
    return 0.0 if endless else estimator.lag / scenario.steps
