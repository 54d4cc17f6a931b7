"""Follow a borderline: the curve on which a vanishing s reproduces itself at ε = 0.

A point of the curve is a state followed by Re z and Im z. The spectrum has mirror lines at the
angles 0 and `wedge`, so each piece of the curve is followed only from one of them to the next.
"""

import cmath
import math

from ...arrays import Array
from .jit import entry, folded, inner
from .linear import copy, factor, substitute
from .reference import by_address
from .sides import drive, green_change, green_function, linearise
from .system import System, Work

# How a piece ends.
LOST, FIRST_RAY, SECOND_RAY, ORIGIN, OPEN = range(5)
EXACT = 1e-9  # the tolerance on a mirror line


@folded
def _bordered(system: System, work: Work, point: Array, normal: complex) -> None:
    """Factor the Jacobian with z free, bordered by: the size of s, and no motion along `normal`."""
    size, matrix = len(work.inner), work.matrix
    z = complex(point[size], point[size + 1])
    linearise(system, work, point, z, 0.0)
    green_function(system, work, point, z, 0.0)
    for i in range(size):
        matrix[i, size], matrix[i, size + 1] = -drive(work, i, 0), -drive(work, i, 1)
        matrix[size, i], matrix[size + 1, i] = 1.0 if i % 3 == 2 else 0.0, 0.0
    matrix[size, size] = matrix[size, size + 1] = 0.0
    matrix[size + 1, size], matrix[size + 1, size + 1] = normal.real, normal.imag
    for m in range(2, size, 3):  # measure s relative to itself
        for j in range(size + 2):
            matrix[m, j] /= point[m]
        for i in range(size):
            matrix[i, m] *= point[m]
    factor(matrix, work.pivots, size + 2)


@inner
def _correct(
    system: System, work: Work, point: Array, normal: complex, reach: float, tolerance: float
) -> int:
    """Newton's method back to the curve within `reach`; return its steps, or 0 on failure."""
    size, step = len(work.inner), work.vector
    start = complex(point[size], point[size + 1])
    for count in range(1, 30 if tolerance <= EXACT else 6):
        _bordered(system, work, point, normal)
        if work.nearest[0] < system.blur**2:
            return 0
        error = 0.0
        for i in range(size):
            step[i] = work.outer[i] - point[i]
            if i % 3 == 2:  # solve 1/L = 1, which is linear in the distance from a pole
                gain = work.outer[i] / point[i]
                step[i] = (gain - 1) * min(gain, 2.0)
                error = max(error, 0.02 * abs(gain - 1))
        step[size] = step[size + 1] = 0.0
        substitute(work.matrix, work.pivots, size + 2, step)
        for i in range(size + 2):
            if i < size and i % 3 == 2:
                point[i] *= math.exp(min(max(step[i], -2.0), 2.0))
            else:
                point[i] += step[i]
                error = max(error, abs(step[i]) / max(abs(start), abs(point[i])))
        if not abs(complex(point[size], point[size + 1]) - start) <= reach:
            return 0
        if error < tolerance:
            return count
    return 0


@inner
def _direction(work: Work, target: Array) -> complex:
    """Set `target` to the motion of a point per unit length, and return that of z.

    The sign of the determinant orients it, so it reverses on the far side of a band or a neck.
    """
    size = len(work.inner)
    sign = 1.0
    for i in range(size + 2):
        target[i] = 0.0
        if (work.matrix[i, i] < 0) != (work.pivots[i] != i):
            sign = -sign
    target[size + 1] = sign
    substitute(work.matrix, work.pivots, size + 2, target)
    length = math.hypot(target[size], target[size + 1])
    for i in range(size + 2):
        target[i] /= length
    return complex(target[size], target[size + 1])


