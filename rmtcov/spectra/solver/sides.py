"""The two halves of the equation, with inv(x, y, h) = (x, −y, h)/(x² + y² + h²).

space:  (g, v)_m = r Σ_k p_k c_k inv(z − c_k Σ_m, ε + c_k s_m)
time:   (Σ, s)_m = Σ_j ω_j b_mj inv(1/e_j − γ_j, u_j),    (γ, u)_j = Σ_m b_mj (g, v)_m
"""

import math

from ...arrays import Array
from .chain import chain_side
from .circle import circle_rule
from .jit import folded, inner
from .lines import line_rule, pole
from .sums import Sums, invert
from .system import CHAIN, CIRCLE, DH, DX, DY, PROFILE, QX, QY, STUDENT, WEIGHT, System, Work
from .weighted import add_segments, guard, integrate_segments

ONES = PROFILE + 1


@inner
def _store(sums: Sums, target: Array, row: int, column: int, factor: float, sign: float) -> None:
    """Write the derivative of inv as a block; `sign` is −1 for an input that is subtracted."""
    xx, yy, hh, xy, xh, yh = sums[3], sums[4], sums[5], sums[6], sums[7], sums[8]
    flipped = factor * sign
    target[row, column], target[row, column + 1] = flipped * xx, flipped * xy
    target[row + 1, column], target[row + 1, column + 1] = -flipped * xy, -flipped * yy
    target[row + 2, column], target[row + 2, column + 1] = flipped * xh, flipped * yh
    target[row, column + 2], target[row + 1, column + 2] = factor * xh, -factor * yh
    target[row + 2, column + 2] = factor * hh


@inner
def sector_nodes(system: System, work: Work, state: Array, m: int, z: complex, eps: float) -> int:
    """Fill the table of space nodes for group m, and return their count."""
    table = work.space
    x, y, s = state[3 * m], state[3 * m + 1], state[3 * m + 2]
    if system.power_mu:
        where = pole(z.real, z.imag, eps, x, y, -s)
        count = line_rule(table, system.power_mu, False, system.power_min, where, where)
    else:
        count = system.first[m + 1] - system.first[m]
        shares, variances = system.shares[system.first[m] :], system.variances[system.first[m] :]
        for k in range(count):
            table[WEIGHT, k], table[PROFILE, k] = shares[k], variances[k]
    for k in range(count):
        c = table[PROFILE, k]
        table[DX, k], table[DY, k], table[DH, k] = z.real - c * x, z.imag - c * y, eps + c * s
        table[ONES, k] = 1.0
    return count


@folded
def space_side(system: System, work: Work, state: Array, z: complex, eps: float) -> None:
    """Set `inner` and `d_inner`."""
    for m in range(len(system.poles)):
        sums = invert(work.space, sector_nodes(system, work, state, m, z, eps), PROFILE, PROFILE)
        work.inner[3 * m], work.inner[3 * m + 1] = system.r * sums[0], -system.r * sums[1]
        work.inner[3 * m + 2] = system.r * sums[2]
        _store(sums, work.d_inner, 3 * m, 0, system.r, -1.0)


@inner
def green_function(system: System, work: Work, state: Array, z: complex, eps: float) -> None:
    """Set `d_point`, and `green` to G = Σ_k p_k inv(…) with its derivatives at a fixed state."""
    green = work.green
    for i in range(4):
        green[i, 0] = green[i, 1] = green[i, 2] = 0.0
    for m in range(len(system.poles)):
        count = sector_nodes(system, work, state, m, z, eps)
        _store(invert(work.space, count, ONES, PROFILE), work.d_point, 3 * m, 0, system.r, 1.0)
        x, y, h, xx, yy, hh, xy, xh, yh = invert(work.space, count, ONES, ONES)
        for i, row in enumerate(((x, y, h), (xx, xy, xh), (xy, yy, yh), (xh, yh, hh))):
            green[i, 0] += row[0]
            green[i, 1] -= row[1]
            green[i, 2] += row[2]


