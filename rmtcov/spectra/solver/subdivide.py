"""Fill in a borderline between its strides, by the cubics that match z, G and their slopes."""

from ...arrays import Array
from .glue.decorators import entry, in_loop


@in_loop
def _cubic(rows: Array, k: int, column: int, length: float, t: float) -> tuple[complex, complex]:
    """Hermite's cubic for a column of `rows` at the share t of stride k, and its slope in t."""
    start, change = rows[k, column], rows[k + 1, column] - rows[k, column]
    first = length * rows[k, column + 1] - change
    last = length * rows[k + 1, column + 1] - change
    value = start + t * change + t * (1 - t) * (first - t * (first + last))
    return value, change + first * (1 - t) * (1 - 3 * t) + last * t * (3 * t - 2)


@entry
def subdivide(rows: Array, lengths: Array, parts: Array, z: Array, flux: Array) -> None:
    """Cut stride k into parts[k]; fill `z`, and `flux` with Im ∫ G dz by Simpson's rule.

    A row holds z, dz/ds, G and dG/ds, as `trace_piece` leaves them.
    """
    z[0], flux[0], filled = rows[0, 0], 0.0, 0
    for k in range(len(parts)):
        halves, before, middle = 2 * parts[k], 0.0, 0.0
        for i in range(halves + 1):
            place, speed = _cubic(rows, k, 0, lengths[k], i / halves)
            flow = (_cubic(rows, k, 2, lengths[k], i / halves)[0] * speed).imag
            if i % 2:
                middle = flow
                continue
            if i:
                filled += 1
                z[filled] = place if i < halves else rows[k + 1, 0]
                flux[filled] = flux[filled - 1] + (before + 4 * middle + flow) / (3 * halves)
            before = flow