@inner
def _record(
    system: System, work: Work, point: Array, motion: Array, way: float, row: Array
) -> None:
    """Write z, dz/ds, G and dG/ds."""
    size = len(work.inner)
    z, dz = complex(point[size], point[size + 1]), complex(motion[size], motion[size + 1])
    green_function(system, work, point, z, 0.0)
    green = work.green
    change = complex(green_change(system, work, motion, 0), green_change(system, work, motion, 1))
    change += complex(green[1, 0], green[1, 1]) * dz
    row[0], row[1], row[2], row[3] = z, way * dz, complex(green[0, 0], green[0, 1]), way * change


@entry
def trace_piece(
    given: System,
    memory: Work,
    point: Array,
    ray: int,
    wedge: float,
    bounds: tuple[float, float, float],
    turn: float,
    rows: Array,
) -> tuple[int, int]:
    """Start from `point`, near a crossing of a mirror line; return the rows filled and the end.

    `bounds` holds how far the crossing may be from the start, the radius that counts as zero, and
    the radius at which an unbounded curve is left. Each step turns by at most `turn` radians.
    """
    system, work = by_address(given), by_address(memory)
    size = len(work.inner)
    trial, motion, previous, fresh = work.saved[1], work.saved[2], work.saved[3], work.saved[4]
    mirror = cmath.rect(1.0, wedge)
    inward = 1j if ray == FIRST_RAY else -1j * mirror
    if not _correct(system, work, point, inward, bounds[0], EXACT):
        return 0, LOST
    way = 1.0 if (_direction(work, motion) / inward).real > 0 else -1.0
    _record(system, work, point, motion, way, rows[0])
    copy(motion, previous, size + 2)
    count, length, last = 1, 0.02 * turn * abs(rows[0, 0]), 1.0
    while count < len(rows):
        z, heading = rows[count - 1, 0], rows[count - 1, 1]
        if abs(z) < bounds[1]:
            return count, ORIGIN
        # An unbounded spectrum ends in a needle along a mirror line, followed while it has width.
        needle = abs((z * mirror.conjugate()).imag if (z / mirror).real > z.real else z.imag)
        thin = needle < 7e-4 * turn**2 * abs(z) and (heading * z.conjugate()).real > 0.9 * abs(z)
        if abs(z) > bounds[2] or (thin and system.power_mu > 0):
            return count, OPEN
        if length < 1e-11 * abs(z):
            break
        end, normal, step = LOST, heading, length
        for candidate, side in ((FIRST_RAY, 1j), (SECOND_RAY, -1j * mirror)):
            height, descent = (z / side).real, -(heading / side).real
            outward = (z + heading * (height / descent)) / (
                1.0 if candidate == FIRST_RAY else mirror
            )
            if descent > 0 and 0 < height < 1.3 * length * descent and outward.real > 0:
                if descent > math.cos(turn):
                    end, normal, step = candidate, side, height / descent
                else:
                    step = min(step, 0.6 * height / descent)
        for i in range(size + 2):
            change = way * step * (motion[i] + 0.5 * step * (motion[i] - previous[i]) / last)
            relative = i < size and i % 3 == 2
            trial[i] = point[i] * math.exp(change) if relative else point[i] + change
        if end != LOST:
            landed = complex(trial[size], trial[size + 1])
            landed -= normal * (landed / normal).real
            trial[size], trial[size + 1] = landed.real, landed.imag
        tolerance = min(2e-5, 2e-3 * needle / abs(z) + 2 * EXACT) if end == LOST else EXACT
        steps = _correct(system, work, trial, normal, turn * step + tolerance * abs(z), tolerance)
        bend = abs(cmath.phase(way * _direction(work, fresh) / heading)) if steps else math.nan
        if not bend < 1.5 * turn:
            length = 0.4 * step
            continue
        copy(motion, previous, size + 2)
        copy(fresh, motion, size + 2)
        copy(trial, point, size + 2)
        _record(system, work, point, motion, way, rows[count])
        count, last = count + 1, step
        if end != LOST:
            return count, end
        growth = min(2.0 if steps < 3 else 1.1 if steps == 3 else 0.8, turn / (bend + 1e-9))
        length = min(step * growth, 1.5 * turn * abs(rows[count - 1, 0]))
    return count, LOST
