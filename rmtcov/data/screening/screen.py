"""One look at a finished panel."""

from itertools import pairwise

import numpy as np
import pandas as pd

from ...arrays import Array, Floats
from ...text import listed, time_text
from ..numerics.random_walks import SHORT_SAMPLE, wandering
from ..panel import Log
from .faults import point_out_faults
from .outcome import Concern, Provenance, Screening

# The median log change from one step to the next. Monthly stock prices stay under half of it.
_VOLUME_STEP = 0.13
_VOLUME_AUTOCORRELATION = -0.25  # halfway from a walk's changes, 0, to those of noise, −0.5
_STILL_SHARE = 0.8  # of steps with no change; the few others then decide every correlation
# A spike holds this share of its series' variance, and has a z² that noise does not reach (6.3σ).
_SPIKE_SHARE, _SPIKE_Z_SQUARED = 0.8, 40


def screen(frame: pd.DataFrame, source: Provenance) -> Screening:
    """`frame` has no constant series, and has gaps only if they are to be modelled."""
    log, prices = Log(settings={"values": source.values}), frame.columns.isin(source.log_returns)
    levels = frame.copy()
    levels.loc[:, prices] = np.exp(frame.loc[:, prices].cumsum())
    faulty = point_out_faults(levels, prices, log)
    frame = frame.ffill().bfill()
    walks = find_levels(frame, log)
    point_out_oddities(frame, prices, faulty, log)
    refusal = "No verdict from these levels" if 2 * len(walks) > frame.shape[1] else ""
    concerns = [
        Concern(text, log.remedies.get(text, {}), refusal if "random walks" in text else "")
        for text in log.warnings
    ]
    return Screening(tuple(concerns), walks)


def find_levels(frame: pd.DataFrame, log: Log) -> tuple[str, ...]:
    """The series that wander like random walks, where the sample is long enough to tell."""
    (steps, n), kind = frame.shape, log.settings["values"]
    walks = tuple(frame.columns[wandering(frame.to_numpy())])
    # In a short sample, some stationary series look like walks by chance.
    by_chance = steps < 12 or (steps < SHORT_SAMPLE and 2 * len(walks) <= n)
    if not walks or kind == "prices" or by_chance:
        return ()
    found = f"{len(walks):,} of {n:,} series trend or wander like random walks ({listed(walks, 5)})"
    risk = "Such levels look correlated even when they are unrelated"
    if kind == "changes":
        log.warn(f"Even as changes, {found}. {risk}: exclude them.", exclude=walks)
    else:
        log.warn(f'{found}. {risk}: set values to "changes".', values="changes")
    return walks


def point_out_oddities(frame: pd.DataFrame, prices: Array, faulty: set[str], log: Log) -> None:
    """`prices` marks the log returns. The `faulty` series have been warned about already."""
    values, names = frame.to_numpy(), frame.columns
    scores = (values - values.mean(0)) / values.std(0)
    if copies := _copies(scores):
        pairs = listed(f"{names[copy]} repeats {names[first]}" for first, copy in copies)
        log.warn(
            f"Duplicated series, the same up to scale, were kept: {pairs}.",
            exclude=tuple(dict.fromkeys(names[copy] for _, copy in copies)),
        )
    if len(frame) < 20:
        log.warn(f"With only {len(frame)} time steps, little can be told from noise.")
        return
    jumpy = prices & (np.mean(scores[1:] * scores[:-1], axis=0) < _VOLUME_AUTOCORRELATION)
    jumpy[jumpy] = np.median(np.abs(values[:, jumpy]), axis=0) > _VOLUME_STEP
    if jumpy.any():
        log.warn(
            f"Taken as prices, but jumping about as volumes do: {listed(names[jumpy], 10)}.",
            exclude=tuple(names[jumpy]),
        )
    fresh = ~names.isin(faulty)
    still = (values[1:] == values[:-1]).mean(0) > _STILL_SHARE
    if (barely := names[still & fresh]).size:
        log.warn(
            f"Barely moving, with no change on most steps: {listed(barely)}.", exclude=tuple(barely)
        )
    peaks = np.abs(scores).argmax(0)
    lone = np.abs(scores).max(0) ** 2 > max(_SPIKE_Z_SQUARED, _SPIKE_SHARE * len(frame))
    if len(spiked := np.flatnonzero(lone & ~still & fresh)):
        spikes = (f"{names[k]} at {time_text(frame.index[peaks[k]])}" for k in spiked)
        log.warn(
            f"A single value carries most of the variance of {listed(spikes, 10)}. "
            "If it is a slip or a missing-value code, correct it or exclude the series.",
            exclude=tuple(names[spiked]),
        )


def _copies(scores: Floats) -> list[tuple[int, int]]:
    """Pairs with correlation ±1. Sorting by a random projection makes them neighbours."""
    if len(scores) < 4:
        return []
    projection = np.abs(np.random.default_rng(0).normal(size=len(scores)) @ scores)
    order = np.argsort(projection, kind="stable")
    return sorted(
        (min(a, b), max(a, b))
        for a, b in pairwise(order)
        if abs(scores[:, a] @ scores[:, b]) > (1 - 1e-10) * len(scores)
    )
