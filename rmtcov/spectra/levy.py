"""The law of free Lévy returns with α < 2."""

import cmath
import math
from functools import partial

import numpy as np

from ..arrays import Array
from ..scenario import EqualTime, Levy, Scenario
from .builders import search_range
from .laws.base import Law, zero_share
from .laws.hermitian import HermitianLaw, Range
from .laws.radial import RadialLaw, nodes_from_equal_time
from .solver.levy import Stable, solve_levy
from .solver.newton import COLUMNS
from .solver.points import Solution
from .solver.system import System, workspace
from .systems import equal_time_system, extent, mean_variance, white_system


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
    system = equal_time_system(white_system(r, scenario.assets, scenario.estimator.ewma))
    stable = (alpha, _coefficient(alpha, levy.beta), _coefficient(alpha, -levy.beta))
    resolvent = partial(_resolvent, system, stable)
    # The size of the typical eigenvalue: beside the Gaussian one it has a factor (−m_L)^(1 − 2/α).
    typical = min(r, 1 / r) ** (1 - 2 / alpha)
    law: Law
    if isinstance(scenario.estimator, EqualTime):
        gaussian = search_range(system)
        low = typical * max(1e-3 * gaussian.low, 1e-9 * extent(system).low)
        bounds = Range(low, gaussian.high * typical * 1e6 ** (2 / alpha), unbounded=True)
        law = HermitianLaw(resolvent, bounds, zero_share(r))
    else:
        nodes = partial(nodes_from_equal_time, resolvent, r, typical * max(r, 1))
        radii = (math.nan if r >= 1 else 0.0, math.inf)
        law = RadialLaw(nodes, radii, zero_share(r), "from the equal-time equation")
    width = levy.gamma ** (2 / alpha) * max(r, 1) ** (1 - 2 / alpha)
    law._unit = mean_variance(scenario.assets) * width
    return law
