"""The sums of the time side, averaged over the EWMA weights W in closed form.

Here the rows of d hold Γ = (−γ, u), and a node's displacement is Q + W Γ. The weights have the
law dW/(ϑW), so the averages of W d/|d|² and W² J are integrals along a straight segment. With
n = Γ/|Γ| and D the part of Q across n, that segment is d = D + t n.
"""

import math

from ...arrays import Array
from . import tuning
from .elementary import atan2, log
from .glue.decorators import in_loop, kernel
from .sums import Sums
from .system import BLOCK, DH, DX, DY, QX, QY, WEIGHT, System

Moments = tuple[float, float, float, float, float, float]
_GAUSS_NODE = (1 - math.sqrt(0.6)) / 2  # the first of three on [0, 1]


@in_loop
def _gauss_term(centre: float, c: float, across: float, weight: float) -> Moments:
    t = c - centre
    inverse = 1.0 / (t * t + across)
    first = weight * inverse
    second = first * c * inverse
    return first, first * t, first * c, second, second * t, second * t * t


@in_loop
def _moments(centre: float, start: float, length: float, across: float) -> Moments:
    """Integrals over t of 1/w, t/w, c/w, c/w², c t/w² and c t²/w².

    Here w = t² + across and c = t + centre, and c runs from `start` over `length`. For a short
    segment the closed forms cancel, and three Gauss nodes are exact to 1e-11.
    """
    t0 = start - centre
    t1 = t0 + length
    w0, w1, product = t0 * t0 + across, t1 * t1 + across, t0 * t1
    root, v0, v1 = math.sqrt(across), 1 / w0, 1 / w1
    i0, i1 = atan2(root * length, across + product) / root, 0.5 * log(w1 * v0)
    in_line = length * (t0 * t0 + product + t1 * t1) / (3 * product * product * product)
    aligned = (product > 0) & (min(w0, w1) * tuning.IN_LINE > across)
    m0 = in_line if aligned else (i0 + t1 * v1 - t0 * v0) / (2 * across)
    m1 = 0.5 * (v0 - v1)
    m2, m3 = i0 - across * m0, i1 - across * m1
    a = _gauss_term(centre, start + _GAUSS_NODE * length, across, length * (5 / 18))
    b = _gauss_term(centre, start + 0.5 * length, across, length * (8 / 18))
    c = _gauss_term(centre, start + (1 - _GAUSS_NODE) * length, across, length * (5 / 18))
    short = length * length < tuning.SHORT_SEGMENT * min(w0, w1)
    return (
        a[0] + b[0] + c[0] if short else i0,
        a[1] + b[1] + c[1] if short else i1,
        a[2] + b[2] + c[2] if short else i1 + centre * i0,
        a[3] + b[3] + c[3] if short else m1 + centre * m0,
        a[4] + b[4] + c[4] if short else m2 + centre * m1,
        a[5] + b[5] + c[5] if short else m3 + centre * m2,
    )


@kernel
def integrate_segments(system: System, table: Array, count: int, segments: Array) -> None:
    """Write each node's nine terms. Blocks of a fixed size let the compiler vectorise that."""
    ewma, oldest = system.weights.ewma, system.weights.oldest
    for start in range(0, count, BLOCK):
        out, weights = segments[start // BLOCK], table[WEIGHT, start:]
        dx, dy, dh = table[DX, start:], table[DY, start:], table[DH, start:]
        px, py = table[QX, start:], table[QY, start:]
        for j in range(min(BLOCK, count - start)):
            norm = math.sqrt(dx[j] * dx[j] + dy[j] * dy[j] + dh[j] * dh[j])
            x, y, h, qx, qy = dx[j] / norm, dy[j] / norm, dh[j] / norm, px[j], py[j]
            along, turn = qx * x + qy * y, qx * y - qy * x
            ex, ey, eh = y * turn + h * h * qx, h * h * qy - x * turn, -along * h
            across = ex * ex + ey * ey + eh * eh + system.weights.blur**2 + tuning.TINY
            i0, i1, j0, k0, k1, k2 = _moments(-along, norm * oldest, norm * ewma, across)
            first = weights[j] / (norm * ewma)  # the weights span ϑ
            second = first / norm
            ax, ay, ah = ex * k0 + x * k1, ey * k0 + y * k1, eh * k0 + h * k1
            bx, by, bh = ex * k1 + x * k2, ey * k1 + y * k2, eh * k1 + h * k2
            out[j] = first * (ex * i0 + x * i1)
            out[j + BLOCK] = first * (ey * i0 + y * i1)
            out[j + 2 * BLOCK] = first * (eh * i0 + h * i1)
            out[j + 3 * BLOCK] = second * (j0 - 2 * (ex * ax + x * bx))
            out[j + 4 * BLOCK] = second * (j0 - 2 * (ey * ay + y * by))
            out[j + 5 * BLOCK] = second * (j0 - 2 * (eh * ah + h * bh))
            out[j + 6 * BLOCK] = -2 * second * (ex * ay + x * by)
            out[j + 7 * BLOCK] = -2 * second * (ex * ah + x * bh)
            out[j + 8 * BLOCK] = -2 * second * (ey * ah + y * bh)


@kernel
def add_segments(table: Array, count: int, a: int, b: int, segments: Array) -> Sums:
    """The counterpart of `invert`."""
    sx = sy = sh = xx = yy = hh = xy = xh = yh = 0.0
    for start in range(0, count, BLOCK):
        terms, firsts, seconds = segments[start // BLOCK], table[a, start:], table[b, start:]
        for j in range(min(BLOCK, count - start)):
            first, second = firsts[j], firsts[j] * seconds[j]
            sx += first * terms[j]
            sy += first * terms[j + BLOCK]
            sh += first * terms[j + 2 * BLOCK]
            xx += second * terms[j + 3 * BLOCK]
            yy += second * terms[j + 4 * BLOCK]
            hh += second * terms[j + 5 * BLOCK]
            xy += second * terms[j + 6 * BLOCK]
            xh += second * terms[j + 7 * BLOCK]
            yh += second * terms[j + 8 * BLOCK]
    return sx, sy, sh, xx, yy, hh, xy, xh, yh


@kernel
def guard_term(system: System, table: Array, count: int, a: int, b: int) -> tuple[float, ...]:
    """A term for s alone that keeps a traced borderline 3 blurs away from the EWMA weights.

    The true distance δ can be exp(−2tϑr), which no step can resolve. The term
    4tr (3 blur)³ Σ weight · a · W² u/|d|⁴ at the oldest and newest W adds (3 blur/δ)³ to the
    stability L. Returned are its value and its derivatives along d.
    """
    strength = 4 * system.phase.lag * system.r * (tuning.GUARD * system.weights.blur) ** 3
    value = dx = dy = dh = 0.0
    for weight in (system.weights.oldest, system.weights.newest):
        for j in range(count):
            x, y = table[QX, j] + weight * table[DX, j], table[QY, j] + weight * table[DY, j]
            inverse = 1.0 / (x * x + y * y)
            term = strength * table[WEIGHT, j] * table[a, j] * (weight * inverse) ** 2
            value += term * table[DH, j]
            slope = -4 * term * table[DH, j] * table[b, j] * weight * inverse
            dx, dy, dh = dx + slope * x, dy + slope * y, dh + term * table[b, j]
    return value, dx, dy, dh
