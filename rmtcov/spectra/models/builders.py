"""From a system to the law that solves it, with the bounds that follow from r."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.special import gammainccinv, gammaincinv

from ...arrays import Array
from ..equation.phase import with_atoms
from ..equation.variances import power_quantile
from ..laws.base import Law, Setting, zero_share
from ..laws.hermitian import ABOVE, BELOW, NEAREST_ZERO, HermitianLaw, Range
from ..laws.radial import RadialLaw, nodes_on_real_axis
from ..solver.points import solve
from ..solver.system import FREQUENCIES, WEIGHT, System

# The search leaves out this share of the largest variances or volatilities, and this share of the
# smallest volatilities, whose tail falls far faster.
TAIL, LOWER_TAIL = 1e-7, 1e-30
# A signed spectrum is searched down to this share of the least product. Beside zero modes it stops
# sooner: there a pole is only x² from the frequencies at which the cosine is 0.
SIGNED_FLOOR, FLOOR_BESIDE_ZERO_MODES = 1e-8, 1e-3


def search_range(system: System, signed: bool = False, spread: float = 1.0) -> Range:
    """Bounds from (1 ± √r)² times the extreme products; `spread` allows for phases beyond 1."""
    r, shape = system.r, system.weights.student_mu / 2
    high = ABOVE * system.top * spread * max(power_quantile(system, TAIL), 1)
    low = BELOW * (1 - math.sqrt(r)) ** 2
    if signed:
        beside = FLOOR_BESIDE_ZERO_MODES * (r - 1) * (system.rule == FREQUENCIES)
        low = max(beside, SIGNED_FLOOR * min(r, 1))
    if shape:
        low *= shape / gammainccinv(shape, LOWER_TAIL)
        high *= shape / max(gammaincinv(shape, TAIL), 1e-40)  # which underflows as μ → 0
    unbounded = bool(shape or system.variances.power_mu)
    return Range(system.low * max(low, NEAREST_ZERO), high, signed, shape > 0 and r >= 1, unbounded)


def on_line(system: System, setting: Setting, signed: bool, spread: float = 1.0) -> HermitianLaw:
    """The law of a Hermitian system."""
    return HermitianLaw(setting, partial(solve, system), search_range(system, signed, spread))


def with_real_phases(base: System, setting: Setting, shares: Array, phases: Array) -> HermitianLaw:
    """The law of R E R†/T for a Hermitian E with these eigenvalues."""
    system = with_atoms(base, shares, phases)
    setting = replace(setting, zero_mass=zero_share(system.r, system.atoms[WEIGHT].sum()))
    return on_line(system, setting, True, np.abs(phases).max())


def on_real_axis(system: System, setting: Setting, bounds: tuple[float, float], method: str) -> Law:
    """The law of a rotationally symmetric system between two known radii."""
    nodes = partial(nodes_on_real_axis, system, bounds, setting.zero_mass)
    return RadialLaw(setting, nodes, bounds, method)
