"""Find every borderline: trace until the curves explain a set of probes and hold all the mass."""

import numpy as np

from ...errors import NotConverged
from . import tuning
from .newton import Point, Solver
from .trace import Curve, trace


def _encloses(curves: list[Curve], z: complex) -> bool:
    turns = sum(np.angle((curve.z[1:] - z) / (curve.z[:-1] - z)).sum() for curve in curves)
    return bool(round(turns / (2 * np.pi)) % 2)


def _touches(curves: list[Curve], z: complex) -> bool:
    """Whether z is so near a curve that its straight pieces cannot say which side z is on."""
    for curve in curves:
        along = (z - curve.z[:-1]) / np.diff(curve.z)
        if (np.abs(along - np.clip(along.real, 0, 1)) < tuning.SAG).any():
            return True
    return False


def _is_unexplained(solver: Solver, curves: list[Curve], z: complex) -> bool:
    return solver.is_inside(solver.at(z)) != _encloses(curves, z) and not _touches(curves, z)


def _beside_new_borderline(solver: Solver, curves: list[Curve], z: complex) -> Point:
    """Bisect between an unexplained point and one beyond the spectrum.

    The path is a spiral: a ray would leave by the tip on the real axis, a poor place to start.
    """
    wrong, right = z, z / abs(z) * solver.equation.bound * (1 + 0.5j)
    while abs(right - wrong) > tuning.BESIDE * abs(wrong):
        middle = wrong * np.sqrt(right / wrong)
        unexplained = _is_unexplained(solver, curves, middle)
        wrong, right = (middle, right) if unexplained else (wrong, middle)
    return min(solver.at(wrong), solver.at(right), key=lambda point: point.damping)


def _integral(curves: list[Curve], z: complex | None = None) -> complex:
    """(1/2πi) ∮ G(w) dw, which is the enclosed mass; or given z, (1/2πi) ∮ G(w) dw/(w − z)."""
    total = 0j
    for curve in curves:
        values = curve.moment if z is None else curve.moment / (curve.z - z)
        total += complex((values[1:] + values[:-1]) @ np.log(curve.z[1:] / curve.z[:-1]))
    return total / (4j * np.pi)


def _island(solver: Solver, curves: list[Curve], atom: float, n: int) -> complex | None:
    """A point of the spectrum that no curve encloses.

    What the enclosed mass and the atom at zero leave of N G is the logarithmic derivative of the
    polynomial whose roots are the missing eigenvalues, and Newton's method leads to one of them.
    """
    for turn in tuning.ISLAND_STARTS:
        z = solver.equation.bound * np.exp(2j * np.pi * turn)
        pace, last = 1.0, 0j
        for _ in range(tuning.MOST_ISLAND_STEPS):
            if _is_unexplained(solver, curves, z):
                return z
            green = 0 if _encloses(curves, z) else solver.at(z).moment / z
            step = 1 / (n * (green + _integral(curves, z) - atom / z))
            if (step * last.conjugate()).real < 0:  # it has jumped over a thin island
                pace /= 2
            z, last = z - pace * step, step
            if abs(z) > 2 * solver.equation.bound:
                break
    return None


def _probes(bound: float, mirrored: bool) -> list[complex]:
    """Rays from the outside in; closer on the real axis, where holes mostly open."""
    inner = tuning.INNERMOST * min(bound, 1)
    rays = [np.geomspace(bound, inner, tuning.ON_AXIS) * sign for sign in (1, -1)]
    angles = np.pi * (np.arange(tuning.RAYS * (1 if mirrored else 2)) + tuning.SLANT) / tuning.RAYS
    rays += [np.geomspace(bound, inner, tuning.OFF_AXIS) * np.exp(1j * angle) for angle in angles]
    return [*np.concatenate(rays), tuning.NEAR_ZERO]


def borderlines(solver: Solver, n: int, mirrored: bool) -> list[Curve]:
    """All components that hold an eigenvalue's worth of mass, and the holes that a probe meets."""
    equation = solver.equation
    curves: list[Curve] = []

    def explain(z: complex) -> None:
        while _is_unexplained(solver, curves, z):
            if len(curves) == tuning.MOST_CURVES:
                raise NotConverged(f"the spectrum has more than {tuning.MOST_CURVES} borderlines")
            curves.append(trace(_beside_new_borderline(solver, curves, z)))

    for z in _probes(equation.bound, mirrored):
        explain(z)
    while True:
        atom = 0 if _encloses(curves, 0) else equation.zero_mass
        missing = 1 - atom - _integral(curves).real
        if abs(missing) < max(tuning.MISSING_EIGENVALUE / n, tuning.MISSING_MASS):
            return curves
        if (island := _island(solver, curves, atom, n)) is None:
            raise NotConverged(f"the borderlines that were found leave out a mass of {missing:.2g}")
        explain(island)
