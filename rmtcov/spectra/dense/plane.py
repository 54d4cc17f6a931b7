"""Density and radial laws in the complex plane, in the equation's units."""

from collections.abc import Callable

import numpy as np

from ...errors import NotConverged
from . import tuning
from .newton import Solver

_SECOND = np.diag([0, 1])


def density(solver: Solver, z: complex) -> float:
    """(1/π) ∂G/∂z̄, by implicit differentiation.

    Multiplying z̄ by 1 + δ acts on the series side as dividing the second row of x, and then the
    second column of y, by 1 + δ; so the derivative needs no more than Newton's matrix.
    """
    if abs(z) > solver.equation.bound:
        return 0.0
    near = tuning.NEAR_ZERO
    point = solver.at(z if abs(z) > near else near * np.exp(1j * np.angle(z)))
    if not solver.is_inside(point):
        return 0.0
    direct = -(point.slope @ (_SECOND @ point.sigma).ravel()) - (point.y @ _SECOND).ravel()
    try:
        dx = point.correction(point.feedback @ direct, 1e-10)
    except np.linalg.LinAlgError as error:
        raise NotConverged(f"the density at {solver.equation.place(z)} is unknown") from error
    dy = (direct + point.slope @ dx).reshape(point.y.shape)
    change = np.sum(dx.reshape(dy.shape)[:, 0] * point.y[:, :, 0] + point.sigma[:, 0] * dy[:, :, 0])
    return max(float(change.real) / (solver.equation.r * np.pi * abs(point.z) ** 2), 0.0)


def _circle_mean(
    function: Callable[[complex], float], radius: float, mirrored: bool, tolerance: float
) -> float:
    """Adaptive Simpson's rule, in order round the circle so that each solve starts the next."""

    def at(share: float) -> float:
        return function(radius * np.exp(1j * np.pi * share * (1 if mirrored else 2)))

    def integral(left: float, right: float, first: float, middle: float, last: float) -> float:
        width, centre = right - left, (left + right) / 2
        early, late = at(left + width / 4), at(right - width / 4)
        coarse = width * (first + 4 * middle + last) / 6
        fine = width * (first + 4 * early + 2 * middle + 4 * late + last) / 12
        if abs(fine - coarse) < tolerance * scale:
            return fine
        before = integral(left, centre, first, early, middle)
        return before + integral(centre, right, middle, late, last)

    knots = np.linspace(0, 1, 7 if mirrored else 13) ** tuning.UNEVEN
    shares = np.interp(np.arange(2 * len(knots) - 1) / 2, np.arange(len(knots)), knots)
    values = [at(share) for share in shares]
    scale = max(float(np.mean(np.abs(values))), tuning.LEAST_MEAN)
    starts = range(0, len(shares) - 1, 2)
    return sum(integral(shares[k], shares[k + 2], *values[k : k + 3]) for k in starts)


def cdf(solver: Solver, radius: float, mirrored: bool) -> float:
    """The mean of Re z G over the circle. A mirrored spectrum needs only its upper half."""
    if not 0 < radius <= solver.equation.bound:
        return solver.equation.zero_mass if radius == 0 else float(radius > 0)
    zero, circle = solver.equation.zero_mass, max(radius, tuning.NEAR_ZERO)
    share = _circle_mean(lambda z: solver.at(z).moment.real, circle, mirrored, tuning.CDF_TOLERANCE)
    return zero + float(np.clip(share - zero, 0, 1 - zero)) * min(radius / tuning.NEAR_ZERO, 1)


def radial_density(solver: Solver, radius: float, mirrored: bool) -> float:
    """2πR times the mean density over the circle."""
    if not 0 < radius <= solver.equation.bound:
        return 0.0
    length, tolerance = 2 * np.pi * radius, tuning.DENSITY_TOLERANCE
    return _circle_mean(lambda z: length * density(solver, z), radius, mirrored, tolerance)
