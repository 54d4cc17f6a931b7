"""The simulated eigenvalues that lie outside the theory's shade."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..spectra.geometry.curves import signed_area
from ..spectra.picture import Picture

_MOST_COUNTED = 20_000  # eigenvalues, which give a share to within half a percent
_CORE = 0.1  # of the spectrum's reach: the dots within hide each other, however many they are
_MANY = 1 / 3  # of the outer dots; an ordinary soft rim leaves a tenth or so outside


@dataclass(frozen=True)
class Strays:
    """Shares of the eigenvalues that are neither zero nor a predicted outlier."""

    outside: float
    outer: float  # the same among the dots clear of the crowd at zero, which the eye judges by
    in_holes: float  # of those outer strays

    @property
    def are_many(self) -> bool:
        """Whether the picture seems to contradict the theory."""
        return self.outer > _MANY


def is_shaded(picture: Picture) -> bool:
    """Whether the spectrum is a region of the plane with an outer edge."""
    return not picture.unbounded and any(line.imag.any() for line in picture.borderlines)


def strays(picture: Picture, eigenvalues: Array) -> Strays | None:
    """For whole samples, one to a row; None if there is no shade, or no dot to count."""
    if not is_shaded(picture):
        return None
    rows = np.array(eigenvalues[: max(1, _MOST_COUNTED // eigenvalues.shape[1])])
    for outlier in picture.outliers:
        rows[np.arange(len(rows)), np.where(rows == 0, np.inf, abs(rows - outlier)).argmin(1)] = 0
    if not (z := rows[rows != 0]).size:
        return None
    outside = ~enclosed(z, picture.borderlines)
    outer = np.abs(z) > _CORE * max(np.abs(line).max() for line in picture.borderlines)
    holes = [line for line in picture.borderlines if signed_area(line) < 0]
    missed = z[outside & outer]
    in_hole = np.any([enclosed(missed, [hole]) for hole in holes], axis=0)
    return Strays(
        outside=float(outside.mean()),
        outer=len(missed) / max(int(outer.sum()), 1),
        in_holes=int(in_hole.sum()) / max(len(missed), 1),
    )


def enclosed(z: Array, curves: list[Array]) -> Array:
    """Whether a ray from each point to the right crosses the curves an odd number of times."""
    start, end = (np.concatenate([it[part] for it in curves]) for part in np.s_[:-1, 1:])
    order = np.argsort(z.imag)
    first, last = np.searchsorted(z.imag[order], np.sort([start.imag, end.imag], axis=0))
    # Each segment is paired with the points at its own height alone.
    segment = np.repeat(np.arange(len(start)), last - first)
    point = order[np.arange(len(segment)) - (np.cumsum(last - first) - last)[segment]]
    a, step = start[segment], (end - start)[segment]
    crosses = a.real + (z.imag[point] - a.imag) * step.real / step.imag > z.real[point]
    return np.bincount(point[crosses], minlength=len(z)) % 2 == 1
