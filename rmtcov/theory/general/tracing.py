"""Follow one borderline of a complex spectrum.

Outside the spectrum the blocks are 1 × 1 and holomorphic in z. That solution is stable as long as
the map x → time(W (series(W x W†)) W†) has a spectral radius below 1, and the borderline is where
the radius reaches 1.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.sparse.linalg import eigs

from ...arrays import Array, Complexes
from ...errors import NotConverged
from .equation import Equation
from .solver import Point, newton

_TURN = 0.05  # radians between neighbouring points
_MOST_TRIES = 20_000


@dataclass(frozen=True)
class Curve:
    """A closed curve with the spectrum on its left, and z G(z) along it."""

    z: Complexes
    moment: Complexes


def _instability(point: Point) -> float:
    """The logarithm of that spectral radius."""
    series, time = point.equation.series, point.equation.time
    loop = time.sandwich(point.time, time.dagger(point.time)) @ series.sandwich(
        point.series, series.dagger(point.series)
    )
    if isinstance(loop, np.ndarray):
        values = np.linalg.eigvals(loop)
    else:
        values = eigs(loop, 1, v0=point.equation.mean + 0j, tol=1e-12, return_eigenvectors=False)
    return float(np.log(np.abs(values).max()))


def _settled(equation: Equation, z: complex, x: Array, step: float) -> tuple[Point, complex] | None:
    """The point of the borderline within a fraction of a step from z, and its direction there."""
    nudge, gradient, start = 1e-3 * step, 0j, z
    for _ in range(6):
        if not (point := newton(equation, z, 0, x)):
            return None
        level, x = _instability(point), point.x
        if not gradient:
            for direction in (1, 1j):
                if not (near := newton(equation, z + direction * nudge, 0, x)):
                    return None
                gradient += direction * (_instability(near) - level) / nudge
        shift = -level / gradient.conjugate() if gradient else step
        if abs(shift) < 1e-4 * step:
            return point, -1j * gradient / abs(gradient)
        z += shift
        if abs(z - start) > 0.2 * step:
            return None
    return None


def _smoothed(points: Complexes) -> Curve:
    """Three points for each row (z, z G), on a periodic spline."""
    length = np.append(0, np.cumsum(np.abs(np.diff(points[:, 0]))))
    finer = np.interp(np.arange(3 * len(length) - 3) / 3, np.arange(len(length)), length)
    values = CubicSpline(length, points, bc_type="periodic")(finer)
    return Curve(*np.vstack([values, values[0]]).T)


def trace(outside: Point) -> Curve:
    """The borderline that passes just beside this point."""
    doubled = outside.equation
    equation = replace(
        doubled, time=replace(doubled.time, factor=doubled.time.factor.conj().T), rough=None
    )
    if doubled.rough is not None:
        equation = replace(equation, rough=replace(doubled.rough, factor=equation.time.factor))
    step, bend = 1e-3 * abs(outside.z), 0.0
    found = _settled(equation, outside.z, outside.x[:, :1, 1:], step)
    if found:
        (point, heading), first_heading = found, found[1]
        points = [(point.z, point.moment)]
        for _ in range(_MOST_TRIES):
            home = (points[0][0] - point.z) / heading
            if (
                len(points) > 8
                and abs(home - step / 2) < step
                and abs(heading - first_heading) < 4 * _TURN
            ):
                return _smoothed(np.array([*points, points[0]]))
            found = _settled(
                equation, point.z + step * heading * np.exp(0.5j * bend * step), point.x, step
            )
            turn = float(np.angle(found[1] / heading)) if found else np.pi
            if found and abs(turn) < 2 * _TURN:
                (point, heading), bend = found, turn / step
                point.require_resolved()
                points.append((point.z, point.moment))
                step = min(step * min(1.5, _TURN / max(abs(turn), 1e-9)), 2 * _TURN * abs(point.z))
            elif (step := step / 2) < 1e-9 * abs(point.z):
                break
    raise NotConverged(
        f"the borderline near z = {outside.z * equation.scale:g} could not be followed"
    )
