"""Standing cycles and narrow lines: peaks in a spectrum that stand above both of their sides.

A standing cycle does not turn, so it shows only in the periodogram of its own combination. That
is either one series, or is learnt from one half of the sample and tested on the other. Principal
components of the same steps would not do: those of smooth noise are themselves sines.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.fft import rfft
from scipy.signal.windows import tukey
from scipy.special import fdtrc

from ...arrays import Array, Floats
from .folds import Fold, component_count, held_out, split
from .resonance import FEWEST_CYCLES, Oscillation, measured
from .sines import best_sine

_LEVEL = 0.02  # of a false cycle, in each of the three searches. Their bounds are far from tight.
_PROPOSALS = 12  # bands that are tested, from the series and from each half
_COMPONENTS = 4  # the largest, which are tested like single series
_FEWEST_FLANK = 12  # Fourier bins on each side of a band, where there is room
_TAPERED = 0.2  # of the steps, so that strong slow power does not leak over the whole spectrum
_RIPPLE = 2.3  # an echo or a moving average lifts a spectrum up to this far above its surroundings
_LINE_WORTH = 1.5  # Fourier bins: a line's frequency is fitted, besides its amplitude and phase
_CELLS = 2**21  # of the periodograms that are held at once


class Band(NamedTuple):
    """The Fourier bins within `half` of `centre`. Either may be an array."""

    centre: Array
    half: int

    def own(self) -> tuple[Array, Array]:
        return self.centre - self.half, self.centre + self.half + 1

    def flanks(self, gap: int, reach: Array | int = 0) -> list[tuple[Array, Array]]:
        """The bins below and above, from `gap` bins away, and at least `reach` of them."""
        reach = np.maximum(reach, max(_FEWEST_FLANK, 4 * self.half + 2))
        start, stop = self.own()
        return [(start - gap - reach, start - gap), (stop + gap, stop + gap + reach)]


def cycles_in_series(standard: Floats) -> Iterator[Oscillation]:
    """The peaks of single series, with a level that allows for every series and every band.

    The level is shared out evenly over the octaves, so slow cycles, which are few, get more each.
    """
    steps, n = standard.shape
    for band, column in _proposals(standard, pooled=False):
        searched = n * band.centre / (band.half + 1) * np.log(steps) * len(_halves(steps))
        if _p_value(standard[:, column], band) * searched < _LEVEL:
            yield from _described(standard[:, column], band, steps)


def cycles_in_components(values: Floats, folds: list[Fold]) -> Iterator[Oscillation]:
    """The peaks of the largest principal components, which each fold takes from the others."""
    count = min(_COMPONENTS, *(len(fold.variances) for fold in folds))
    courses = [held_out(values, folds, [f.directions[:, k] for f in folds]) for k in range(count)]
    if courses:
        yield from cycles_in_series(np.column_stack(courses))


def cycles_in_combinations(values: Floats) -> Iterator[Oscillation]:
    """The peaks of combinations that one half of the sample proposes and the other confirms."""
    length = len(values) // 2
    halves = [slice(0, length), slice(len(values) - length, len(values))]
    for fold, learnt_from in zip(split(values, halves), halves[::-1], strict=True):
        whitener = fold.whitener(component_count(length))
        components = values[learnt_from] @ whitener
        proposals = _proposals(components, pooled=True)
        transform = _transform(components)
        for band, _ in proposals:
            weights = whitener @ _combination(transform, band)
            if _p_value(values[fold.rows] @ weights, band) * 2 * _PROPOSALS < _LEVEL:
                yield from _described(values @ weights, band, length)


def _described(course: Floats, band: Band, steps: int) -> Iterator[Oscillation]:
    if found := measured(course, float(band.centre / steps), (band.half + 0.5) / steps):
        yield found


def _taper(steps: int) -> Floats:
    return tukey(steps + 2, _TAPERED)[1:-1]


def _transform(values: Floats) -> Array:
    taper = _taper(len(values))
    centred = values - taper @ values / taper.sum()
    return rfft((centred.T * taper / np.linalg.norm(taper)).T, axis=0)


def _halves(steps: int) -> list[int]:
    """The half-widths of the bands: a line, and then 1, 2, 4 and more bins."""
    return [0, *(2**k for k in range(30) if 2**k * 16 < steps)]


def _tails(power: Floats) -> Floats:
    """The sums from each bin upwards, which keep their precision in a spectrum that falls."""
    power = power + 1e-12 * power.mean(axis=0) + 1e-100
    return np.concatenate([np.cumsum(power[::-1], axis=0)[::-1], 0 * power[:1]])


def _mean(tails: Floats, bins: tuple[Array, Array]) -> tuple[Floats, Array]:
    """The mean power in those of the bins that exist, and how many do."""
    start, stop = (np.clip(end, 1, len(tails) - 1) for end in bins)
    return ((tails[start] - tails[stop]).T / np.maximum(stop - start, 1)).T, stop - start


def _proposals(values: Floats, pooled: bool) -> list[tuple[Band, int]]:
    """The bands that stand out most, in one column or in all together, and do not overlap."""
    steps, n = values.shape
    # A band is at most half as wide as its frequency, and only a line may lack an upper side.
    bands = [
        Band(
            np.arange(max(FEWEST_CYCLES, 4 * half + 1), steps // 2 + 1 - 4 * half, half // 2 or 1),
            half,
        )
        for half in _halves(steps)
    ]
    centres = np.concatenate([band.centre for band in bands])
    halves = np.concatenate([np.full(len(band.centre), band.half) for band in bands])
    if not len(centres) or not n:
        return []
    scores, columns, stride = (
        np.zeros(len(centres)),
        np.zeros(len(centres), int),
        _CELLS // steps + 1,
    )
    for first in range(0, n, stride):
        tails = _tails(np.abs(_transform(values[:, first : first + stride])) ** 2)
        surprises = np.concatenate([_surprise(tails, band) for band in bands])
        if pooled:
            scores += np.sum(surprises**2, axis=1)
        else:
            best = surprises.max(axis=1)
            columns = np.where(best > scores, first + surprises.argmax(axis=1), columns)
            scores = np.maximum(scores, best)
    chosen: list[tuple[Band, int]] = []
    while len(chosen) < _PROPOSALS and scores.max() > 0:
        k = scores.argmax()
        chosen.append((Band(centres[k], int(halves[k])), int(columns[k])))
        scores[np.abs(centres - centres[k]) <= halves + halves[k] + 1] = 0
    return chosen


def _surprise(tails: Floats, band: Band) -> Floats:
    """The log likelihood ratio of a band above its higher side, for each centre and column."""
    own = _mean(tails, band.own())[0]
    (below, count), (above, _) = (_mean(tails, bins) for bins in band.flanks(2 * band.half + 1))
    ratio = np.maximum(own / (np.maximum(below, above) + 1e-100), 1)
    m, sides = 2 * band.half + 1, count[:, None]
    return (m + sides) * np.log((m * ratio + sides) / (m + sides)) - m * np.log(ratio)


def _combination(transform: Array, band: Band) -> Floats:
    """The weights of the components with the most power in the band, for that on its sides."""
    sides = np.r_[
        tuple(
            slice(max(1, a), max(1, b))
            for a, b in band.flanks(2 * band.half + 1, 2 * transform.shape[1])
        )
    ]
    beside = transform[sides[sides < len(transform)]]
    noise = (beside.conj().T @ beside).real / len(beside)
    trust = len(beside) / (len(beside) + len(noise))  # in the correlations, from so few bins
    noise = trust * noise + np.diag((1 - trust) * noise.diagonal() + 1e-12 * noise.max() + 1e-100)
    whitener = np.linalg.inv(np.linalg.cholesky(noise)).T
    inside = transform[slice(*band.own())] @ whitener
    return whitener @ np.linalg.eigh((inside.conj().T @ inside).real)[1][:, -1]


def _p_value(course: Floats, band: Band) -> float:
    """For "the band is no higher than one of its sides, or is a ripple on its surroundings".

    These are F tests, and the largest p-value counts. So no spectrum that only rises, falls or
    levels off can pass. A line is first taken out with its harmonics, or it would raise its sides.
    """
    if not np.ptp(course):
        return 1.0
    line = (
        None
        if band.half
        else best_sine(course, int(band.centre), _FEWEST_FLANK, _taper(len(course)))
    )
    rest = line.rest if line else course
    tails, worth = _tails(np.abs(_transform(rest)) ** 2), _Worth(rest)
    if line:
        own, own_worth = line.power / _LINE_WORTH, _LINE_WORTH
        taken = np.rint(line.cycles * np.arange(2, line.harmonics + 1))
    else:
        own, own_worth, taken = float(_mean(tails, band.own())[0]), worth(2 * band.half + 1), []

    def sides(gap: int, reach: int) -> list[tuple[float, float]]:
        """The mean power of each side that exists, and how many bins it is worth."""
        found = []
        for start, stop in band.flanks(gap, reach):
            mean, count = _mean(tails, (start, stop))
            if left := int(count) - sum(start <= each < stop for each in taken):
                found.append((float(mean * count / left), worth(left)))
        return found

    tests = sides(2 * band.half, 0)
    means, worths = np.transpose(sides(band.half, 2 * int(band.centre) // 3 - band.half))
    tests.append((_RIPPLE * np.exp(np.log(means).mean()), len(worths) ** 2 / np.sum(1 / worths)))
    return max(float(fdtrc(2 * own_worth, 2 * count, own / mean)) for mean, count in tests)


class _Worth:
    """How many independent Fourier bins m neighbours are worth: m / Σ_d (1 − |d|/m) |γ_d|².

    γ is the transform of the series' squared changes, with γ_0 = 1. Neighbours are alike if a
    few wild steps or a volatile stretch carry the variance.
    """

    def __init__(self, course: Floats) -> None:
        squares = (np.diff(course) * _taper(len(course) - 1)) ** 2 + 1e-100
        self.likeness = np.abs(rfft(squares) / squares.sum()) ** 2

    def __call__(self, bins: int) -> float:
        likeness = self.likeness[:bins]
        return bins / (2 * float(likeness @ (1 - np.arange(len(likeness)) / bins)) - 1)
