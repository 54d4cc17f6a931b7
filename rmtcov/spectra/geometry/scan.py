"""Find where a ray from the origin enters and leaves a spectrum, however thin its bands are."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import NotConverged
from .table import trapezoid_error

MOST_SAMPLES = 50_000  # more are needed only where rounding makes points flicker in and out
# Signs of something hidden between two samples, found by trial: a jump in zG, a change of level
# across a gap, and a depth below this share of its deeper neighbour's.
JUMP, LEVEL_CHANGE, DIP = 2e-3, 1e-8, 0.75
FINEST = 1e-6  # in log R: nothing is looked for in a shorter interval


class Samples(NamedTuple):
    """Solutions along a ray."""

    radius: Array
    inside: Array
    value: Array  # zG
    slope: Array  # its derivative in log |z|
    depth: Array  # falls to zero towards an edge
    level: Array  # constant across a gap, such as the cdf
    states: Array


Probe = Callable[[Array, Array | None], Samples]  # from radii, and states to start from


def _doubtful(samples: Samples, width: float) -> Array:
    """Intervals that hold an edge, or may hide a band or a gap between ends that agree.

    A hidden band makes zG jump, so that its slopes do not account for its change. A hidden gap
    shows as a sharp minimum of the depth.
    """
    length = np.log(samples.radius[1:] / samples.radius[:-1])
    left, right = samples.inside[:-1], samples.inside[1:]
    mismatch = trapezoid_error(samples.radius, samples.value, samples.slope)
    hidden = (mismatch > JUMP) | (~left & (np.abs(np.diff(samples.level)) > LEVEL_CHANGE))
    depth = samples.depth
    lower, higher = np.minimum(depth[:-2], depth[2:]), np.maximum(depth[:-2], depth[2:])
    dips = left[:-1] & right[:-1] & right[1:] & (depth[1:-1] < np.minimum(lower, DIP * higher))
    hidden[:-1] |= dips
    hidden[1:] |= dips
    return np.where(left != right, length > width, hidden & (length > FINEST))


def scan(probe: Probe, radii: Array, width: float) -> Samples:
    """Sample more densely until each edge lies between radii a relative `width` apart."""
    samples = probe(radii, None)
    while len(split := np.flatnonzero(_doubtful(samples, width))):
        if len(samples.radius) > MOST_SAMPLES:
            raise NotConverged("rounding errors hide the edges of the spectrum")
        # Newton's method leaves the spectrum more easily than it enters it, so start inside.
        backwards = samples.inside[split + 1] & ~samples.inside[split]
        near, far = split + backwards, split + ~backwards
        ratio = samples.radius[far] / samples.radius[near]
        radii = samples.radius[near, None] * ratio[:, None] ** np.array([1 / 3, 2 / 3])
        starts = np.zeros((radii.size, samples.states.shape[1]))
        starts[::2] = samples.states[near]
        added = probe(radii.ravel(), starts)
        order = np.argsort(np.concatenate([samples.radius, added.radius]))
        samples = Samples(*(np.concatenate(two)[order] for two in zip(samples, added, strict=True)))
    return samples


def crossings(samples: Samples) -> tuple[Array, Array]:
    """The index of the sample just inside each edge, and of the one just outside."""
    before = np.flatnonzero(samples.inside[:-1] != samples.inside[1:])
    leaving = samples.inside[before]
    return before + ~leaving, before + leaving
