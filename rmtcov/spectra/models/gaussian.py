"""The law of Gaussian returns: which nodes of time each estimator has."""

import math
from dataclasses import replace

import numpy as np

from ...scenario import EqualTime, Lagged, Market, Scenario, Shifted, Symmetrised
from .. import lags
from ..laws.base import NO_OUTLIERS, LawCore, Setting, zero_share
from ..laws.flat import FlatLaw
from ..laws.plane import PlaneLaw
from ..nodes import chains
from ..nodes.memory import grouped
from ..nodes.phase import on_frequencies, with_atoms
from ..nodes.systems import base_system
from ..solver.system import System
from . import finite_lag, radii
from .builders import on_line, on_real_axis, rotationally_symmetric, with_real_phases
from .outliers import Outliers
from .spikes import Nodes

PERIODIC = "the series count as periodic, which moves the largest few eigenvalues by about τ/T"


def _noting(setting: Setting, note: str) -> Setting:
    return replace(setting, notes=(*setting.notes, note))


def _with_outliers(
    setting: Setting, scenario: Scenario, system: System, listed: Nodes | None = None
) -> Setting:
    if not (scenario.assets.planted or isinstance(scenario.assets, Market)):
        return setting
    if system.heavy_tailed:
        return _noting(setting, NO_OUTLIERS)
    return replace(setting, outliers=Outliers(scenario, system, listed))


def _short_lag(
    scenario: Scenario, base: System, setting: Setting, listed: Nodes | None = None
) -> LawCore:
    """t ≪ T, where wrap-around makes no difference."""
    scenario = lags.with_lag_to_solve(scenario)
    system = on_frequencies(base, scenario.estimator)
    setting = _with_outliers(setting, scenario, system, listed)
    if not isinstance(scenario.estimator, Lagged):
        return on_line(system, setting, signed=not isinstance(scenario.estimator, EqualTime))
    if system.memories.poles.any():
        # Models 3, 4a, 4b and the bulk of 4c. Memory breaks the rotational symmetry, so the
        # borderline is traced.
        return PlaneLaw(setting, system, 1)
    return rotationally_symmetric(base, system, setting)


def _wrapped(scenario: Scenario, base: System, setting: Setting, estimator: Shifted) -> LawCore:
    """The shift modulo T has the T/gcd(t, T)-th roots of unity for eigenvalues."""
    lag, steps, lagged = estimator.lag, scenario.steps, isinstance(estimator, Lagged)
    corners, time = steps // math.gcd(lag, steps), lags.longest_memory(scenario)
    short = lags.counts_as_short(scenario)
    if scenario.has_memory and short:
        return _short_lag(scenario, base, _noting(setting, "t/T is too small to matter"))
    listed = finite_lag.wrapped_nodes(lag, steps, time) if time and not short else None
    if not scenario.has_memory and lags.has_faint_corners(scenario):
        note = f"its {corners} corners are too faint to tell from the law for t ≪ T"
        return _short_lag(scenario, base, _noting(setting, note), listed)
    if listed and scenario.has_memory:
        nodes, folds, setting = listed, 1, _noting(setting, PERIODIC)
    else:
        nodes, folds = finite_lag.wrapped_nodes(lag, steps, 0), corners
        listed = listed or finite_lag.wrapped_nodes(lag, steps, time)
    powers = np.array([memory.power(nodes.p) for memory in grouped(scenario.assets.memories)[0]])
    if lagged and corners > 2:
        system = with_atoms(base, nodes.shares, nodes.phases, powers)
        return PlaneLaw(_with_outliers(setting, scenario, system, listed), system, folds)
    system = with_atoms(base, nodes.shares, nodes.phases.real, powers)
    setting = _with_outliers(setting, scenario, system, listed._replace(phases=listed.phases.real))
    line = on_line(system, replace(setting, zero_mass=finite_lag.zero_mass(system)), signed=True)
    return FlatLaw(line) if lagged else line


def _unwrapped(scenario: Scenario, system: System, setting: Setting) -> LawCore:
    """Without wrap-around the time steps fall into t open chains, at each frequency if t ≫ τ."""
    if not (fraction := chains.open_fraction(scenario)):
        note = f"chains of over {chains.LONGEST:,} links count as endless"
        return _short_lag(scenario, system, _noting(setting, note))
    if not lags.has_chains(scenario):
        return _short_lag(scenario, system, _noting(setting, "t/T is neglected beside the memory"))
    memory = scenario.assets.memories[0]
    if not memory.is_white:
        setting = _noting(setting, "the memory counts as forgotten after one lag")
    if isinstance(scenario.estimator, Symmetrised):  # the weights are part of the phases
        flat = base_system(system.r, scenario.assets)
        own = chains.symmetrised_phases(system, fraction)
        shares, phases = finite_lag.merged(finite_lag.at_each_frequency(*own, memory.time), memory)
        if scenario.assets.planted:
            listed = finite_lag.at_each_frequency(*own, lags.longest_memory(scenario))
            setting = _with_outliers(setting, scenario, with_atoms(flat, shares, phases), listed)
        return with_real_phases(flat, setting, shares, phases)
    bounds = 0.0, radii.open_chain_radius(system, fraction, memory=memory)
    setting = replace(setting, zero_mass=zero_share(system.r, 1 - fraction))
    chain = finite_lag.with_memory(chains.with_open_chains(system, fraction), memory)
    return on_real_axis(chain, setting, bounds, "the recursion along the weighted chains")


def gaussian_law(scenario: Scenario, scale: float = 1.0) -> LawCore:
    """The law for Gaussian returns, with every variance multiplied by `scale`."""
    return law_of(scenario, base_system(scenario.r, scenario.assets, scenario.decay, scale))


def law_of(scenario: Scenario, system: System) -> LawCore:
    """Give a base system the phases of the scenario's estimator, and pick the kind of law."""
    estimator = scenario.estimator
    setting = Setting(scenario, system.unit, zero_share(scenario.r))
    if not (isinstance(estimator, Shifted) and estimator.finite_lag):
        return _short_lag(scenario, system, setting)
    if estimator.wrap:
        return _wrapped(scenario, system, setting, estimator)
    return _unwrapped(scenario, system, setting)
