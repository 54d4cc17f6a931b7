"""A front that crosses the series has no period, but can look as if it had one.

Its delayed copies add up to a combination that rings at any period one likes, also in held-out
steps. Unlike a real oscillation, it leaves no peak in the series' own spectra.
"""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...arrays import Complexes, Floats
from .resonance import Oscillation, distinct

_SIDES = 4  # half-widths from the peak to the far end of each side
_CLEARLY, _SURELY = 2, 4  # standard errors. A front offers many periods, so one may get lucky.
_LONGEST_RING = 10  # periods; ringing lasts no longer than the front takes to cross the series


class Rise(NamedTuple):
    """The share of the total power at a period that stands above its sides.

    `expected` is what the oscillation should give, and `error` that of what is `seen`.
    """

    seen: float
    expected: float
    error: float

    @property
    def is_missing(self) -> bool:
        return self.seen < min(self.expected / 2, self.expected - _CLEARLY * self.error)

    @property
    def is_there(self) -> bool:
        return self.seen > max(self.expected / 2, _SURELY * self.error)


def without_ringing(found: Iterable[Oscillation], spectrum: Complexes) -> list[Oscillation]:
    """Each oscillation once, unless it only rings. Where one does, the others need their peak.

    `spectrum` is the Fourier transform of the principal components.
    """
    trusted: list[Oscillation] = []
    doubtful: list[Oscillation] = []
    front = False
    for each in found:
        rise = _rise_at(each, spectrum)
        if each.decay.value > _LONGEST_RING * each.period.value or rise.is_there:
            trusted = distinct([*trusted, each])
        elif rise.is_missing:
            front = True
        elif rise.expected > 0:
            doubtful = distinct([*doubtful, each])
    return trusted if front else distinct(trusted + doubtful)


def _rise_at(found: Oscillation, spectrum: Complexes) -> Rise:
    steps = len(found.transform)
    centre, half = round(steps / found.period.value), max(1, round(steps * found.half_width))
    edges = centre + np.array([-_SIDES * half, -half, half + 1, _SIDES * half + 1])
    bands = [np.arange(*ends) for ends in pairwise(edges.clip(centre // 4 + 1, len(spectrum)))]
    if not all(map(len, bands)):
        return Rise(0, 1, np.inf)
    places = np.array([np.log(band).mean() for band in bands])
    lower = (places[2] - places[1]) / (places[2] - places[0])

    def rise(power: list[Floats]) -> float:
        """The share of the middle band's power that a power law through its sides leaves."""
        below, middle, above = (each.mean() for each in power)
        return float(1 - below**lower * above ** (1 - lower) / middle)

    totals = [np.sum(np.abs(spectrum[band]) ** 2, axis=1) + 1e-100 for band in bands]
    own, count = found.transform[bands[1]], len(bands[1])
    coherent = np.sum(np.abs(own.conj() @ spectrum[bands[1]]) ** 2) / np.vdot(own, own).real
    coherence = (count * coherent / totals[1].sum() - 1) / (count - 1)  # less that of chance
    own_rise = rise([np.abs(found.transform[band]) ** 2 for band in bands])
    scatter = np.median(np.abs(np.diff(np.log(np.concatenate(totals)))))
    error = scatter * np.sqrt(1 / count + 1 / ((_SIDES - 1) * count))
    return Rise(rise(totals), max(coherence, 1e-9) * own_rise, error)
