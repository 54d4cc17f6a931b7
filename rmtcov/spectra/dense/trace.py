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
from . import tuning
from .newton import Point, newton
from .system import Equation


@dataclass(frozen=True)
class Curve:
    """A closed curve with the spectrum on its left, and z G(z) along it."""

    z: Complexes
    moment: Complexes


def _instability(point: Point) -> float:
    """The logarithm of that spectral radius."""
    series, time = point.equation.series, point.equation.time
    out = series.sandwich(point.series, series.dagger(point.series))
    loop = time.sandwich(point.time, time.dagger(point.time)) @ out
    if isinstance(loop, np.ndarray):
        values = np.linalg.eigvals(loop)
    else:
        values = eigs(loop, 1, v0=point.equation.mean + 0j, tol=1e-12, return_eigenvectors=False)
    return float(np.log(np.abs(values).max()))


def _settled(equation: Equation, z: complex, x: Array, step: float) -> tuple[Point, complex] | None:
    """The point of the borderline within a fraction of a step from z, and its direction there."""
    nudge, gradient, start = tuning.NUDGE * step, 0j, z
    for _ in range(tuning.CORRECTOR_STEPS):
        if not (point := newton(equation, z, 0, x, tuning.CURVE_TOLERANCE)):
            return None
        level, x = _instability(point), point.x
        if not gradient:
            for direction in (1, 1j):
                near = newton(equation, z + direction * nudge, 0, x, tuning.CURVE_TOLERANCE)
                if not near:
                    return None
                gradient += direction * (_instability(near) - level) / nudge
        shift = -level / gradient.conjugate() if gradient else step
        if abs(shift) < tuning.SETTLED * step:
            return point, -1j * gradient / abs(gradient)
        z += shift
        if abs(z - start) > tuning.STRAYED * step:
            return None
    return None


def _smoothed(points: Complexes) -> Curve:
    """Three points for each row (z, z G), on a periodic spline."""
    length = np.append(0, np.cumsum(np.abs(np.diff(points[:, 0]))))
    finer = np.interp(np.arange(3 * len(length) - 3) / 3, np.arange(len(length)), length)
    values = CubicSpline(length, points, bc_type="periodic")(finer)
    return Curve(*np.vstack([values, values[0]]).T)


def _follow(point: Point, heading: complex, way: int) -> Complexes | None:
    """Rows (z, z G) along the borderline (back for way = −1), until it closes or meets 0."""
    rows, first_heading = [(point.z, point.moment)], heading
    step, bend = tuning.FIRST_STRIDE * abs(point.z), 0.0
    for _ in range(tuning.MOST_TRIES):
        home = way * (rows[0][0] - point.z) / heading
        heads_home = abs(home - step / 2) < step and abs(heading - first_heading) < 4 * tuning.TURN
        if heads_home and len(rows) > 8:
            return np.array([*rows, rows[0]])
        if abs(point.z) < tuning.ORIGIN:
            return np.array(rows)
        ahead = point.z + way * step * heading * np.exp(0.5j * bend * step)
        found = _settled(point.equation, ahead, point.x, step)
        turn = float(np.angle(found[1] / heading)) if found else np.pi
        if found and abs(turn) < 2 * tuning.TURN:
            (point, heading), bend = found, turn / step
            point.require_resolved()
            rows.append((point.z, point.moment))
            growth = min(tuning.GROWTH, tuning.TURN / max(abs(turn), 1e-9))
            step = min(step * growth, 2 * tuning.TURN * abs(point.z))
        elif (step := step / 2) < tuning.SHORTEST_STRIDE * abs(point.z):
            break
    return None


def _holomorphic(equation: Equation) -> Equation:
    """With 1 × 1 blocks the time side's factor is E itself, where it was E†."""
    factor = equation.time.factor.conj().T
    rough = equation.rough and replace(equation.rough, factor=factor)
    return replace(equation, time=replace(equation.time, factor=factor), rough=rough)


def trace(outside: Point) -> Curve:
    """The borderline that passes just beside this point.

    At r = 1 it may have a corner at z = 0, and is then followed there from both sides.
    """
    equation, step = _holomorphic(outside.equation), tuning.FIRST_STRIDE * abs(outside.z)
    start = _settled(equation, outside.z, outside.x[:, :1, 1:], step)
    if start and (ahead := _follow(*start, 1)) is not None:
        if ahead[-1, 0] == ahead[0, 0]:
            return _smoothed(ahead)
        if (behind := _follow(*start, -1)) is not None:
            return _smoothed(np.vstack([behind[:0:-1], ahead, behind[-1]]))
    raise NotConverged(f"the borderline near {equation.place(outside.z)} could not be followed")
