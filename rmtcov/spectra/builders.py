"""From a system to the law that solves it, with the bounds that follow from r."""

import math
from functools import partial

import numpy as np
from scipy.special import gammainccinv, gammaincinv

from ..arrays import Array
from .laws.base import Law, zero_share
from .laws.hermitian import HermitianLaw, Range
from .laws.radial import RadialLaw, nodes_on_real_axis
from .solver.points import solve
from .solver.system import CIRCLE, STUDENT, System
from .systems import extent, power_quantile, with_atoms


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


def on_line(system: System, signed: bool, rank: float = 1.0, spread: float = 1.0) -> HermitianLaw:
    """The law of a Hermitian system."""
    bounds = search_range(system, signed, spread)
    return HermitianLaw(partial(solve, system), bounds, zero_share(system.r, rank))


def with_real_phases(system: System, weights: Array, phases: Array) -> HermitianLaw:
    """The law of R E R†/T for a Hermitian E with these eigenvalues."""
    system = with_atoms(system, weights, phases)
    return on_line(system, True, system.atoms[0].sum(), np.abs(phases).max())


def on_real_axis(system: System, bounds: tuple[float, float], rank: float, method: str) -> Law:
    """The law of a rotationally symmetric system between two known radii."""
    zero_mass = zero_share(system.r, rank)
    return RadialLaw(
        partial(nodes_on_real_axis, system, bounds, zero_mass), bounds, zero_mass, method
    )
