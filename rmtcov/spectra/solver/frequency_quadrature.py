"""Quadrature over the frequencies p, on panels that are halved until each clears the poles.

With long memory the spectrum holds bands whose integrands have poles 1/(4πrt²) from the real p
axis, at a different p for every z. Panels are kept in a tree, so each is computed once.
"""

import math

from . import tuning
from .glue.decorators import in_loop, kernel
from .system import EXPONENTIAL, NODES, ORDER, PROFILE, QX, QY, WEIGHTS, System, Work


@in_loop
def _power(system: System, m: int, sine: float) -> float:
    """`Memory.power` of group m, where sin²(πp) is `sine`."""
    total = 0.0
    for k in range(system.memories.poles.shape[1]):
        b = system.memories.poles[m, k]
        above = system.memories.residues[m, k] * (1 - b) * (1 + b)
        below = (1 - b) * (1 - b) + 4 * sine * b
        total += (above * below.conjugate()).real / (below.real**2 + below.imag**2)
    return total


@kernel
def _add_panel(system: System, work: Work, low: float, high: float) -> None:
    """Add a panel: 1/e at its Gauss nodes, e at its ends and middle, and Â at all of them.

    A whitened estimator keeps e at the nodes too, since its 1/(e − z) changes with z.
    """
    index = work.counts[0]
    work.counts[0] += 1
    work.spans[index, 0], work.spans[index, 1] = low, high
    work.children[index] = -1
    share = 0.5 * (high - low) / (system.breaks[-1] - system.breaks[0])
    for i in range(ORDER + 3):
        p = low + 0.5 * (high - low) * (1 + NODES[i] if i < ORDER else i - ORDER)
        angle = 2 * math.pi * system.phase.lag * p
        x = math.cos(angle)
        y = math.sin(angle) if system.phase.kind == EXPONENTIAL else 0.0
        if i < ORDER:
            work.panels[index, 0, i] = share * WEIGHTS[i]
        if i < ORDER and not system.whitened:
            x, y = x / (x * x + y * y), -y / (x * x + y * y)
        work.panels[index, 1, i], work.panels[index, 2, i] = x, y
        sine = math.sin(math.pi * p) ** 2
        for m in range(system.groups):
            work.panels[index, 3 + m, i] = _power(system, m, sine)


@in_loop
def _gamma(system: System, work: Work, index: int, i: int) -> tuple[float, float, float]:
    """(γ, u)/W at a test point."""
    power = work.panels[index, 3, i]
    x, y, h = power * work.g[0], power * work.g[1], power * work.g[2]
    if system.groups > 1:  # even an empty loop here would double the time of choosing panels
        for m in range(1, system.groups):
            power = work.panels[index, 3 + m, i]
            x, y = x + power * work.g[3 * m], y + power * work.g[3 * m + 1]
            h += power * work.g[3 * m + 2]
    return x, y, h


@in_loop
def _denominator(
    system: System, work: Work, index: int, i: int, low: float, high: float
) -> tuple[float, float, float]:
    """(1 − eWγ, eWu) at a test point, for the W between `low` and `high` nearest to a zero."""
    x, y, h = _gamma(system, work, index, i)
    ex, ey, size = work.panels[index, 1, i], work.panels[index, 2, i], 1.0
    if system.whitened:
        ex, ey = ex - work.linearised[-2], ey - work.linearised[-1]
        size = math.sqrt(ex * ex + ey * ey)
    weight = low
    if low < high:
        weight = min(max(1 / (size * math.sqrt(x * x + y * y + h * h)), low), high)
    ex, ey = weight * ex, weight * ey
    return 1 - ex * x + ey * y, ex * y + ey * x, h * (ex if system.hermitian else weight * size)


@in_loop
def _clear(system: System, work: Work, index: int, low: float, high: float) -> bool:
    """Whether the denominator's zeros lie outside an ellipse around the panel's image."""
    ax, ay, ah = _denominator(system, work, index, ORDER, low, high)
    mx, my, mh = _denominator(system, work, index, ORDER + 1, low, high)
    bx, by, bh = _denominator(system, work, index, ORDER + 2, low, high)
    start, end = ax * ax + ay * ay + ah * ah, bx * bx + by * by + bh * bh
    work.nearest[0] = min(work.nearest[0], start, end)
    unit_phase = not (system.hermitian or system.whitened)  # others may vanish between the points
    if unit_phase and min(start, end, mx * mx + my * my + mh * mh) > tuning.FAR_FROM_POLE:
        return True
    left = math.sqrt((ax - mx) ** 2 + (ay - my) ** 2 + (ah - mh) ** 2)
    right = math.sqrt((bx - mx) ** 2 + (by - my) ** 2 + (bh - mh) ** 2)
    chord = math.sqrt((ax - bx) ** 2 + (ay - by) ** 2 + (ah - bh) ** 2)
    distance = math.sqrt(start + system.weights.blur**2) + math.sqrt(end + system.weights.blur**2)
    ellipse = tuning.HERMITIAN_ELLIPSE if system.hermitian else tuning.PLANE_ELLIPSE
    bent = tuning.WIDEN_IF_BENT * (left + right - chord)
    return distance >= ellipse * (left + right) + bent + tuning.WIDEN_IF_UNEVEN * abs(left - right)


