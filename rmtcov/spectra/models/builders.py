"""From a system to the law that solves it, with the bounds that follow from r."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.special import gammainccinv, gammaincinv

from ...arrays import Array
from ..geometry.borderlines import BEYOND_UNIT
from ..laws.base import LawCore, Setting, zero_share
from ..laws.hermitian import ABOVE, BELOW, NEAREST_ZERO, HermitianLaw, Range
from ..laws.radial import RadialLaw, nodes_from_equal_time, nodes_on_real_axis
from ..nodes.phase import with_atoms
from ..nodes.variances import power_quantile
from ..solver.points import solve
from ..solver.system import FREQUENCIES, WEIGHT, System
from . import radii

# The search leaves out this share of the largest variances or volatilities, and this share of the
# smallest volatilities, whose tail falls far faster.
TAIL, LOWER_TAIL = 1e-7, 1e-30
# A signed spectrum is searched down to this share of the least product. Beside zero modes it stops
# sooner: there a pole is only x² from the frequencies at which the cosine is 0.
SIGNED_FLOOR, FLOOR_BESIDE_ZERO_MODES = 1e-8, 1e-3
# A volatility can leave a density at zero that is as small as its rule's rounding error. Im z must
# stay above that. At r < 1 the density is smooth there, so nothing is lost by stopping sooner.
FLOOR_WITH_VOLATILITY = 1e-3
# Free Lévy returns reach further both ways: down by this factor, but no nearer to zero than the
# second, and up to where about the third share is left.
LEVY_FLOOR, LEVY_NEAREST, LEVY_TAIL = 1e-3, 1e-9, 1e-6
WHITENED_FLOOR = 1e-6  # of √r, the width of a whitened spectrum, whose density is smooth at zero
ONE_SIDED, NEAR_ONE = 0.99, 0.05  # the |β| and |r − 1| at which that gap comes near a pole
NEAREST_POLE = 1e-3  # well within that gap, and clear of the rounding errors beside the pole


def _meets_pole(system: System) -> bool:
    """A one-sided Lévy law's k has a pole at m = −1, which the gap at 0 reaches if r is about 1."""
    alpha, skew = system.stable
    one_sided = alpha < 1 and abs(skew) > ONE_SIDED * alpha * math.pi / 2
    return one_sided and abs(system.r - 1) < NEAR_ONE


def search_range(system: System, signed: bool = False, spread: float = 1.0) -> Range:
    """Bounds from (1 ± √r)² times the extreme products; `spread` allows for phases beyond 1."""
    r, shape = system.r, system.weights.student_mu / 2
    if system.whitened:
        return Range(WHITENED_FLOOR * math.sqrt(r), BEYOND_UNIT, signed=True, averaged=shape > 0)
    high = ABOVE * system.top * spread * max(power_quantile(system, TAIL), 1)
    low = BELOW * (1 - math.sqrt(r)) ** 2
    if signed:
        beside = FLOOR_BESIDE_ZERO_MODES * (r - 1) * (system.rule == FREQUENCIES)
        faint = FLOOR_WITH_VOLATILITY * r * max(1 - r, 0) ** 2 * bool(shape)
        low = max(beside, faint, SIGNED_FLOOR * min(r, 1))
    if shape:
        low *= 1 if signed else shape / gammainccinv(shape, LOWER_TAIL)
        high *= shape / max(gammaincinv(shape, TAIL), 1e-40)  # which underflows as μ → 0
    low = max(low, NEAREST_ZERO)
    if (alpha := system.stable.alpha) < 2:
        nearest = NEAREST_POLE if _meets_pole(system) else LEVY_NEAREST
        low, high = max(low * LEVY_FLOOR, nearest), high * LEVY_TAIL ** (-2 / alpha)
    unbounded = math.isfinite(system.tail_exponent)
    averaged = shape > 0 and system.rule == FREQUENCIES
    return Range(system.low * low, high, signed, shape > 0 and r >= 1, unbounded, averaged)


def on_line(system: System, setting: Setting, signed: bool, spread: float = 1.0) -> HermitianLaw:
    """The law of a Hermitian system."""
    return HermitianLaw(setting, partial(solve, system), search_range(system, signed, spread))


def with_real_phases(base: System, setting: Setting, shares: Array, phases: Array) -> HermitianLaw:
    """The law of R E R†/T for a Hermitian E with these eigenvalues."""
    system = with_atoms(base, shares, phases)
    setting = replace(setting, zero_mass=zero_share(system.r, system.atoms[WEIGHT].sum()))
    return on_line(system, setting, True, np.abs(phases).max())


def rotationally_symmetric(base: System, system: System, setting: Setting) -> LawCore:
    """The lagged law without memory at t ≪ T, of `base` with the phases of `system`."""
    if not system.heavy_tailed:
        bounds = radii.inner_radius(system), radii.outer_radius(system)
    else:  # only free Lévy returns leave a hole, whose radius is read off the solution
        bounds = math.nan if system.r >= 1 and system.stable.alpha < 2 else 0.0, math.inf
    if system.weights.least < system.weights.most:
        return on_real_axis(system, setting, bounds, "Newton's method along a radius")
    # Models 1, 2a and 2b.
    r, alpha = system.r, system.stable.alpha
    typical = min(r, 1 / r) ** (1 - 2 / alpha) * max(r, 1) if alpha < 2 else 1.0
    nodes = partial(nodes_from_equal_time, partial(solve, base), r, typical)
    return RadialLaw(setting, nodes, bounds)


def on_real_axis(
    system: System, setting: Setting, bounds: tuple[float, float], method: str
) -> LawCore:
    """The law of a rotationally symmetric system between two known radii."""
    nodes = partial(nodes_on_real_axis, system, bounds, setting.zero_mass)
    return RadialLaw(setting, nodes, bounds, method)
