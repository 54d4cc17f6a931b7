"""The law of Gaussian returns, with or without a Student volatility per step."""

import math
from functools import partial

import numpy as np
from scipy.special import gammainccinv, gammaincinv

from ..arrays import Array
from ..scenario import EqualTime, Lagged, Market, Scenario, Shifted, Symmetrised
from . import chains, radii
from .laws.base import Law
from .laws.flat import FlatLaw
from .laws.hermitian import HermitianLaw, Range
from .laws.plane import PlaneLaw
from .laws.radial import RadialLaw, nodes_from_equal_time, nodes_on_real_axis
from .outliers import MarketMode
from .solver.points import solve
from .solver.system import CIRCLE, COSINE, EXPONENTIAL, NO_PHASE, STUDENT, System
from .systems import (
    extent,
    mean_variance,
    on_circle,
    power_quantile,
    white_system,
    with_atoms,
)


def zero_share(r: float, rank: float = 1.0) -> float:
    """The share of zero modes when the estimator has at most the rank `rank` · T."""
    return max(0.0, 1 - rank / r)


def equal_time_system(system: System) -> System:
    """Without memory one time node is enough."""
    return on_circle(system, NO_PHASE, 0, True) if system.poles.any() else system


def search_range(system: System, signed: bool = False, spread: float = 1.0) -> Range:
    """Bounds from (1 ± √r)² times the extreme products; `spread` allows for phases beyond 1."""
    scale, r = extent(system), system.r
    high = 0.55 * system.top * spread * max(power_quantile(system, 1e-7), 1)
    low = 0.9 * (1 - math.sqrt(r)) ** 2 * scale.low
    if signed:  # beside zero modes, a pole is only x² from the frequencies where the cosine is 0
        low = scale.low * max(1e-3 * (r - 1) * (system.kind == CIRCLE), 1e-8 * min(r, 1))
    unbounded = system.power_mu > 0
    if system.kind == STUDENT:
        a = system.student_mu / 2
        low, high = low * a / gammainccinv(a, 1e-30), high * a / max(gammaincinv(a, 1e-7), 1e-40)
        return Range(max(low, 1e-12 * scale.low), high, reaches_zero=r >= 1, unbounded=True)
    return Range(max(low, 1e-12 * scale.low), high, signed, unbounded=unbounded)


def _on_line(system: System, signed: bool, rank: float = 1.0, spread: float = 1.0) -> HermitianLaw:
    bounds = search_range(system, signed, spread)
    return HermitianLaw(partial(solve, system), bounds, zero_share(system.r, rank))


def _with_real_phases(system: System, weights: Array, phases: Array) -> HermitianLaw:
    system = with_atoms(system, weights, phases)
    return _on_line(system, True, system.atoms[0].sum(), np.abs(phases).max())


def _on_real_axis(system: System, bounds: tuple[float, float], rank: float, method: str) -> Law:
    zero_mass = zero_share(system.r, rank)
    return RadialLaw(
        partial(nodes_on_real_axis, system, bounds, zero_mass), bounds, zero_mass, method
    )


def _short_lag(scenario: Scenario, system: System) -> Law:
    """t ≪ T, where wrap-around makes no difference."""
    estimator, assets = scenario.estimator, scenario.assets
    lagged = isinstance(estimator, Lagged)
    if isinstance(estimator, EqualTime):
        system = equal_time_system(system)
    else:
        system = on_circle(system, EXPONENTIAL if lagged else COSINE, estimator.lag, not lagged)
        if isinstance(assets, Market) and assets.gamma < 0:  # p → p + ½ makes γ positive
            system = system._replace(sign=(-1.0) ** estimator.lag)
    law: Law
    if not lagged:
        law = _on_line(system, isinstance(estimator, Symmetrised))
    elif system.poles.any():
        law = PlaneLaw(system, 1, zero_share(system.r))
    else:
        bounds = radii.inner_radius(system), radii.outer_radius(system)
        if system.ewma:
            law = _on_real_axis(system, bounds, 1.0, "Newton's method along a radius")
        else:
            resolvent = partial(solve, white_system(system.r, assets))
            nodes = partial(nodes_from_equal_time, resolvent, system.r)
            law = RadialLaw(nodes, bounds, zero_share(system.r), "from the equal-time equation")
    if isinstance(assets, Market):
        law._find_outliers = partial(_outliers, scenario, assets, system, law)
    return law


