"""The mass of a lagged spectrum within circles around the origin.

By Stokes' theorem the mass of a region is (1/2π) Im ∮ G dz around it. For the part of the spectrum
within a circle that path consists of borderlines, whose integrals are known from tracing, and of
the circle's arcs inside the spectrum. Mirror lines contribute nothing.
"""

import numpy as np

from ...arrays import Array
from ..solver.points import solve
from ..solver.system import ATOMS, System
from .borderlines import Piece
from .table import spanned

NODES, WEIGHTS = np.polynomial.legendre.leggauss(8)
# The two highest Legendre coefficients of a function, from its values at the nodes.
TOP_TERMS = WEIGHTS[:, None] * np.polynomial.legendre.legvander(NODES, 7)[:, 6:] * [6.5, 7.5]
# EWMA makes steps in the density, and no coefficient shows one beyond the outermost node. Two more
# points do: AT_ENDS gives their distance from the polynomial through the nodes.
WITH_ENDS = np.r_[-0.999, NODES, 0.999]
_FORESEEN = np.linalg.solve(np.vander(NODES).T, np.vander(WITH_ENDS[[0, -1]], len(NODES)).T)
AT_ENDS = np.vstack([[1, 0], -_FORESEEN, [0, 1]])
# For an exact and a rough curve: the most halvings of an arc, and the size of those coefficients
# that calls for one, in the density (relative) and in the cdf.
HALVING = {False: (8, 4e-3, 1e-3), True: (3, 0.05, 0.02)}
# A whitened density has narrow peaks where an arc passes close to the unit circle.
WHITENED_HALVING = HALVING | {True: (6, 0.05, 5e-3)}
# A finite lag ripples the density, T/t times around a circle. On an arc longer than this the
# ripples can pass for a smooth curve at the nodes.
LONGEST_RIPPLED = 2.0
DRAFT_RULE = np.polynomial.legendre.leggauss(4)  # on whole arcs, good to 0.01 in the cdf
# A circle through a vertex at which a borderline turns would be cut twice at one angle, unordered.
OFF_VERTEX = 1e-10
# Holes are looked for at these shares of an arc, shifted from one circle to the next.
PROBES, GOLDEN = np.linspace(0.04, 0.85, 8), (5**0.5 - 1) / 2
TIP = 0.004  # of an arc: a point still inside the spectrum, when every probe fell into the hole
TEST_ANGLES = np.array([0.01, 0.5])  # shares of the wedge on an uncut circle; one may be in a hole


def _cuts(pieces: list[Piece], radii: Array) -> tuple[Array, Array, Array, Array]:
    """Each crossing's circle, angle, and whether an arc starts there; then the flux per circle."""
    z = np.concatenate([np.empty(0), *(piece.z for piece in pieces)])
    so_far = np.concatenate([np.empty(0), *(piece.flux for piece in pieces)])
    size, last = np.abs(z), np.cumsum([len(piece.z) for piece in pieces], dtype=int) - 1
    below = np.searchsorted(radii, size)  # how many circles each vertex lies outside
    after = np.roll(below, -1)
    after[last] = below[last]  # no chord leads from one piece to the next
    step, circle = spanned(below, after)
    share = (radii[circle] - size[step]) / (size[step + 1] - size[step])
    outward = size[step + 1] > size[step]
    partial = so_far[step] + share * (so_far[step + 1] - so_far[step])
    flux = (radii[:, None] >= size[last]) @ so_far[last]
    flux += np.bincount(circle, np.where(outward, partial, -partial), len(radii))
    return circle, np.abs(np.angle(z[step] + share * (z[step + 1] - z[step]))), outward, flux


def _inside(system: System, pieces: list[Piece], radii: Array, wedge: float) -> Array:
    """Whether each uncut circle lies in the spectrum, as seen well clear of the borderlines."""
    if not len(radii):
        return np.zeros(0, bool)
    sizes = [np.abs(piece.z) for piece in pieces]
    ends = np.sort([size.min() for size in sizes] + [size.max() for size in sizes])
    ends = np.r_[min(radii[0], *ends, np.inf) / 2, ends, 2 * max(radii[-1], *ends, 0)]
    bands, which = np.unique(np.searchsorted(ends, radii, side="right"), return_inverse=True)
    middles = np.sqrt(ends[bands - 1] * ends[bands])
    z = np.outer(middles, np.exp(1j * wedge * TEST_ANGLES))
    inside = solve(system, z.ravel(), rough=True).inside
    return (inside[::2] | inside[1::2])[which]


def _arcs(
    whole: Array, wedge: float, circle: Array, angle: Array, opening: Array
) -> tuple[Array, Array, Array]:
    """The circle, first angle and last angle of every arc inside; `whole` circles are one."""
    order = np.lexsort((angle, circle))
    circle, angle, opening = circle[order], angle[order], opening[order]
    first, last = np.diff(circle, prepend=-1) > 0, np.diff(circle, append=np.inf) > 0
    leading = first & ~opening
    ends = np.where(last, wedge, np.roll(angle, -1))
    return (
        np.concatenate([whole, circle[leading], circle[opening]]),
        np.concatenate([np.zeros(len(whole) + leading.sum()), angle[opening]]),
        np.concatenate([np.full(len(whole), wedge), angle[leading], ends[opening]]),
    )


