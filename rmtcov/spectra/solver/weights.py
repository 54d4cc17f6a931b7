"""The sums of the time side, averaged over the weights W.

Here the rows of d hold Γ = (−γ, u), and a node's displacement is Q + W Γ. Its squared length is
|Q|² |1 − Wx|² for one complex x, so all that the law of W contributes is the analytic function

    f(x) = ⟨W/(1 − Wx)⟩

in the upper half-plane, and its derivative.
"""

import math

from ...arrays import Array
from . import tuning
from .elementary import atan2, log
from .glue.decorators import in_loop, kernel
from .sums import Sums
from .system import BLOCK, DH, DX, DY, QX, QY, WEIGHT, System, Weights

# Until a block of `segments` gets its nine terms, its rows hold the parts of x, f and f′.
X_RE, X_IM, F_RE, F_IM, SLOPE_RE, SLOPE_IM = range(0, 6 * BLOCK, BLOCK)


@in_loop
def is_averaged(system: System) -> bool:
    """Whether the sums are made here. Many groups share each node's terms, even with one W."""
    return system.weights.least < system.weights.most or system.groups >= tuning.MANY_GROUPS


@in_loop
def _inverse(z: complex) -> complex:
    scale = 1 / (z.real * z.real + z.imag * z.imag)
    return complex(z.real * scale, -z.imag * scale)


@in_loop
def _over_ewma(ewma: float, oldest: float, x: complex) -> tuple[complex, complex]:
    """f = log((1 − x oldest)/(1 − x newest))/(ϑx) and f′; a series where the logarithm cancels."""
    middle = oldest + 0.5 * ewma
    v = _inverse(1 - middle * x)
    half = 0.5 * ewma * x * v
    q = half * half
    series = v * (1 + q * (1 / 3 + q * (1 / 5 + q * (1 / 7 + q * (1 / 9)))))
    growth = ewma * half * v * v * (1 / 3 + q * (2 / 5 + q * (3 / 7 + q * (4 / 9))))
    first, last = 1 - oldest * x, _inverse(1 - (oldest + ewma) * x)
    real, imaginary = (first * last).real, ewma * x.imag * (last.real**2 + last.imag**2)
    logarithm = complex(0.5 * log(real * real + imaginary * imaginary), atan2(imaginary, real))
    closed = logarithm * _inverse(ewma * x)
    slope = (_inverse(first) * last - closed) * _inverse(x)
    short = half.real**2 + half.imag**2 < tuning.SHORT_EWMA
    return series if short else closed, v * (middle * series + growth) if short else slope


@in_loop
def student_rule(weights: Weights, x: complex) -> int:
    """1, for the nodes off the real axis, if the pole at W = 1/x is among the real ones; else 0."""
    size, nodes = math.sqrt(x.real * x.real + x.imag * x.imag), weights.student
    return 1 if x.real > 0 and nodes[0, 2, -1] / 2 < size < 2 * nodes[0, 2, 0] else 0


@kernel
def _over_student(weights: Weights, x: complex) -> tuple[complex, complex]:
    """f = Σ share/(1/W − x) and f′."""
    nodes = weights.student[student_rule(weights, x)]
    re = im = slope_re = slope_im = 0.0
    for k in range(nodes.shape[1]):
        pole = _inverse(complex(nodes[2, k] - x.real, nodes[3, k] - x.imag))
        term = complex(nodes[0, k], nodes[1, k]) * pole
        slope = term * pole
        re, im = re + term.real, im + term.imag
        slope_re, slope_im = slope_re + slope.real, slope_im + slope.imag
    # Im f/Im x = ⟨W²/|1 − Wx|²⟩ is at least |f|², whatever the rounding.
    return complex(re, max(im, x.imag * re * re)), complex(slope_re, slope_im)


@in_loop
def _keep(out: Array, j: int, f: complex, slope: complex) -> None:
    out[F_RE + j], out[F_IM + j] = f.real, f.imag
    out[SLOPE_RE + j], out[SLOPE_IM + j] = slope.real, slope.imag


