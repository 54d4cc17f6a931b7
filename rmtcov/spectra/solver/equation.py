"""The two halves of the equation, with inv(x, y, h) = (x, −y, h)/(x² + y² + h²).

space:  (g, v)_m = r Σ_k p_k c_k inv(z − c_k Σ_m, ε + c_k s_m), over the sectors k of group m
time:   (Σ, s)_m = Σ_j ω_j Â_mj W_j inv(1/e_j − γ_j, u_j),    (γ, u)_j = W_j Σ_m Â_mj (g, v)_m

For a whitened estimator z leaves the space side, and e_j − z takes the place of e_j.
"""

import math

from ...arrays import Array
from .chain import chain_side
from .frequency_quadrature import frequency_rule
from .glue.decorators import in_loop, inlined, kernel
from .line_quadrature import nearest_pole, power_law_rule
from .linear import copy
from .stable import after_time, before_time
from .sums import Sums, invert
from .system import CHAIN, DH, DX, DY, FREQUENCIES, PROFILE, QX, QY, WEIGHT, System, Work
from .weights import add_guard, add_segments, average_weights, is_averaged
from .whitened import whitened_green

ONES = PROFILE + 1


@kernel
def _store(sums: Sums, target: Array, row: int, column: int, factor: float, sign: float) -> None:
    """Write the derivative of inv as a block; `sign` is −1 for an input that is subtracted."""
    xx, yy, hh, xy, xh, yh = sums[3], sums[4], sums[5], sums[6], sums[7], sums[8]
    flipped = factor * sign
    target[row, column], target[row, column + 1] = flipped * xx, flipped * xy
    target[row + 1, column], target[row + 1, column + 1] = -flipped * xy, -flipped * yy
    target[row + 2, column], target[row + 2, column + 1] = flipped * xh, flipped * yh
    target[row, column + 2], target[row + 1, column + 2] = factor * xh, -factor * yh
    target[row + 2, column + 2] = factor * hh


@kernel
def sector_nodes(system: System, work: Work, state: Array, m: int, z: complex, eps: float) -> int:
    """Fill the table of space nodes for group m, and return their count."""
    table, sectors = work.space, system.variances
    z = 0j if system.whitened else z
    x, y, s = state[3 * m], state[3 * m + 1], state[3 * m + 2]
    if sectors.power_mu:
        where = nearest_pole(z.real, z.imag, eps, x, y, -s)
        count = power_law_rule(table, sectors.power_mu, sectors.power_min, where)
    else:
        count = sectors.first[m + 1] - sectors.first[m]
        shares, variances = sectors.shares[sectors.first[m] :], sectors.values[sectors.first[m] :]
        for k in range(count):
            table[WEIGHT, k], table[PROFILE, k] = shares[k], variances[k]
    for k in range(count):
        c = table[PROFILE, k]
        table[DX, k], table[DY, k], table[DH, k] = z.real - c * x, z.imag - c * y, eps + c * s
        table[ONES, k] = 1.0
    return count


@inlined
def space_side(system: System, work: Work, state: Array, z: complex, eps: float) -> None:
    """Set `g` and `dg_dsigma`."""
    for m in range(system.groups):
        sums = invert(work.space, sector_nodes(system, work, state, m, z, eps), PROFILE, PROFILE)
        work.g[3 * m], work.g[3 * m + 1] = system.r * sums[0], -system.r * sums[1]
        work.g[3 * m + 2] = system.r * sums[2]
        _store(sums, work.dg_dsigma, 3 * m, 0, system.r, -1.0)


