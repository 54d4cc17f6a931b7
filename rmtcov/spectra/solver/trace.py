"""Follow a borderline: the curve on which a vanishing s reproduces itself at ε = 0.

A point of the curve is a state followed by Re z and Im z. The spectrum has two mirror lines, the
first along the real axis, so each piece of the curve is followed only from one to the next.
"""

import cmath
import math
from typing import NamedTuple

from ...arrays import Array
from . import tuning
from .equation import drive, green_change, green_function, linearise
from .glue.by_address import by_address
from .glue.decorators import entry, in_loop, inlined, kernel
from .linear import copy, factor, substitute
from .system import System, Work

# How a piece ends.
LOST, FIRST_RAY, SECOND_RAY, ORIGIN, OPEN = range(5)
# Rows of `work.saved`: the predicted point, and the motion now, one point back and at the trial.
TRIAL, MOTION, PREVIOUS, FRESH = range(1, 5)


class Course(NamedTuple):
    """What bounds the tracing of one piece."""

    mirror: complex  # the direction of the second mirror line
    reach: float  # how far the crossing of a mirror line may be from the start
    zero: float  # the radius that counts as zero
    far: float  # the radius at which an unbounded curve is left
    turn: float  # radians that one stride may turn by


@in_loop
def _position(point: Array) -> complex:
    return complex(point[-2], point[-1])


@inlined
def _bordered(system: System, work: Work, point: Array, normal: complex) -> None:
    """Factor the Jacobian with z free, bordered by: the size of s, and no motion along `normal`."""
    size, matrix = len(work.g), work.matrix
    z = _position(point)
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


@kernel
def _correct(
    system: System, work: Work, point: Array, normal: complex, reach: float, tolerance: float
) -> int:
    """Newton's method back to the curve within `reach`; return its steps, or 0 on failure."""
    size, step = len(work.g), work.vector
    start, longest = _position(point), tuning.LONGEST_LOG_STEP
    most = tuning.MIRROR_STEPS if tolerance <= tuning.ON_MIRROR else tuning.CURVE_STEPS
    for count in range(1, 1 + most):
        _bordered(system, work, point, normal)
        if work.nearest[0] < system.weights.blur**2:
            return 0
        error = 0.0
        for i in range(size):
            step[i] = work.sigma[i] - point[i]
            if i % 3 == 2:  # solve 1/L = 1, which is linear in the distance from a pole
                gain = work.sigma[i] / point[i]
                step[i] = (gain - 1) * min(gain, tuning.MOST_GAIN)
                error = max(error, tuning.WEIGHT_OF_STABILITY * abs(gain - 1))
        step[size] = step[size + 1] = 0.0
        substitute(work.matrix, work.pivots, size + 2, step)
        for i in range(size + 2):
            if i < size and i % 3 == 2:
                point[i] *= math.exp(min(max(step[i], -longest), longest))
            else:
                point[i] += step[i]
                error = max(error, abs(step[i]) / max(abs(start), abs(point[i])))
        if not abs(_position(point) - start) <= reach:
            return 0
        if error < tolerance:
            return count
    return 0


@kernel
def _direction(work: Work, target: Array) -> complex:
    """Set `target` to the motion of a point per unit length, and return that of z.

    The sign of the determinant orients it with the spectrum on its right, so it reverses on the
    far side of a band or a neck.
    """
    size = len(work.g)
    sign = 1.0
    for i in range(size + 2):
        target[i] = 0.0
        if (work.matrix[i, i] < 0) != (work.pivots[i] != i):
            sign = -sign
    target[size + 1] = sign
    substitute(work.matrix, work.pivots, size + 2, target)
    length = abs(_position(target))
    for i in range(size + 2):
        target[i] /= length
    return _position(target)


@kernel
def _record(
    system: System, work: Work, point: Array, motion: Array, way: float, row: Array
) -> None:
    """Write z, dz/ds, G and dG/ds."""
    z, dz = _position(point), _position(motion)
    green_function(system, work, point, z, 0.0)
    green = work.green
    change = complex(green_change(work, motion, 0), green_change(work, motion, 1))
    change += complex(green[1, 0], green[1, 1]) * dz
    row[0], row[1], row[2], row[3] = z, way * dz, complex(green[0, 0], green[0, 1]), way * change


@in_loop
def _width(z: complex, mirror: complex) -> float:
    """The distance of z from the nearer mirror line."""
    return abs((z / mirror).imag if (z / mirror).real > z.real else z.imag)