@folded
def _time_nodes(system: System, work: Work) -> int:
    if system.kind == CIRCLE:
        work.counts[1] = circle_rule(system, work)
    elif system.kind == STUDENT:
        where = pole(1.0, 0.0, 0.0, work.inner[0], 0.0, work.inner[2])
        near, far = where / system.newest, where / system.oldest
        work.counts[1] = line_rule(work.time, system.student_mu, True, 0.0, near, far)
        for j in range(work.counts[1]):
            work.time[QX, j], work.time[QY, j] = 1.0, 0.0
    return work.counts[1]


@folded
def time_side(system: System, work: Work) -> None:
    """Set `outer` and `d_outer` from `inner`; `outer` is NaN if the quadrature overflowed."""
    if system.kind == CHAIN:
        chain_side(system, work)
        return
    table, groups, count = work.time, len(system.poles), _time_nodes(system, work)
    keep = 0.0 if system.ewma else 1.0
    x, y, h = work.inner[0], work.inner[1], work.inner[2]
    for j in range(count):
        b = table[PROFILE, j]
        table[DX, j], table[DY, j] = keep * table[QX, j] - b * x, keep * table[QY, j] - b * y
        table[DH, j] = b * h
    for m in range(1, groups):
        x, y, h = work.inner[3 * m], work.inner[3 * m + 1], work.inner[3 * m + 2]
        for j in range(count):
            b = table[PROFILE + m, j]
            table[DX, j] -= b * x
            table[DY, j] -= b * y
            table[DH, j] += b * h
    if system.ewma:
        integrate_segments(system, table, count, work.segments)
    for m in range(groups):
        for n in range(m, groups):
            if system.ewma:
                sums = add_segments(table, count, PROFILE + m, PROFILE + n, work.segments)
            else:
                sums = invert(table, count, PROFILE + m, PROFILE + n)
            _store(sums, work.d_outer, 3 * m, 3 * n, 1.0, -1.0)
            _store(sums, work.d_outer, 3 * n, 3 * m, 1.0, -1.0)
        work.outer[3 * m], work.outer[3 * m + 1] = sums[0], -sums[1]
        work.outer[3 * m + 2] = sums[2] if count else math.nan


@folded
def _add_guard(system: System, work: Work) -> None:
    for m in range(len(system.poles)):
        for n in range(len(system.poles)):
            value, x, y, h = guard(system, work.time, work.counts[1], PROFILE + m, PROFILE + n)
            work.d_outer[3 * m + 2, 3 * n] -= x
            work.d_outer[3 * m + 2, 3 * n + 1] -= y
            work.d_outer[3 * m + 2, 3 * n + 2] += h
        work.outer[3 * m + 2] += value


@inner
def linearise(system: System, work: Work, state: Array, z: complex, eps: float) -> None:
    """Apply both sides, and set `matrix` to the Jacobian of state − time(space(state))."""
    space_side(system, work, state, z, eps)
    time_side(system, work)
    if system.blur and eps == 0:
        _add_guard(system, work)
    size = len(work.inner)
    for i in range(size):
        for m in range(0, size, 3):
            a, b, c = work.d_outer[i, m], work.d_outer[i, m + 1], work.d_outer[i, m + 2]
            for j in range(3):
                block = a * work.d_inner[m, j] + b * work.d_inner[m + 1, j]
                work.matrix[i, m + j] = -block - c * work.d_inner[m + 2, j]
        work.matrix[i, i] += 1.0
    if system.hermitian:  # Im Σ is zero by symmetry, and its row would be singular
        for i in range(1, size, 3):
            work.matrix[i, i] = 1.0


@inner
def drive(work: Work, i: int, direction: int) -> float:
    """∂outer[i]/∂(Re z, Im z, ε)[direction] at a fixed state."""
    total = 0.0
    for k in range(len(work.inner)):
        total += work.d_outer[i, k] * work.d_point[k, direction]
    return total


@inner
def green_change(system: System, work: Work, change: Array, i: int) -> float:
    """How much component i of G moves, to first order, when the state moves by `change`."""
    total = 0.0
    for m in range(0, len(work.inner), 3):
        total -= work.d_point[m + i, 0] * change[m] + work.d_point[m + i, 1] * change[m + 1]
        total += work.d_point[m + i, 2] * change[m + 2]
    return total / system.r
