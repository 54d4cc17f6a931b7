"""The radii of rotationally symmetric spectra, where the solution with s = 0 turns unstable.

That happens at L = S T = 1, the product of a space factor and a time factor. Outside, Σ = 0 and
S = r ⟨c²⟩/R² with γ = r/R. In the hole, S = γ² r ⟨c²/(f + c)²⟩ with γ = f/R and r ⟨c/(f + c)⟩ = 1.
`mu` is that of a Student volatility per step, and infinite for Gaussian returns.
"""

import math

import numpy as np

from ...arrays import Array
from ...scenario.memory import WHITE, Memory
from ..geometry.curves import HUGE
from ..geometry.roots import root_between
from ..nodes.chains import open_chains
from ..nodes.variances import power_quantile
from ..solver.system import NODES, WEIGHTS, System
from .finite_lag import at_each_power

DEPTH = 40  # a power law is followed until its tail is exp(−40), below rounding
CLEAR = 1e-12  # of a radius: more than its rounding error
SPARE = 0.1  # in log R, around bounds that the root may touch


def _second_moment(system: System) -> float:
    """⟨c²⟩; for the power law, 1 + (1 − λ_min)² μ/(μ − 2)."""
    mu = system.variances.power_mu
    if not mu:
        return float(system.variances.shares @ system.variances.values**2)
    return 1 + (1 - system.variances.power_min) ** 2 * mu / (mu - 2) if mu > 2 else math.inf


def _student_moments(mu: float) -> tuple[float, float]:
    """⟨W⟩ and ⟨W²⟩ for W = μ/χ²."""
    mean = 1 / (1 - 2 / mu) if mu > 2 else math.inf
    return mean, mean / (1 - 4 / mu) if mu > 4 else math.inf


def _reach(mean: float, ewma: float) -> float:
    """The largest x = a W², or a/W², at which ⟨x/(1 − x)⟩ over the EWMA weights equals `mean`."""
    if not ewma:
        return mean / (mean + 1)
    return math.expm1(-2 * ewma * mean) / math.expm1(-2 * ewma * (mean + 1))


def outer_radius(system: System, mu: float = math.inf) -> float:
    """For t ≪ T, with T = ⟨W⟩² ∫ w²/(1 − γ² ⟨W²⟩ w²) over the EWMA weights w."""
    mean, square = _student_moments(mu)
    second = _second_moment(system)
    if math.isinf(second * square):
        return math.inf
    reach = _reach(system.r * square / (second * mean**2), system.weights.ewma)
    return system.r * system.weights.newest * math.sqrt(square / reach)


def _variances(system: System) -> tuple[Array, Array]:
    """Shares and variances; for a power law, a Gauss rule in the logarithm of the tail's share."""
    if not system.variances.power_mu:
        return system.variances.shares, system.variances.values
    depth = (np.arange(DEPTH)[:, None] + (NODES + 1) / 2).ravel()
    values = [power_quantile(system, tail) for tail in np.exp(-depth)]
    return np.tile(WEIGHTS / 2, DEPTH) * np.exp(-depth), np.array(values)


def inner_radius(system: System, mu: float = math.inf) -> float:
    """For t ≪ T, with γ² T = 1 + ⟨1/W⟩² ∫ 1/(γ² w² − ⟨1/W²⟩); there is no hole up to r = 1."""
    if system.r <= 1:
        return 0.0
    shares, c = _variances(system)
    f = root_between(
        lambda f: float(system.r * shares @ (c / (f + c))) - 1, 0, system.r, xtol=1e-300
    )
    space = float(system.r * shares @ (c / (f + c)) ** 2)
    square, weights = 1 + 2 / mu, system.weights
    return f * weights.oldest * math.sqrt(_reach(square * (1 / space - 1), weights.ewma) / square)


def open_chain_radius(
    system: System, fraction: float, mu: float = math.inf, memory: Memory = WHITE
) -> float:
    """Without wrap-around, T is ⟨W⟩² times the mean of y along y′ = B (1 + γ² ⟨W²⟩ y)."""
    links, weights = at_each_power(*open_chains(system, fraction), memory)
    links, weights = links.reshape(len(links), -1), np.tile(weights, links.shape[1])
    mean, square = _student_moments(mu)
    square = square if fraction < 0.5 else 0.0  # a chain of one link has no inner step
    space = system.r * _second_moment(system) * mean**2
    if math.isinf(space + square):
        return math.inf

    def log_stability(log_radius: float) -> float:
        gain = square * system.r**2 * math.exp(-2 * log_radius)
        y = total = np.zeros(links.shape[1])
        for link in links:
            y = np.minimum(link * (1 + gain * y), HUGE**2)
            total = total + y
        return math.log(space * (weights @ total)) - 2 * log_radius

    bound = math.log((space + square * system.r**2) * links.max()) / 2 + SPARE
    return math.exp(
        root_between(log_stability, math.log(space * (weights @ links[0])) / 2 - SPARE, bound)
    )


def whitened_radius(system: System) -> float:
    """The R of c(t) c(0)⁻¹ without memory: √r with flat weights, and 1 with a Student volatility.

    With x = kW and ⟨x/(1 + x)⟩ = r, it has ⟨1/((1 + x)² − x²/R²)⟩ = 1 − r over the weights W.
    """
    r, ewma = system.r, system.weights.ewma
    if system.heavy_tailed or not ewma:
        return 1.0 if system.heavy_tailed else math.sqrt(r)
    newest = math.expm1(ewma * r) / -math.expm1(ewma * (r - 1))
    x = newest * np.exp([-ewma, 0])

    def excess(radius: float) -> float:
        """ϑ times the difference of the two sides, by partial fractions."""
        slopes = 1 + np.array([1, -1]) / radius
        changes = np.diff(np.log1p(np.outer(slopes, x)))[:, 0]
        return ewma * r - radius / 2 * (slopes * changes) @ [1, -1]

    # The mean diverges at this R, but so slowly that the root may lie within rounding of it.
    nearest = newest / (1 + newest) * (1 + CLEAR)
    return (
        root_between(excess, nearest, 1)
        if nearest < 1 and excess(nearest) > 0
        else min(nearest, 1.0)
    )