@in_loop
def _aim(
    z: complex, heading: complex, mirror: complex, length: float, turn: float
) -> tuple[int, complex, float]:
    """The mirror line that the next stride lands on or LOST, the normal there, and its length."""
    end, normal, stride = LOST, heading, length
    for ray, along, inward in ((FIRST_RAY, 1 + 0j, 1j), (SECOND_RAY, mirror, -1j * mirror)):
        height, descent = (z / inward).real, -(heading / inward).real
        reached = descent > 0 and 0 < height < tuning.LOOK_AHEAD * length * descent
        if reached and ((z + heading * (height / descent)) / along).real > 0:
            if descent > math.cos(turn):
                end, normal, stride = ray, inward, height / descent
            else:
                stride = min(stride, tuning.APPROACH * height / descent)
    return end, normal, stride


@in_loop
def _extrapolate(work: Work, point: Array, stride: float, past: float, onto: complex) -> None:
    """Predict along the parabola through two motions; then drop the part of z along `onto`."""
    trial, motion, previous = work.saved[TRIAL], work.saved[MOTION], work.saved[PREVIOUS]
    for i in range(len(point)):
        change = stride * (motion[i] + past * (motion[i] - previous[i]))
        trial[i] = point[i] * math.exp(change) if i % 3 == 2 else point[i] + change
    z = _position(trial) - onto * (_position(trial) * onto.conjugate()).real
    trial[-2], trial[-1] = z.real, z.imag


@entry
def trace_piece(
    given: System, memory: Work, point: Array, ray: int, course: Course, rows: Array
) -> tuple[int, int, bool]:
    """Predict and correct from `point`, near a mirror line.

    Return the rows filled, the end, and whether the spectrum lies on the left of the way taken.
    """
    system, work = by_address(given), by_address(memory)
    trial, motion, fresh = work.saved[TRIAL], work.saved[MOTION], work.saved[FRESH]
    mirror, turn, size = course.mirror, course.turn, len(point)
    inward = 1j if ray == FIRST_RAY else -1j * mirror
    if not _correct(system, work, point, inward, course.reach, tuning.ON_MIRROR):
        return 0, LOST, True
    way = 1.0 if (_direction(work, motion) / inward).real > 0 else -1.0
    on_left = way < 0
    _record(system, work, point, motion, way, rows[0])
    copy(motion, work.saved[PREVIOUS], size)
    count, length, last = 1, tuning.FIRST_STRIDE * turn * abs(rows[0, 0]), 1.0
    while count < len(rows):
        z, heading = rows[count - 1, 0], rows[count - 1, 1]
        radius, width = abs(z), _width(z, mirror) / abs(z)
        if radius < course.zero:
            return count, ORIGIN, on_left
        # An unbounded spectrum ends in a needle along a mirror line, followed while it has width.
        thin = width < tuning.NEEDLE * turn**2 and (heading / z).real * radius > tuning.OUTWARD
        if radius > course.far or (thin and system.variances.power_mu > 0):
            return count, OPEN, on_left
        if length < tuning.SHORTEST_STRIDE * radius:
            # Long memory draws the spectrum out to a tip on the real axis, too sharp to round.
            at_tip = abs(z.imag) < tuning.ON_MIRROR * z.real and abs(z - rows[0, 0]) > course.reach
            rows[count - 1, 0] = z.real
            return count, FIRST_RAY if at_tip else LOST, on_left
        end, normal, stride = _aim(z, heading, mirror, length, turn)
        _extrapolate(work, point, way * stride, 0.5 * stride / last, normal * (end != LOST))
        tolerance = min(tuning.ON_CURVE, tuning.OF_WIDTH * width + 2 * tuning.ON_MIRROR)
        tolerance = tolerance if end == LOST else tuning.ON_MIRROR
        steps = _correct(system, work, trial, normal, turn * stride + tolerance * radius, tolerance)
        bend = abs(cmath.phase(way * _direction(work, fresh) / heading)) if steps else math.nan
        if not bend < tuning.LEEWAY * turn:
            length = tuning.GROWTH[0] * stride
            continue
        copy(motion, work.saved[PREVIOUS], size)
        copy(fresh, motion, size)
        copy(trial, point, size)
        _record(system, work, point, motion, way, rows[count])
        count, last = count + 1, stride
        if end != LOST:
            return count, end, on_left
        growth = min(tuning.GROWTH[steps], turn / bend)
        length = min(stride * growth, tuning.LEEWAY * turn * abs(rows[count - 1, 0]))
    return count, LOST, on_left