@kernel
def _among_weights(system: System, work: Work, index: int) -> tuple[bool, bool]:
    """For real phases: whether |W| = 1/|x| meets the weights, and whether x changes slowly.

    The average over a Student volatility is analytic across its pole, but only in log x.
    """
    smallest, largest, height, path, last = math.inf, 0.0, math.inf, 0.0, 0j
    phases, shift = work.panels[index, 1], work.linearised[-2]
    for i in range(ORDER, ORDER + 3):
        real, _, h = _gamma(system, work, index, i)
        x = complex(real, h) * (phases[i] - shift)
        size = math.sqrt(x.real**2 + x.imag**2)
        smallest, largest = min(smallest, size), max(largest, size)
        height = min(height, abs(x.imag) if x.real > 0 else size)  # above the positive axis
        path += math.sqrt((x - last).real ** 2 + (x - last).imag ** 2) * (i > ORDER)
        if x.real * last.real < 0:  # groups that pull opposite ways take x past 0 between the two
            smallest, height = 0.0, min(height, abs(x.imag), abs(last.imag))
        last = x
    if (phases[ORDER] - shift) * (phases[ORDER + 2] - shift) < 0:
        smallest = height = 0.0  # the phase, and so x, vanishes between the test points
    met = largest * system.weights.most > 1 and smallest * system.weights.least < 1
    return met, path < system.weights.smooth * smallest + height


@in_loop
def _resolved(system: System, work: Work, index: int) -> bool:
    low, high = system.weights.least, system.weights.most
    if system.hermitian and system.weights.student_mu:
        met, slow = _among_weights(system, work, index)
        if met or slow:
            return slow
    ends_only = system.hermitian and low < high  # the average over W is analytic between its ends
    # Where e − z is small, the largest W has the pole that lies nearest in p.
    for second in range(2 if ends_only or (system.whitened and low < high) else 1):
        if ends_only or second:
            low = high = system.weights.most if second else system.weights.least
        if not _clear(system, work, index, low, high):
            return False
    return True


@in_loop
def _shift_phases(work: Work, index: int, first: int) -> None:
    """Write Q = 1/(e − z) at the nodes of a panel."""
    ex, ey, zx, zy = (
        work.panels[index, 1],
        work.panels[index, 2],
        work.linearised[-2],
        work.linearised[-1],
    )
    qx, qy = work.time[QX, first:], work.time[QY, first:]
    for i in range(ORDER):
        x, y = ex[i] - zx, ey[i] - zy
        inverse = 1.0 / (x * x + y * y)
        qx[i], qy[i] = x * inverse, -y * inverse


@kernel
def frequency_rule(system: System, work: Work) -> int:
    """Fill the table of time nodes for the present (g, v); return the count, or 0 on overflow."""
    roots = len(system.breaks) - 1
    if not 0 < work.counts[0] <= len(work.children) - 2 * len(work.chosen) - len(work.stack):
        work.counts[0] = 0
        for k in range(roots):
            _add_panel(system, work, system.breaks[k], system.breaks[k + 1])
        for k in range(len(work.chosen)):
            work.chosen[k] = -1
    work.nearest[0] = 1.0
    used = 0
    for root in range(roots):
        work.stack[0] = root
        depth = 1
        while depth:
            depth -= 1
            index = work.stack[depth]
            low, high = work.spans[index, 0], work.spans[index, 1]
            if not _resolved(system, work, index) and high - low > tuning.SHORTEST_PANEL:
                if work.children[index] < 0:
                    work.children[index] = work.counts[0]
                    _add_panel(system, work, low, 0.5 * (low + high))
                    _add_panel(system, work, 0.5 * (low + high), high)
                work.stack[depth] = work.children[index] + 1
                work.stack[depth + 1] = work.children[index]
                depth += 2
                continue
            if used == len(work.chosen):
                return 0
            if work.chosen[used] != index:
                work.chosen[used] = index
                for row in range(work.panels.shape[1]):
                    target = row if row < 3 else PROFILE + row - 3
                    source, nodes = work.panels[index, row], work.time[target, ORDER * used :]
                    for i in range(ORDER):  # through views, or it would not vectorise
                        nodes[i] = source[i]
            if system.whitened:
                _shift_phases(work, index, ORDER * used)
            used += 1
    return ORDER * used