@kernel
def average_weights(system: System, table: Array, count: int, segments: Array) -> None:
    """Write each node's ⟨W d/|d|²⟩ and ⟨W² J⟩. Blocks of a fixed size let that be vectorised.

    With P the part of Γ across Q, the first is (Q Re f + P Im f/Im x)/|Q|².
    """
    ewma, oldest, blur = system.weights.ewma, system.weights.oldest, system.weights.blur
    for start in range(0, count, BLOCK):
        out, size = segments[start // BLOCK], min(BLOCK, count - start)
        dx, dy, dh = table[DX, start:], table[DY, start:], table[DH, start:]
        shares, qx, qy = table[WEIGHT, start:], table[QX, start:], table[QY, start:]
        for j in range(size):
            scale = 1 / (qx[j] * qx[j] + qy[j] * qy[j])
            real = -(qx[j] * dx[j] + qy[j] * dy[j]) * scale
            turn = (qx[j] * dy[j] - qy[j] * dx[j]) * scale
            square = turn * turn + dh[j] * dh[j] * scale + (blur * real) ** 2
            out[X_RE + j], out[X_IM + j] = real, math.sqrt(square + tuning.TINY)
        if system.weights.student_mu:
            for j in range(size):
                f, slope = _over_student(system.weights, complex(out[X_RE + j], out[X_IM + j]))
                _keep(out, j, f, slope)
        else:
            for j in range(size):
                f, slope = _over_ewma(ewma, oldest, complex(out[X_RE + j], out[X_IM + j]))
                _keep(out, j, f, slope)
        for j in range(size):
            x, y, scale = qx[j], qy[j], 1 / (qx[j] * qx[j] + qy[j] * qy[j])
            turn, height = (x * dy[j] - y * dx[j]) * scale, 1 / out[X_IM + j]
            nx, ny, nh = -y * turn * height, x * turn * height, dh[j] * height  # P/Im x
            share = shares[j] * scale
            re, im = share * out[F_RE + j], share * out[F_IM + j]
            level = im * height
            along = -scale * (share * out[SLOPE_RE + j] + level)
            across = scale * (share * out[SLOPE_RE + j] - level)
            mixed = -scale * share * out[SLOPE_IM + j]
            ax, ay = along * x + mixed * nx, along * y + mixed * ny
            bx, by = mixed * x + across * nx, mixed * y + across * ny
            out[j], out[j + BLOCK], out[j + 2 * BLOCK] = re * x + im * nx, re * y + im * ny, im * nh
            out[j + 3 * BLOCK] = level + ax * x + bx * nx
            out[j + 4 * BLOCK] = level + ay * y + by * ny
            out[j + 5 * BLOCK] = level + across * nh * nh
            out[j + 6 * BLOCK] = ax * y + bx * ny
            out[j + 7 * BLOCK], out[j + 8 * BLOCK] = bx * nh, by * nh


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
def add_guard(system: System, table: Array, count: int, segments: Array) -> None:
    """A term for s alone that keeps a traced borderline 3 blurs away from the EWMA weights.

    The true distance δ = |d|/|Q| can be exp(−2tϑr), which no step can resolve. The term
    4tr (3 blur)³ W² u |Q|³/|d|⁴ at the oldest and newest W adds (3 blur/δ)³ to the stability L.
    """
    strength = 4 * system.phase.lag * system.r * (tuning.GUARD * system.weights.blur) ** 3
    for weight in (system.weights.oldest, system.weights.newest):
        for start in range(0, count, BLOCK):
            out, shares = segments[start // BLOCK], table[WEIGHT, start:]
            dx, dy, dh = table[DX, start:], table[DY, start:], table[DH, start:]
            qx, qy = table[QX, start:], table[QY, start:]
            for j in range(min(BLOCK, count - start)):
                x, y = qx[j] + weight * dx[j], qy[j] + weight * dy[j]
                inverse, size = weight / (x * x + y * y), qx[j] ** 2 + qy[j] ** 2
                term = strength * shares[j] * size * math.sqrt(size) * inverse * inverse
                slope = -4 * term * dh[j] * inverse
                out[j + 2 * BLOCK] += term * dh[j]
                out[j + 5 * BLOCK] += term
                out[j + 7 * BLOCK] += slope * x
                out[j + 8 * BLOCK] += slope * y
