"""Closed curves from values on circles: the regions that hold most eigenvalues, and outlines.

Both are contoured in log R and θ between two mirror lines, where circles are straight and a
spectrum that spans many decades is resolved evenly.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from contourpy import contour_generator
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import PchipInterpolator

from ...arrays import Array
from .curves import ROUNDING
from .table import spanned

SHARES = 0.5, 0.9  # of the eigenvalues that are not zero
EVEN_ANGLES, SAMPLED_ANGLES = 49, 120  # the columns of a grid: evenly spaced, and where points are
LONGEST_CHORD = 0.04  # in log z; a longer piece of a contour is divided before it is bent
BALLAST = 1e-4  # a density per radian that keeps the share below an angle rising across a gap
OVERLAP = 0.6  # of the gap between arcs on neighbouring circles: over half, so that they meet
BRINK, DISTINCT = 1e-9, 1e-12  # the last step in log R, and the least in angle, of a grid
NOT_ZERO = np.finfo(float).tiny  # a density per unit area can be the square of a tiny number
MOST_HALVINGS = 12  # of the angle between two rays, towards a needle


class Polar(NamedTuple):
    """On each of some circles, the density at `angles`, up to a factor for that circle."""

    radii: Array
    angles: Array
    rows: Array


def monotone_cubic(x: Array, y: Array, at: Array) -> Array:
    """Interpolate without overshoot. The inverse of a vanishing slope may overflow, harmlessly."""
    with np.errstate(over="ignore"):
        return PchipInterpolator(x, y)(at)


def mirrored(z: Array, ends: tuple[int | None, int | None], folds: int) -> list[Array]:
    """The closed curves that reflections and rotations make of a path between mirror lines.

    An end is 0 on the real axis, 1 on the line at the angle π/folds, and None on neither.
    """
    rays, turns = set(ends) - {None}, np.exp(2j * np.pi * np.arange(folds) / folds)
    step = turns[1 % folds]
    if not rays:
        loops = [*np.outer(turns, z[:-1]), *np.outer(turns, z[:0:-1].conj())]
    elif len(rays) == 2:
        onward = ends[1] == 1
        unit = np.concatenate([z[:-1], (step if onward else 1) * z[:0:-1].conj()])
        loops = [np.outer(turns if onward else turns.conj(), unit).ravel()]
    else:
        unit = np.concatenate([z[:-1], (step if 1 in rays else 1) * z[:0:-1].conj()])
        loops = list(np.outer(turns, unit))
    return [np.append(loop, loop[0]) for loop in loops]


def _zero_lines(radii: Array, angles: Array, field: Array, folds: int) -> list[Array]:
    """The curves around field > 0, with that side on their left. Beyond the last circle it ends."""
    logs, field = np.log(radii), np.vstack([field, np.full(len(angles), -np.abs(field).max() - 1)])
    lines = contour_generator(np.append(logs, logs[-1] + BRINK), angles, field.T).lines(0)
    curves = []
    for line in lines:
        w = np.asarray(line) @ [1, 1j]
        parts = 1 + (np.abs(np.diff(w)) / LONGEST_CHORD).astype(int)
        step, rank = spanned(0 * parts, parts)
        w = np.append(w[step] + np.diff(w)[step] * rank / parts[step], w[-1])
        first, last = (
            0 if end.imag < ROUNDING else 1 if end.imag > angles[-1] - ROUNDING else None
            for end in w[[0, -1]]
        )
        curves += mirrored(np.exp(w), (first, last), folds)
    return [curve for curve in curves if len(curve) > 3]


def on_common_angles(radii: Array, angles: list[Array], heights: list[Array]) -> Polar:
    """Interpolate circles that each have their own angles."""
    pooled = np.sort(np.concatenate(angles))
    even = np.linspace(0, pooled[-1], EVEN_ANGLES)
    common = np.union1d(even, pooled[:: len(pooled) // SAMPLED_ANGLES + 1])
    common = common[np.diff(common, append=np.inf) > DISTINCT]
    rows = [monotone_cubic(*pair, common) for pair in zip(angles, heights, strict=True)]
    return Polar(radii, common, np.maximum(rows, 0))


def along_rays(density: Callable[[Array], Array], radii: Array, count: int) -> Polar:
    """Sample the upper half-plane on rays, until none has over 1/count of a circle beside it."""

    def rays(angles: Array) -> Array:
        return density(np.outer(np.exp(1j * angles), radii).ravel()).reshape(-1, len(radii))

    angles = np.linspace(0, np.pi, count + 1)
    values = rays(angles)
    for _ in range(MOST_HALVINGS):
        total = np.trapezoid(values, angles, axis=0)
        change = np.diff(angles)[:, None] * np.abs(np.diff(values, axis=0))
        doubt = (change / np.where(total > 0, total, 1)).mean(axis=1)
        if not len(split := np.flatnonzero(doubt > 0.5 / count)):
            break
        middle = (angles[split] + angles[split + 1]) / 2
        values = np.insert(values, split + 1, rays(middle), axis=0)
        angles = np.insert(angles, split + 1, middle)
    return on_common_angles(radii, [angles] * len(radii), list(values.T))


def _widths(x: Array) -> Array:
    """The weights of the trapezoid rule."""
    return np.convolve(np.diff(x), [0.5, 0.5])


def _between_circles(polar: Polar, radii: Array) -> Array:
    """Rows that integrate to 1. Between circles the mass slides, so that an edge stays sharp."""
    angles, widths = polar.angles, _widths(polar.angles)
    known = polar.rows.any(axis=1)
    rows = polar.rows[known] / (polar.rows[known] @ widths)[:, None]
    shares = cumulative_trapezoid(rows, angles, initial=0) + BALLAST * angles
    place = np.interp(np.log(radii), np.log(polar.radii[known]), np.arange(len(rows)))
    result = np.empty((len(radii), len(angles)))
    for k in np.unique(place.astype(int)):
        pair = [k, min(k + 1, len(rows) - 1)]
        levels = np.sort(shares[pair], axis=None)
        at = np.array([np.interp(levels, shares[each], angles) for each in pair])
        values = np.array([np.interp(levels, shares[each], rows[each]) for each in pair])
        for row in np.flatnonzero(place.astype(int) == k):
            mix = np.array([k + 1 - place[row], place[row] - k])
            result[row] = np.interp(angles, mix @ at, mix @ values)
    return result / np.maximum(result @ widths, NOT_ZERO)[:, None]


def densest(polar: Polar, x: Array, radial: Array, mass: float, folds: int) -> dict[float, list]:
    """For each of SHARES, the curves around the smallest region that holds that share of `mass`.

    `radial` is the density of the modulus at `x`, which spreads over the angles as `polar` does.
    """
    fine = np.interp(np.arange(2 * len(x) - 1) / 2, np.arange(len(x)), np.log(x))
    radii, radial = np.exp(fine), monotone_cubic(np.log(x), x * radial, fine)
    shape = _between_circles(polar, radii)
    density = shape * (np.maximum(radial, 0) / radii**2)[:, None]
    masses = (density * np.outer(radii**2 * _widths(fine), _widths(polar.angles))).ravel()
    order = np.argsort(-density, axis=None)
    levels = np.interp(np.multiply(SHARES, mass), np.cumsum(masses[order]), density.flat[order])
    # This field is linear in log ρ near the level, and stays bounded at an edge where ρ jumps.
    return {
        share: _zero_lines(radii, polar.angles, density / (density + level + NOT_ZERO) - 0.5, folds)
        for share, level in zip(SHARES, levels, strict=True)
    }


def arcs(angles: Array, height: Array) -> Array:
    """The first and last angle of each arc inside the spectrum. Beyond a mirror line is ±π."""
    between = np.concatenate([[-np.pi], (angles[:-1] + angles[1:]) / 2, [angles[-1] + np.pi]])
    return between[np.diff(height > 0, prepend=False, append=False)].reshape(-1, 2)


def outline(radii: Array, inside: list[Array], folds: int) -> list[Array]:
    """The curves around these arcs, as the zero of the signed angle to the nearest end of one."""
    inside = [each.copy() for each in inside]
    for inner, outer in pairwise(inside):
        if len(inner) == len(outer):  # widen a thin slanting band, lest it break into beads
            for lower, upper in ((inner, outer), (outer, inner)):
                gap = np.maximum(upper[:, 0] - lower[:, 1], 0)
                lower[:, 1] += OVERLAP * gap
                upper[:, 0] -= OVERLAP * gap
    wedge, ends = np.pi / folds, np.concatenate(inside)
    marks = np.concatenate([np.linspace(0, wedge, EVEN_ANGLES), ends.mean(axis=1), ends.ravel()])
    angles = np.unique(np.clip(marks, 0, wedge))
    field = np.full((len(radii), len(angles)), -wedge / 4)
    for row, each in zip(field, inside, strict=True):
        depth = np.minimum(angles - each[:, :1], each[:, 1:] - angles)
        row[:] = np.minimum(depth.max(axis=0, initial=-wedge / 4), wedge / 4)
    return _zero_lines(radii, angles, field + ROUNDING, folds)
