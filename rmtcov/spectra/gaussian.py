"""The law of Gaussian returns: which time nodes each estimator has."""

import math
from functools import partial

import numpy as np

from ..arrays import Array
from ..scenario import EqualTime, Lagged, Market, Scenario, Shifted, Symmetrised
from . import chains, radii
from .builders import on_line, on_real_axis, with_real_phases
from .laws.base import Law, zero_share
from .laws.flat import FlatLaw
from .laws.plane import PlaneLaw
from .laws.radial import RadialLaw, nodes_from_equal_time
from .outliers import MarketMode
from .solver.points import solve
from .solver.system import COSINE, EXPONENTIAL, System
from .systems import equal_time_system, mean_variance, on_circle, white_system, with_atoms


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
        law = on_line(system, isinstance(estimator, Symmetrised))
    elif system.poles.any():
        law = PlaneLaw(system, 1, zero_share(system.r))
    else:
        bounds = radii.inner_radius(system), radii.outer_radius(system)
        if system.ewma:
            law = on_real_axis(system, bounds, 1.0, "Newton's method along a radius")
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
        law = _short_lag(scenario, system)
        law._method += f"; its {corners} corners are too faint to tell from the law for t ≪ T"
        return law
    weights = np.full(corners, 1 / corners)
    roots = np.exp(2j * np.pi * np.arange(corners) / corners)
    if not lagged:
        return with_real_phases(system, weights, roots.real)
    if corners == 2:
        return FlatLaw(with_real_phases(system, weights, roots.real))
    return PlaneLaw(with_atoms(system, weights, roots), corners, zero_share(system.r))


def _unwrapped(scenario: Scenario, system: System, estimator: Shifted) -> Law:
    """Without wrap-around the time steps fall into t open chains."""
    fraction = estimator.lag / scenario.steps
    if isinstance(estimator, Symmetrised):
        flat = white_system(system.r, scenario.assets)
        return with_real_phases(flat, *chains.symmetrised_phases(system, fraction))
    bounds = 0.0, radii.open_chain_radius(system, fraction)
    chain = chains.with_open_chains(system, fraction)
    return on_real_axis(chain, bounds, 1 - fraction, "the recursion along the weighted chains")


def gaussian_law(scenario: Scenario) -> Law:
    """The law for Gaussian returns, whatever the scenario's distribution."""
    estimator = scenario.estimator
    system = white_system(scenario.r, scenario.assets, scenario.decay)
    if isinstance(estimator, Shifted) and estimator.finite_lag and estimator.wrap:
        law = _wrapped(scenario, system, estimator)
    elif isinstance(estimator, Shifted) and chains.open_fraction(scenario):
        law = _unwrapped(scenario, system, estimator)
    else:
        law = _short_lag(scenario, system)
        if isinstance(estimator, Shifted) and estimator.finite_lag:
            law._method += f"; chains of over {chains.LONGEST:,} links count as endless"
    law._unit = mean_variance(scenario.assets)
    return law
