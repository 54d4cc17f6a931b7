"""A last look at the series: drop the constant ones and point out what could mislead."""

import numpy as np
import pandas as pd

from ...text import counted, listed
from ..panel import Log, ReadError
from . import limits

_CONSTANT = 1e-12  # a series whose range is below this share of its size varies only by rounding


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
    constant = np.ptp(values, axis=0) <= _CONSTANT * np.abs(values).max(0)
    if constant.any():
        log.note(f"Dropped, as constant: {listed(frame.columns[constant])}.")
        frame = frame.loc[:, ~constant]
    check_size(frame, log)
    return frame


def varying(gappy: pd.DataFrame, log: Log) -> pd.DataFrame:
    """The series that have enough different values for their gaps to be modelled."""
    spread = gappy.max() - gappy.min()
    enough = gappy.count() >= min(limits.MIN_ANALYSED_STEPS, len(gappy) / 2)
    keep = (enough & (spread > _CONSTANT * gappy.abs().max())).to_numpy()
    if log.settings["missing"] == "model" and not keep.all():
        log.note(f"Not modelled, as constant or nearly empty: {listed(gappy.columns[~keep])}.")
    return gappy.loc[:, keep]
