"""The density of a lagged law on a grid of cells.

A band thinner than a cell would break into beads if each cell showed the value at its centre.
A cell that a borderline cuts shows the density inside it times the share that is inside.
"""

import numpy as np

from ..arrays import Array
from .geometry.curves import ROUNDING
from .geometry.table import spanned
from .laws.base import LawCore

Window = tuple[float, float, float, float]  # left, right, bottom, top
PARTS = 5  # each cell is split into PARTS × PARTS to measure that share


def _centres(low: float, high: float, count: int) -> Array:
    return (low + high) / 2 + (high - low) * (np.arange(count) - (count - 1) / 2) / count


def enclosed(curves: list[Array], x: Array, y: Array) -> Array:
    """For each grid point, by rows, whether an odd number of the closed curves enclose it."""
    start = np.concatenate([curve[:-1] for curve in curves])
    end = np.concatenate([curve[1:] for curve in curves])
    step, row = spanned(np.searchsorted(y, start.imag), np.searchsorted(y, end.imag))
    start, change = start[step], (end - start)[step]
    column = np.searchsorted(x, start.real + (y[row] - start.imag) * change.real / change.imag)
    toggles = np.zeros((len(y), len(x) + 1), bool)
    np.logical_xor.at(toggles, (row, column), True)
    return np.logical_xor.accumulate(toggles, axis=1)[:, :-1]


def rasterise(law: LawCore, window: Window, size: int) -> tuple[Array, Array, Array]:
    """Cell centres in x and y, and the density by rows."""
    left, right, bottom, top = (end / law.unit for end in window)
    x, y = _centres(left, right, size), _centres(bottom, top, size)
    skipped = size // 2 if abs(bottom + top) < ROUNDING * top else 0  # rows that mirror others
    z = x + 1j * y[skipped:, None]
    cover = np.ones(z.shape)
    if curves := law.curves():
        fine_x, fine_y = _centres(left, right, PARTS * size), _centres(bottom, top, PARTS * size)
        inside = enclosed(curves, fine_x, fine_y[PARTS * skipped :]) ^ law.unbounded
        inside = inside.reshape(len(z), PARTS, size, PARTS).swapaxes(1, 2).reshape(*z.shape, -1)
        cover = np.count_nonzero(inside, axis=2) / PARTS**2
        parts = _centres(-0.5, 0.5, PARTS) / size
        offsets = ((right - left) * parts + 1j * (top - bottom) * parts[:, None]).ravel()
        cut = (cover > 0) & (cover < 1)
        middle = inside[cut] @ offsets / (cover[cut] * PARTS**2)
        distance = np.where(inside[cut], np.abs(offsets - middle[:, None]), np.inf)
        z[cut] += offsets[distance.argmin(axis=1)]
    order = np.arange(z.size).reshape(z.shape)
    order[1::2] = order[1::2, ::-1]  # to and fro, so that each point starts from a neighbour
    order = order[cover.ravel()[order] > 0]
    density = np.zeros(z.size)
    if len(order):
        density[order] = law.area_density(z.ravel()[order], rough=True)
    rows = density.reshape(z.shape) * cover / law.unit / law.unit
    return x * law.unit, y * law.unit, np.concatenate([rows[::-1][:skipped], rows])
