"""A last look at the series: drop the constant ones and point out what could mislead."""

import numpy as np
import pandas as pd

from ...arrays import Floats
from . import limits
from .panel import Log, ReadError, counted, listed
from .shaping import time_text
from .values import wanders, z_scores


def check_size(frame: pd.DataFrame, log: Log) -> None:
    steps, series = frame.shape
    if series < limits.MIN_SERIES or steps < limits.MIN_STEPS:
        raise ReadError(
            f"Found {counted(series, 'series')} over {counted(steps, 'time step')}, and a "
            f"covariance needs at least {limits.MIN_SERIES} series and {limits.MIN_STEPS} steps. "
            f"How the file was read: {' '.join(note[:300] for note in log.notes)}"
        )


def without_constants(frame: pd.DataFrame, log: Log) -> pd.DataFrame:
    values = frame.to_numpy()
    constant = np.ptp(values, axis=0) <= 1e-12 * np.abs(values).max(0)
    if constant.any():
        log.note(f"Dropped, as constant: {listed(frame.columns[constant])}.")
        frame = frame.loc[:, ~constant]
    check_size(frame, log)
    return frame


def point_out_oddities(frame: pd.DataFrame, are_returns: bool, log: Log) -> None:
    values, names = frame.to_numpy(), frame.columns
    scores = z_scores(values)
    if copies := _copies(scores):
        pairs = listed(f"{names[copy]} repeats {names[first]}" for first, copy in copies)
        log.warn(f"Duplicated series, the same up to scale, were kept: {pairs}.")
    if len(frame) < 20:
        log.warn(f"With only {len(frame)} time steps, little can be told from noise.")
        return
    walks = [name for name, column in zip(names, scores.T, strict=True) if wanders(column)]
    if walks and not are_returns and (len(frame) >= 100 or 2 * len(walks) > len(names)):
        log.warn(
            f"{len(walks):,} of {len(names):,} series trend or wander like random walks "
            f"({listed(walks, 5)}). Such levels look correlated even when they are unrelated: "
            'take differences first, or set values to "prices".'
        )
    reverting = np.mean(scores[1:] * scores[:-1], axis=0) < -0.25
    if are_returns and (jumpy := reverting & (values.std(0) > 0.2)).any():
        log.warn(f"Taken as prices, but jumping about as volumes do: {listed(names[jumpy], 10)}.")
    still = (values[1:] == values[:-1]).mean(0) > 0.8
    if still.any():
        log.warn(f"Barely moving, with no change on most steps: {listed(names[still])}.")
    peaks = np.abs(scores).argmax(0)
    spiked = np.flatnonzero((np.abs(scores).max(0) ** 2 > max(40, 0.8 * len(frame))) & ~still)
    if len(spiked):
        spikes = (f"{names[k]} at {time_text(frame.index[peaks[k]])}" for k in spiked)
        log.warn(
            f"A single value carries nearly all the variance of {listed(spikes, 10)}. "
            "Check for a split, a slip or a missing-value code."
        )


def _copies(scores: Floats) -> list[tuple[int, int]]:
    """Pairs with correlation ±1. Sorting by a random projection makes them neighbours."""
    if len(scores) < 4:
        return []
    projection = np.abs(np.random.default_rng(0).normal(size=len(scores)) @ scores)
    order = np.argsort(projection, kind="stable")
    return sorted(
        (min(a, b), max(a, b))
        for a, b in zip(order[:-1], order[1:], strict=True)
        if abs(scores[:, a] @ scores[:, b]) > (1 - 1e-10) * len(scores)
    )