@kernel
def green_function(system: System, work: Work, state: Array, z: complex, eps: float) -> None:
    """Set `green` to G = Σ_k p_k inv(…) with its slopes at a fixed state, and the other slopes."""
    green = work.green
    for i in range(4):
        green[i, 0] = green[i, 1] = green[i, 2] = 0.0
    for m in range(0, len(work.g), 3):
        count = sector_nodes(system, work, state, m // 3, z, eps)
        _store(invert(work.space, count, ONES, PROFILE), work.dg_dz, m, 0, system.r, 1.0)
        if system.whitened:
            for i in range(m, m + 3):
                work.dg_dz[i, 0] = work.dg_dz[i, 1] = 0.0
            continue
        x, y, h, xx, yy, hh, xy, xh, yh = invert(work.space, count, ONES, ONES)
        for i, row in enumerate(((x, y, h), (xx, xy, xh), (xy, yy, yh), (xh, yh, hh))):
            green[i, 0] += row[0]
            green[i, 1] -= row[1]
            green[i, 2] += row[2]
        for i in range(3):
            for k in range(3):  # Σ is subtracted from z, and s is added to ε
                work.dgreen_dstate[i, m + k] = work.dg_dz[m + i, k] / (
                    system.r if k == 2 else -system.r
                )
    if system.whitened:
        whitened_green(system, work, state, z)


@inlined
def time_side(system: System, work: Work, eps: float) -> None:
    """Set `sigma` and `dsigma_dg` from `g`; `sigma` is NaN if the quadrature overflowed."""
    if system.rule == CHAIN:
        chain_side(system, work)
        return
    if system.rule == FREQUENCIES:
        work.counts[1] = frequency_rule(system, work)
    table, groups, count = work.time, system.groups, work.counts[1]
    weighted = is_averaged(system)
    with_q = 0.0 if weighted else 1.0  # an average over W adds Q itself
    x, y, h = work.g[0], work.g[1], work.g[2]
    for j in range(count):
        power, qx, qy = table[PROFILE, j], with_q * table[QX, j], with_q * table[QY, j]
        table[DX, j], table[DY, j], table[DH, j] = qx - power * x, qy - power * y, power * h
    for m in range(1, groups):
        x, y, h = work.g[3 * m], work.g[3 * m + 1], work.g[3 * m + 2]
        for j in range(count):
            power = table[PROFILE + m, j]
            table[DX, j] -= power * x
            table[DY, j] -= power * y
            table[DH, j] += power * h
    if weighted:
        average_weights(system, table, count, work.segments)
        if system.weights.blur and eps == 0:
            add_guard(system, table, count, work.segments)
    for m in range(groups):
        for n in range(m, groups):
            if weighted:
                sums = add_segments(table, count, PROFILE + m, PROFILE + n, work.segments)
            else:
                sums = invert(table, count, PROFILE + m, PROFILE + n)
            _store(sums, work.dsigma_dg, 3 * m, 3 * n, 1.0, -1.0)
            _store(sums, work.dsigma_dg, 3 * n, 3 * m, 1.0, -1.0)
        work.sigma[3 * m], work.sigma[3 * m + 1] = sums[0], -sums[1]
        work.sigma[3 * m + 2] = sums[2] if count else math.nan


@kernel
def linearise(system: System, work: Work, state: Array, z: complex, eps: float) -> None:
    """Apply both sides, and set `matrix` to the Jacobian of state − time(space(state))."""
    space_side(system, work, state, z, eps)
    levy = system.stable.alpha < 2
    if levy:
        before_time(system, work, state)
    if system.whitened:
        copy(state, work.linearised, len(work.g))
        work.linearised[-2], work.linearised[-1] = z.real, z.imag
    time_side(system, work, eps)
    if levy:
        after_time(work, state)
    size = len(work.g)
    for i in range(size):
        for m in range(0, size, 3):
            a, b, c = work.dsigma_dg[i, m], work.dsigma_dg[i, m + 1], work.dsigma_dg[i, m + 2]
            for j in range(3):
                block = a * work.dg_dsigma[m, j] + b * work.dg_dsigma[m + 1, j]
                direct = work.matrix[i, j] if levy else 1.0 * (i == m + j)
                work.matrix[i, m + j] = direct - block - c * work.dg_dsigma[m + 2, j]
    if system.hermitian:  # Im Σ is zero by symmetry, and its row would be singular
        for i in range(1, size, 3):
            work.matrix[i, i] = 1.0


@in_loop
def drive(work: Work, i: int, direction: int) -> float:
    """∂sigma[i]/∂(Re z, Im z, ε)[direction] at a fixed state."""
    total = work.dsigma_dz[i, direction]
    for k in range(len(work.g)):
        total += work.dsigma_dg[i, k] * work.dg_dz[k, direction]
    return total


@in_loop
def green_change(work: Work, change: Array, i: int) -> float:
    """How much component i of G moves, to first order, when the state moves by `change`."""
    total = 0.0
    for k in range(len(work.g)):
        total += work.dgreen_dstate[i, k] * change[k]
    return total
