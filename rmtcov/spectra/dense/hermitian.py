"""Density, distribution function and edges on the real line, in the equation's units."""

from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicHermiteSpline, PPoly

from . import tuning
from .newton import Solver


def _across_zero(solver: Solver) -> PPoly:
    """The cdf without the zero modes, interpolated over the stretch that is not resolved."""
    equation = solver.equation
    ends = -equation.resolution, equation.resolution
    below, above = cdf(solver, ends[0]), cdf(solver, ends[1]) - equation.zero_mass
    slopes = [density(solver, x) for x in ends]
    if all(slopes):
        return CubicHermiteSpline(ends, [below, above], slopes)
    rest = max(above - below, 0) / equation.resolution  # an edge at zero: it all lies on one side
    left, right = (rest * bool(slope) for slope in slopes)
    return PPoly([[left, right], [below, below + left * ends[1]]], [ends[0], 0, ends[1]])


def density(solver: Solver, x: float) -> float:
    """−Im G/π without the zero modes."""
    if abs(x) > solver.equation.bound:
        return 0.0
    if abs(x) < solver.equation.resolution:
        return max(float(_across_zero(solver)(x, 1)), 0.0)
    point = solver.at(x)
    green = (point.moment - solver.equation.zero_mass) / point.where
    return max(-green.imag / np.pi, 0.0) if solver.is_inside(point) else 0.0


def cdf(solver: Solver, x: float) -> float:
    """1 − Im Φ/π, where Φ, the mean of log(z − λ), needs no integral:

    r Φ = (1/T) log det(z − Σ x_m B_m) + (1/T) log det(1 − E Σ y_m A_m) + Σ x_m y_m.
    """
    equation = solver.equation
    if abs(x) > equation.bound:
        return float(x > 0)
    if abs(x) < equation.resolution:
        return float(_across_zero(solver)(x)) + equation.zero_mass * (x >= 0)
    point = solver.at(x)
    phase = equation.series.phase(point.x, point.where) + equation.time.phase(point.y)
    phase -= np.pi * float(equation.time.weight[equation.time.factor.real < 0].sum())
    smeared = equation.zero_mass * (np.angle(point.where) - np.pi * (x < 0))
    return float(np.clip(1 - (phase / equation.r + point.moment.imag - smeared) / np.pi, 0, 1))


class _Probe(NamedTuple):
    x: float
    density: float
    cdf: float


def _is_plain(left: _Probe, right: _Probe) -> bool:
    """Whether two points hold the mass that their densities suggest, so that no edge hides."""
    mass = right.cdf - left.cdf
    if not (left.density and right.density):
        return left.density == right.density and mass < tuning.NO_MASS
    trapezoid = (right.x - left.x) * (left.density + right.density) / 2
    allowed = tuning.TRAPEZOID_ERROR * mass + tuning.EDGE_TOLERANCE
    return abs(mass - trapezoid) < allowed and mass < tuning.PLAIN_MASS


def edges(solver: Solver) -> list[tuple[float, float]]:
    """The intervals of the support, by halving every stretch that may hold an edge."""

    def probe(x: float) -> _Probe:
        return _Probe(x, density(solver, x), cdf(solver, x))

    near, far = solver.equation.resolution, 1.001 * solver.equation.bound
    below, above = probe(-near), probe(near)
    found = [0.0] if bool(below.density) != bool(above.density) else []
    stretches = [(probe(-far), below), (above, probe(far))]
    while stretches:
        left, right = stretches.pop()
        middle = (left.x + right.x) / 2
        if right.x - left.x < tuning.EDGE_TOLERANCE * max(abs(middle), tuning.SMALL_EDGE):
            if bool(left.density) != bool(right.density):
                found.append(middle)
        elif not _is_plain(left, right):
            centre = probe(middle)
            stretches += [(left, centre), (centre, right)]
    found.sort()
    return list(zip(found[::2], found[1::2], strict=True))