def _outliers(scenario: Scenario, market: Market, system: System, bulk: Law) -> Array:
    return MarketMode(scenario, market, system, bulk)()


def _wrapped(scenario: Scenario, system: System, estimator: Shifted) -> Law:
    """The shift modulo T has the T/gcd(t, T)-th roots of unity for eigenvalues."""
    corners = scenario.steps // math.gcd(estimator.lag, scenario.steps)
    lagged = isinstance(estimator, Lagged)
    # The corners of a polygon fade as (r/(1 + r))^(corners/2).
    if corners > (30 * (1 + system.r) if lagged else chains.LONGEST):
        return _short_lag(scenario, system)
    weights, roots = (
        np.full(corners, 1 / corners),
        np.exp(2j * np.pi * np.arange(corners) / corners),
    )
    if not lagged:
        return _with_real_phases(system, weights, roots.real)
    if corners == 2:
        return FlatLaw(_with_real_phases(system, weights, roots.real))
    return PlaneLaw(with_atoms(system, weights, roots), corners, zero_share(system.r))


def _unwrapped(scenario: Scenario, system: System, estimator: Shifted) -> Law:
    """Without wrap-around the time steps fall into t open chains."""
    fraction = estimator.lag / scenario.steps
    if isinstance(estimator, Symmetrised):
        flat = white_system(system.r, scenario.assets)
        return _with_real_phases(flat, *chains.symmetrised_phases(system, fraction))
    bounds = 0.0, radii.open_chain_radius(system, fraction)
    chain = chains.with_open_chains(system, fraction)
    return _on_real_axis(chain, bounds, 1 - fraction, "the recursion along the weighted chains")


def _open_fraction(scenario: Scenario) -> float:
    """t/T if the theory is for open chains, else 0."""
    estimator = scenario.estimator
    if not isinstance(estimator, Shifted) or estimator.wrap or not estimator.finite_lag:
        return 0.0
    return (
        estimator.lag / scenario.steps if scenario.steps <= chains.LONGEST * estimator.lag else 0.0
    )


def gaussian_law(scenario: Scenario) -> Law:
    """The law for Gaussian returns, whatever the scenario's distribution."""
    estimator = scenario.estimator
    system = white_system(scenario.r, scenario.assets, scenario.decay)
    if isinstance(estimator, Shifted) and estimator.finite_lag and estimator.wrap:
        law = _wrapped(scenario, system, estimator)
    elif isinstance(estimator, Shifted) and _open_fraction(scenario):
        law = _unwrapped(scenario, system, estimator)
    else:
        law = _short_lag(scenario, system)
    law._unit = mean_variance(scenario.assets)
    return law


def per_step_law(scenario: Scenario, mu: float) -> Law:
    """The law for the variance μ/χ² at each step."""
    system = white_system(scenario.r, scenario.assets, scenario.decay)
    law: Law
    if isinstance(scenario.estimator, EqualTime):
        law = _on_line(system._replace(kind=STUDENT, student_mu=mu), False)
    else:
        if fraction := _open_fraction(scenario):
            bounds = 0.0, radii.open_chain_radius(system, fraction, mu)
        else:
            bounds = radii.inner_radius(system, mu), radii.outer_radius(system, mu)
        method = f"the recursion along a chain of {chains.PERIOD - 1:,} volatilities, good to 0.002"
        chain = chains.with_student_chain(system, mu, fraction)
        law = _on_real_axis(chain, bounds, 1 - fraction, method)
    law._unit = mean_variance(scenario.assets)
    return law
