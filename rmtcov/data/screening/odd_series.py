"""Single series that would decide their correlations by themselves."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...text import listed, named, time_text
from .outcome import Concern, Provenance

# The median log change from one step to the next. Monthly stock prices stay under half of it.
_VOLUME_STEP = 0.13
_VOLUME_AUTOCORRELATION = -0.25  # halfway from a walk's changes, 0, to those of noise, −0.5
_STILL_SHARE = 0.8  # of steps with no change; the few others then decide every correlation
# A spike holds this share of its series' variance, and has a z² that noise does not reach (6.3σ).
_SPIKE_SHARE, _SPIKE_Z_SQUARED = 0.8, 40


def copies(standard: Floats, names: pd.Index) -> Iterator[Concern]:
    """Pairs with correlation ±1. Sorting by a random projection makes them neighbours."""
    steps = len(standard)
    if steps < 4:
        return
    projection = np.abs(np.random.default_rng(0).normal(size=steps) @ standard)
    pairs = sorted(
        (min(a, b), max(a, b))
        for a, b in pairwise(np.argsort(projection, kind="stable"))
        if projection[b] - projection[a] < 1e-4 * steps
        and abs(standard[:, a] @ standard[:, b]) > (1 - 1e-10) * steps
    )
    if pairs:
        repeats = listed((f"{names[copy]} repeats {names[first]}" for first, copy in pairs), 5)
        text = f"Duplicated series, the same up to scale, were kept: {repeats}."
        yield Concern.excluding(text, (names[copy] for _, copy in pairs), len(names))


def odd_series(
    frame: pd.DataFrame, standard: Floats, source: Provenance, blamed: set[object]
) -> Iterator[Concern]:
    """Volumes that were taken for prices, series that barely move, and lone spikes."""
    values, names, (steps, n) = frame.to_numpy(float), frame.columns, frame.shape
    memory = np.einsum("ai,ai->i", standard[1:], standard[:-1]) / steps
    jumpy = names.isin(source.log_returns) & (memory < _VOLUME_AUTOCORRELATION)
    jumpy[jumpy] = np.nanmedian(np.abs(values[:, jumpy]), axis=0) > _VOLUME_STEP
    if jumpy.any():
        text = f"Taken as prices, but jumping about as volumes do: {listed(names[jumpy], 5)}."
        yield Concern.excluding(text, names[jumpy], n)
    fresh = ~names.isin(blamed)
    still = (values[1:] == values[:-1]).mean(0) > _STILL_SHARE
    if (barely := names[still & fresh]).size and still.mean() < 0.5:  # or the data are just sparse
        text = f"Barely moving, with no change on most steps: {listed(barely, 5)}."
        yield Concern.excluding(text, barely, n)
    peaks = np.maximum(standard.max(0), -standard.min(0))
    lone = peaks**2 > max(_SPIKE_Z_SQUARED, _SPIKE_SHARE * steps)
    if len(spiked := np.flatnonzero(lone & ~still & fresh)):
        spikes = (
            f"{named(names[k])} at {time_text(frame.index[abs(standard[:, k]).argmax()])}"
            for k in spiked
        )
        text = (
            f"A single value carries most of the variance of {listed(spikes, 5)}. "
            "If it is a slip or a missing-value code, correct it."
        )
        yield Concern.excluding(text, names[spiked], n)
