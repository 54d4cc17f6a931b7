"""The law of Gaussian returns: which nodes of time each estimator has."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from ...scenario import EqualTime, Lagged, Market, Scenario, Shifted, Symmetrised
from ..equation import base_system, chains
from ..equation.phase import on_frequencies, with_atoms
from ..laws.base import Law, Setting, zero_share
from ..laws.flat import FlatLaw
from ..laws.plane import PlaneLaw
from ..solver.system import System
from . import radii
from .builders import on_line, on_real_axis, rotationally_symmetric, with_real_phases
from .market import market_outliers

# The corners of a polygon fade as (r/(1 + r))^(corners/2): to exp(−15) at this many times 1 + r.
FAINT_CORNERS = 30


def _short_lag(scenario: Scenario, base: System, setting: Setting) -> Law:
    """t ≪ T, where wrap-around makes no difference."""
    system = on_frequencies(base, scenario.estimator)
    if isinstance(scenario.assets, Market):
        setting = replace(setting, outliers=partial(market_outliers, scenario, system))
    if not isinstance(scenario.estimator, Lagged):
        return on_line(system, setting, signed=not isinstance(scenario.estimator, EqualTime))
    if system.memories.poles.any():
        # Models 3, 4a, 4b and the bulk of 4c. Memory breaks the rotational symmetry, so the
        # borderline is traced.
        return PlaneLaw(setting, system, 1)
    return rotationally_symmetric(base, system, setting)


def _wrapped(scenario: Scenario, system: System, setting: Setting, estimator: Shifted) -> Law:
    """The shift modulo T has the T/gcd(t, T)-th roots of unity for eigenvalues."""
    corners = scenario.steps // math.gcd(estimator.lag, scenario.steps)
    lagged = isinstance(estimator, Lagged)
    if corners > (FAINT_CORNERS * (1 + system.r) if lagged else chains.LONGEST):
        note = f"its {corners} corners are too faint to tell from the law for t ≪ T"
        return _short_lag(scenario, system, replace(setting, notes=(note,)))
    shares = np.full(corners, 1 / corners)
    roots = np.exp(2j * np.pi * np.arange(corners) / corners)
    if lagged and corners > 2:
        return PlaneLaw(setting, with_atoms(system, shares, roots), corners)
    line = with_real_phases(system, setting, shares, roots.real)
    return FlatLaw(line) if lagged else line


def _unwrapped(scenario: Scenario, system: System, setting: Setting) -> Law:
    """Without wrap-around the time steps fall into t open chains."""
    if not (fraction := chains.open_fraction(scenario)):
        note = f"chains of over {chains.LONGEST:,} links count as endless"
        return _short_lag(scenario, system, replace(setting, notes=(note,)))
    if isinstance(scenario.estimator, Symmetrised):  # the weights are part of the phases
        flat = base_system(system.r, scenario.assets)
        return with_real_phases(flat, setting, *chains.symmetrised_phases(system, fraction))
    bounds = 0.0, radii.open_chain_radius(system, fraction)
    setting = replace(setting, zero_mass=zero_share(system.r, 1 - fraction))
    chain = chains.with_open_chains(system, fraction)
    return on_real_axis(chain, setting, bounds, "the recursion along the weighted chains")


def gaussian_law(scenario: Scenario, scale: float = 1.0) -> Law:
    """The law for Gaussian returns, with every variance multiplied by `scale`."""
    return law_of(scenario, base_system(scenario.r, scenario.assets, scenario.decay, scale))


def law_of(scenario: Scenario, system: System) -> Law:
    """Give a base system the phases of the scenario's estimator, and pick the kind of law."""
    estimator = scenario.estimator
    setting = Setting(scenario, system.unit, zero_share(scenario.r))
    if not (isinstance(estimator, Shifted) and estimator.finite_lag):
        return _short_lag(scenario, system, setting)
    if estimator.wrap:
        return _wrapped(scenario, system, setting, estimator)
    return _unwrapped(scenario, system, setting)
