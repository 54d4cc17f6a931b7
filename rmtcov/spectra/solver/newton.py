"""Newton's method for the equation at ε > 0.

There is exactly one solution with every s > 0, so whichever start converges has found it.
"""

import math

from ...arrays import Array
from .jit import entry, folded, inner
from .linear import copy, factor, substitute
from .potential import share_below
from .reference import by_address
from .sides import drive, green_change, green_function, linearise
from .system import ATOMS, System, Work

# Columns of the result. DEPTH is s/|z|, GAIN is ∂ log s/∂ log ε, SHARE is the Hermitian cdf.
G_X, G_Y, G_H, DX_X, DX_Y, DX_H, DY_X, DY_Y, DEPTH, GAIN, NEAREST, SHARE, COLUMNS = range(13)


@inner
def _backward_error(work: Work, state: Array) -> float:
    """The residual relative to the state; that of s may be 1e4 times larger."""
    error = 0.0
    for m in range(0, len(work.inner), 3):
        size = abs(state[m]) + abs(state[m + 1]) + state[m + 2]
        error += (abs(work.outer[m] - state[m]) + abs(work.outer[m + 1] - state[m + 1])) / size
        error += 1e-4 * abs(work.outer[m + 2] / state[m + 2] - 1)
    return error


@inner
def _newton(
    system: System, work: Work, state: Array, z: complex, eps: float, tolerance: float
) -> int:
    """Iterate from `state`; return the number of steps, or 0 if they did not converge."""
    size, step = len(work.inner), work.vector
    noise = 1e-10 if system.kind == ATOMS else 1e-8  # a quadrature changes with the state
    for count in range(1, 11):
        linearise(system, work, state, z, eps)
        for i in range(size):
            step[i] = work.outer[i] - state[i]
        factor(work.matrix, work.pivots, size)
        substitute(work.matrix, work.pivots, size, step)
        # On an edge the Jacobian is singular, and rounding keeps the steps from shrinking.
        if count > 4 and _backward_error(work, state) < (1e-13 if count < 10 else noise):
            return count
        error = 0.0
        for m in range(0, size, 3):
            s = state[m + 2]
            # The distance over which the space side changes appreciably.
            reach = math.sqrt(system.r * system.masses[m // 3] * (s + eps) / work.inner[m + 2])
            reach = min(
                reach, abs(state[m]) + abs(state[m + 1]) + abs(z.real) + abs(z.imag) + s + eps
            )
            move = math.sqrt(step[m] ** 2 + step[m + 1] ** 2) / reach
            if not move + abs(step[m + 2]) < 1e100:
                return 0
            error = max(error, move, abs(step[m + 2]) / s)
            damping = min(1.0, 0.7 / move)
            state[m] += damping * step[m]
            state[m + 1] += damping * step[m + 1]
            if s + step[m + 2] > 0:
                state[m + 2] = min(s + damping * step[m + 2], s + reach)
            elif work.outer[m + 2] > s:  # below the solution, where Newton heads for s = 0
                state[m + 2] = max(2 * s, 0.3 * reach)
            else:
                state[m + 2] = 0.05 * s
        if error < tolerance:
            return count
    return 0


@inner
def _differentiate(system: System, work: Work, state: Array, z: complex, eps: float) -> None:
    """Set `tangent` and `green` by implicit differentiation, reusing Newton's last factors."""
    size = len(work.inner)
    green_function(system, work, state, z, eps)
    for direction in range(3):
        if direction == 1 and system.hermitian:
            continue
        change = work.tangent[direction]
        for i in range(size):
            change[i] = drive(work, i, direction)
        substitute(work.matrix, work.pivots, size, change)
        for i in range(3):
            work.green[1 + direction, i] += green_change(system, work, change, i)


@inner
def _predict(work: Work, state: Array, dz: complex, deps: float) -> None:
    """Move along the tangent; s moves as s², which is smooth up to the edge of the spectrum."""
    for i in range(len(work.inner)):
        change = work.tangent[0, i] * dz.real + work.tangent[1, i] * dz.imag
        if i % 3 < 2:
            state[i] += change + work.tangent[2, i] * deps
            continue
        s = max(state[i] + work.tangent[2, i] * deps, 1e-12 * state[i])
        state[i] = s * math.sqrt(max(1 + 2 * change / state[i], 1e-4))


@folded
def _descend(
    system: System, work: Work, state: Array, z: complex, eps: float, tolerance: float, slack: float
) -> bool:
    """Follow the solution down from a large ε, in steps that grow while they succeed.

    `slack` is the tolerance on the way. A spectrum much longer than wide needs a small one.
    """
    size, last = len(work.inner), work.saved[0]
    level = max(system.top + abs(z), eps)
    for i in range(size):
        state[i] = 0.0
    for _ in range(3):
        linearise(system, work, state, z, level)
        copy(work.outer, state, size)
    target, ratio, started = level, 0.2, False
    for _ in range(400):
        steps = _newton(system, work, state, z, target, tolerance if target == eps else slack)
        if steps and target == eps:
            return True
        if steps:
            _differentiate(system, work, state, z, target)
            copy(state, last, size)
            level, started = target, True
            ratio = (
                max(ratio * ratio, 1e-6) if steps == 1 else ratio ** (1.3 if steps <= 2 else 1.0)
            )
            ratio = ratio if slack > 0.01 else max(ratio**1.2, 0.3)
        elif not started or ratio > 0.99:
            return False
        else:
            copy(last, state, size)
            ratio = math.sqrt(max(ratio, target / level))
        target = max(eps, level * ratio)
        _predict(work, state, 0j, target - level)
    return False


@entry
def solve_points(
    given: System,
    memory: Work,
    points: Array,
    regulators: Array,
    tolerance: float,
    shares: bool,
    states: Array,
    results: Array,
) -> None:
    """Solve at each point, and fill `states` and `results`; both are NaN where that failed.

    A point starts from its row of `states` if that has s > 0, or else from the point before it.
    """
    system, work = by_address(given), by_address(memory)
    size, solved = len(work.inner), False
    for k in range(len(points)):
        z, eps, state = points[k], regulators[k], states[k]
        warm = state[2] > 0
        if not warm and solved:
            dz, deps = z - points[k - 1], eps - regulators[k - 1]
            warm = abs(dz) + abs(deps) < 0.7 * (abs(z) + eps)
            copy(states[k - 1], state, size)
            _predict(work, state, dz, deps)
        solved = warm and _newton(system, work, state, z, eps, tolerance) > 0
        for slack in (0.03, 1e-4):
            solved = solved or _descend(system, work, state, z, eps, tolerance, slack)
        row = results[k]
        if not solved:
            for i in range(COLUMNS):
                row[i] = state[2] = math.nan
            continue
        _differentiate(system, work, state, z, eps)
        for i in range(8):
            row[i] = work.green[i // 3, i % 3]
        row[DEPTH], row[GAIN] = state[2] / (abs(z) + eps), eps * work.tangent[2, 2] / state[2]
        row[NEAREST] = work.nearest[0]
        row[SHARE] = share_below(system, work, state, z, eps) if shares else 0.0
