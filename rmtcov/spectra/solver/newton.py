"""Newton's method for the equation at ε > 0.

There is exactly one solution with every s > 0 and u > 0, so whichever start converges has found it.
"""

import math

from ...arrays import Array
from . import tuning
from .equation import drive, green_change, green_function, linearise
from .glue.by_address import by_address
from .glue.decorators import entry, inlined, kernel
from .linear import copy, factor, substitute
from .potential import share_below
from .stable import is_physical, relax
from .system import ATOMS, System, Work

# Columns of the result. DEPTH is s/|z|, GAIN is ∂ log s/∂ log ε, SHARE is the Hermitian cdf.
G_X, G_Y, G_H, DX_X, DX_Y, DX_H, DY_X, DY_Y, DEPTH, GAIN, NEAREST, SHARE, COLUMNS = range(13)


@kernel
def _backward_error(work: Work, state: Array) -> float:
    """The residual relative to the state."""
    error = 0.0
    for m in range(0, len(work.g), 3):
        size = abs(state[m]) + abs(state[m + 1]) + state[m + 2]
        error += (abs(work.sigma[m] - state[m]) + abs(work.sigma[m + 1] - state[m + 1])) / size
        error += tuning.WEIGHT_OF_S * abs(work.sigma[m + 2] / state[m + 2] - 1)
    return error


@kernel
def _newton(
    system: System, work: Work, state: Array, z: complex, eps: float, tolerance: float
) -> int:
    """Iterate from `state`; return the number of steps, or 0 if they did not converge."""
    size, step = len(work.g), work.vector
    listed = system.rule == ATOMS and not system.variances.power_mu and system.stable.alpha == 2
    noise = tuning.NOISE if listed else tuning.QUADRATURE_NOISE
    offset = eps if system.whitened else abs(z.real) + abs(z.imag) + eps
    for count in range(1, tuning.MOST_STEPS + 1):
        linearise(system, work, state, z, eps)
        for i in range(size):
            step[i] = work.sigma[i] - state[i]
        factor(work.matrix, work.pivots, size)
        substitute(work.matrix, work.pivots, size, step)
        accepted = tuning.ROUNDING if count < tuning.MOST_STEPS else noise
        if count > tuning.PATIENCE and _backward_error(work, state) < accepted:
            return count * is_physical(system, work)
        error = 0.0
        for m in range(0, size, 3):
            s, mean = state[m + 2], system.variances.means[m // 3]
            mass = system.r * system.variances.masses[m // 3]
            # The distance in Σ over which the space side changes appreciably.
            reach = abs(state[m]) + abs(state[m + 1]) + s + offset / mean
            reach = min(reach, math.sqrt(mass * (s + eps / mean) / work.g[m + 2]))
            if system.stable.alpha < 2:  # k is a power of Σ
                reach = min(reach, abs(state[m]) + abs(state[m + 1]) + s)
            move = math.sqrt(step[m] ** 2 + step[m + 1] ** 2) / reach
            if not move + abs(step[m + 2]) < tuning.HUGE:
                return 0
            error = max(error, move, abs(step[m + 2]) / s)
            damping = min(1.0, tuning.TRUST / move)
            state[m] += damping * step[m]
            state[m + 1] += damping * step[m + 1]
            if s + step[m + 2] > 0:
                state[m + 2] = min(s + damping * step[m + 2], s + reach)
            elif work.sigma[m + 2] > s:  # below the solution, where Newton heads for s = 0
                state[m + 2] = max(2 * s, tuning.JUMP_OF_S * reach)
            else:
                state[m + 2] = tuning.SHRINK_OF_S * s
        if error < tolerance:
            return count * is_physical(system, work)
    return 0


@kernel
def _differentiate(system: System, work: Work, state: Array, z: complex, eps: float) -> None:
    """Set `tangent` and `green` by implicit differentiation, reusing Newton's last factors."""
    size = len(work.g)
    green_function(system, work, state, z, eps)
    for direction in range(3):
        if direction == 1 and system.hermitian:
            continue
        change = work.tangent[direction]
        for i in range(size):
            change[i] = drive(work, i, direction)
        substitute(work.matrix, work.pivots, size, change)
        for i in range(3):
            work.green[1 + direction, i] += green_change(work, change, i)


@kernel
def _predict(work: Work, state: Array, dz: complex, deps: float) -> None:
    """Move along the tangent; s moves as s², which is smooth up to the edge of the spectrum."""
    for i in range(len(work.g)):
        change = work.tangent[0, i] * dz.real + work.tangent[1, i] * dz.imag
        if i % 3 < 2:
            state[i] += change + work.tangent[2, i] * deps
            continue
        s = max(state[i] + work.tangent[2, i] * deps, tuning.LEAST_OF_S * state[i])
        state[i] = s * math.sqrt(max(1 + 2 * change / state[i], tuning.LEAST_OF_S_SQUARED))


@inlined
def _descend(
    system: System, work: Work, state: Array, z: complex, eps: float, tolerance: float, slack: float
) -> bool:
    """Follow the solution down from a large ε, in steps that grow while they succeed.

    `slack` is the tolerance on the way.
    """
    size, last = len(work.g), work.saved[0]
    levy = system.stable.alpha < 2
    level = max((system.top + abs(z)) * (tuning.HIGHER_START if levy else 1.0), eps)
    for i in range(size):
        state[i] = 1.0 * (levy and i == 2)
    for _ in range(tuning.RELAXATIONS if levy else tuning.FIRST_ITERATIONS):
        linearise(system, work, state, 0j if levy else z, level)
        if levy:
            relax(system, work, state)
        else:
            copy(work.sigma, state, size)
    target, ratio, started = level, tuning.FIRST_RATIO, False
    for _ in range(tuning.MOST_STRIDES):
        steps = _newton(system, work, state, z, target, tolerance if target == eps else slack)
        if steps and target == eps:
            return True
        if steps:
            _differentiate(system, work, state, z, target)
            copy(state, last, size)
            level, started = target, True
            ratio **= 2.0 if steps == 1 else tuning.QUICKEN if steps == 2 else 1.0
            ratio = max(ratio, tuning.BOLD_RATIO)
            if slack <= tuning.CAREFUL_SLACK:
                ratio = max(ratio**tuning.CAREFUL_QUICKEN, tuning.CAREFUL_RATIO)
        elif not started or ratio > tuning.STUCK_RATIO:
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
    size, solved = len(work.g), False
    for k in range(len(points)):
        z, eps, state = points[k], regulators[k], states[k]
        warm = state[2] > 0
        if not warm and solved:
            dz, deps = z - points[k - 1], eps - regulators[k - 1]
            nearer = min(abs(z), abs(points[k - 1]))
            warm = abs(dz) + abs(deps) < tuning.WARM_REACH * nearer + tuning.TRUST * eps
            copy(states[k - 1], state, size)
            _predict(work, state, dz, deps)
        solved = warm and _newton(system, work, state, z, eps, tolerance) > 0
        for slack in (tuning.SLACK, tuning.CAREFUL_SLACK, tuning.NEEDLE_SLACK):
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
        if shares and system.stable.alpha < 2:  # its potential is stationary only with a fresh Γ
            linearise(system, work, state, z, eps)
        row[SHARE] = share_below(system, work, state, z, eps) if shares else 0.0
