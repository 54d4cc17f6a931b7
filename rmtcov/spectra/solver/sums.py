"""The sum that both sides of the equation are made of.

Each node has a displacement d in three dimensions. A side adds up the inversions d/|d|², and their
derivative J = (|d|² − 2 d dᵀ)/|d|⁴. A result lists the three components of the first sum, then
the entries xx, yy, hh, xy, xh and yh of the second.
"""

from ...arrays import Array
from .glue.decorators import kernel
from .system import DH, DX, DY, WEIGHT

Sums = tuple[float, float, float, float, float, float, float, float, float]


@kernel
def invert(table: Array, count: int, a: int, b: int) -> Sums:
    """Σ weight · a · d/|d|² and Σ weight · a · b · J, with `a` and `b` naming rows."""
    sx = sy = sh = xx = yy = hh = xy = xh = yh = 0.0
    for j in range(count):
        x, y, h = table[DX, j], table[DY, j], table[DH, j]
        inverse = 1.0 / (x * x + y * y + h * h)
        first = table[WEIGHT, j] * table[a, j] * inverse
        sx += first * x
        sy += first * y
        sh += first * h
        second = first * (table[b, j] * inverse)
        fx, fy = second * x, second * y
        xx += fx * x
        yy += fy * y
        hh += second * h * h
        xy += fx * y
        xh += fx * h
        yh += fy * h
    return sx, sy, sh, yy + hh - xx, xx + hh - yy, xx + yy - hh, -2 * xy, -2 * xh, -2 * yh
