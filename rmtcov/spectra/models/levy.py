"""The law of free Lévy returns with α < 2."""

import cmath
import math
from functools import partial

import numpy as np

from ...arrays import Array
from ...scenario import EqualTime, Levy, Scenario
from ..equation import base_system
from ..equation.phase import on_frequencies
from ..laws.base import Law, Setting, zero_share
from ..laws.hermitian import HermitianLaw, Range
from ..laws.radial import RadialLaw, nodes_from_equal_time
from ..solver.levy import Stable, solve_levy
from ..solver.newton import COLUMNS
from ..solver.points import Solution
from ..solver.system import System, workspace
from .builders import search_range


def _coefficient(alpha: float, beta: float) -> complex:
    """b in z = b G^(α−1) + 1/G, which defines the free stable law of unit width."""
    turns = 1 + alpha * (1 + beta) / 2 if alpha < 1 else (alpha / 2 - 1) * (1 + beta)
    return cmath.exp(1j * math.pi * turns)


def _resolvent(system: System, stable: Stable, x: Array, y: Array, /, **_: object) -> Solution:
    points, results = np.array(x + 1j * y), np.empty((len(x), COLUMNS))
    solve_levy(system, workspace(system), stable, points, np.empty((8, 4), complex), results)
    return Solution(points, np.zeros((len(x), 3)), results)


def levy_law(scenario: Scenario, levy: Levy) -> Law:
    """For r > 1 the returns are T columns of an N × N free stable matrix, times r^(1 − 1/α)."""
    r, alpha = scenario.r, levy.alpha
    width, equal_time = levy.gamma ** (2 / alpha) * max(r, 1) ** (1 - 2 / alpha), EqualTime()
    system = on_frequencies(base_system(r, scenario.assets, scenario.decay, width), equal_time)
    setting = Setting(scenario, system.unit, zero_share(r))
    stable = (alpha, _coefficient(alpha, levy.beta), _coefficient(alpha, -levy.beta))
    resolvent = partial(_resolvent, system, stable)
    # The size of the typical eigenvalue: beside the Gaussian one it has a factor (−m_L)^(1 − 2/α).
    typical = min(r, 1 / r) ** (1 - 2 / alpha)
    if isinstance(scenario.estimator, EqualTime):
        gaussian = search_range(system)
        low = typical * max(1e-3 * gaussian.low, 1e-9 * system.low)
        bounds = Range(low, gaussian.high * typical * 1e6 ** (2 / alpha), unbounded=True)
        return HermitianLaw(setting, resolvent, bounds)
    nodes = partial(nodes_from_equal_time, resolvent, r, typical * max(r, 1))
    return RadialLaw(setting, nodes, (math.nan if r >= 1 else 0.0, math.inf))