def _all_arcs(system: System, pieces: list[Piece], folds: int, radii: Array) -> tuple[Array, ...]:
    """The arcs inside the spectrum, and the flux along the borderlines within each circle."""
    *cuts, flux = _cuts(pieces, radii)
    uncut, wedge = np.setdiff1d(np.arange(len(radii)), cuts[0]), np.pi / folds
    return *_arcs(uncut[_inside(system, pieces, radii[uncut], wedge)], wedge, *cuts), flux


def _in_solving_order(circle: Array, low: Array, high: Array) -> tuple[Array, Array, Array]:
    """Order arcs by their rank on the circle, and reverse every other one, so that ends meet."""
    order = np.lexsort((low, circle))
    rank = np.arange(len(circle)) - np.searchsorted(circle[order], circle[order])
    order = order[np.argsort(rank, kind="stable")]
    flip = np.arange(len(circle)) % 2 == 1
    low, high = low[order], high[order]
    return circle[order], np.where(flip, high, low), np.where(flip, low, high)


def unexplained(system: System, pieces: list[Piece], folds: int, radii: Array) -> Array:
    """Points that the borderlines enclose but the spectrum lacks, each with a neighbour inside."""
    circle, start, end = _in_solving_order(*_all_arcs(system, pieces, folds, radii)[:3])
    places = PROBES + (PROBES[1] - PROBES[0]) * (GOLDEN * circle % 1)[:, None]
    z = radii[circle, None] * np.exp(1j * (start[:, None] + (end - start)[:, None] * places))
    inside = solve(system, z.ravel(), rough=True).inside.reshape(z.shape)
    arc, place = np.nonzero(~inside)
    distance = np.where(inside[arc], np.abs(np.arange(len(PROBES)) - place[:, None]), np.inf)
    tip = radii[circle] * np.exp(1j * (start + TIP * (end - start)))
    neighbours = np.where(inside[arc].any(axis=1), z[arc, distance.argmin(axis=1)], tip[arc])
    return np.array([z[arc, place], neighbours]).T[np.argsort(distance.min(axis=1), kind="stable")]


def _at_nodes(
    system: System, radii: Array, start: Array, end: Array, nodes: Array, rough: bool
) -> tuple[Array, Array]:
    """The integrands of the cdf and of the radial density on each arc, over [−1, 1]."""
    middle, half = (start + end)[:, None] / 2, (end - start)[:, None] / 2
    z = radii[:, None] * np.exp(1j * (middle + half * nodes))
    solution = solve(system, z.ravel(), rough=rough)
    flow = np.abs(half) * (z * solution.green.reshape(z.shape)).real
    return flow, np.abs(half * z) * solution.area_density.reshape(z.shape)


def draft_curve(system: System, pieces: list[Piece], folds: int, radii: Array) -> Array:
    """As `radial_curve`, at half the cost."""
    *arcs, flux = _all_arcs(system, pieces, folds, radii * (1 + OFF_VERTEX))
    (circle, start, end), (nodes, weights) = _in_solving_order(*arcs), DRAFT_RULE
    integrands = _at_nodes(system, radii[circle], start, end, nodes, True)
    flow, mass = (np.bincount(circle, each @ weights, len(radii)) for each in integrands)
    return folds * np.array([2 * mass, (flux + flow) / np.pi])


def radial_curve(
    system: System, pieces: list[Piece], folds: int, radii: Array, rough: bool
) -> Array:
    """Radial density, and the share of non-zero eigenvalues inside, at increasing radii."""
    radii = radii * (1 + OFF_VERTEX)
    circle, start, end, flux = _all_arcs(system, pieces, folds, radii)
    nodes = WITH_ENDS if system.weights.blur and not rough else NODES
    halvings, in_density, in_cdf = (WHITENED_HALVING if system.whitened else HALVING)[rough]
    density = np.zeros(len(radii))
    longest = LONGEST_RIPPLED if system.rule == ATOMS and not rough else np.inf
    for left in range(halvings, -1, -1):
        circle, start, end = _in_solving_order(circle, start, end)
        middle, half = (start + end) / 2, (end - start) / 2
        flow, mass = _at_nodes(system, radii[circle], start, end, nodes, rough)
        unforeseen = np.abs(mass @ AT_ENDS).sum(axis=1) if nodes is WITH_ENDS else 0
        flow, mass = (each[:, np.isin(nodes, NODES)] for each in (flow, mass))
        # The rule is exact to degree 15, so its error is about the square of these terms.
        doubt = np.abs(mass @ TOP_TERMS).sum(axis=1) + unforeseen
        total = density + np.bincount(circle, mass @ WEIGHTS, len(radii))
        split = np.abs(flow @ TOP_TERMS).sum(axis=1) > in_cdf / folds
        split |= np.abs(end - start) > longest
        split = (split | (doubt > in_density * total[circle])) & (left > 0)
        density += np.bincount(circle[~split], mass[~split] @ WEIGHTS, len(radii))
        flux += np.bincount(circle[~split], flow[~split] @ WEIGHTS, len(radii))
        if not split.any():
            break
        circle, middle, half = np.tile(circle[split], 2), middle[split], np.abs(half[split])
        start, end = np.append(middle - half, middle), np.append(middle, middle + half)
    return folds * np.array([2 * density, flux / np.pi])
