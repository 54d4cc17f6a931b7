"""Missing values: drop whole series or whole rows, so that the rest is complete."""

import numpy as np
import pandas as pd

from ....arrays import Array
from ....text import counted, listed, time_text
from ...panel import Log, ReadError
from ...screening.outcome import FEWEST_STEPS
from .. import limits
from ..options import Options
from .transforms import is_constant

# A series has "a few blanks" if it lacks at most 5 values or 2% of them. Such blanks cost rows
# and not series, as long as they cost at most 5% of the rows together, or 5 rows and at most 10%.
_FEW_BLANKS, _FEW_BLANKS_SHARE, _FEW_ROWS_SHARE = 5, 0.02, 0.05
# A database such as FRED-MD ends raggedly, as its series are published at different times. Its
# complete series are customarily taken as they stand, if they make up this share.
_MOSTLY_WHOLE = 0.8
# Dropping rows changes what a lag spans, so it must keep this many times the cells to be chosen.
_ROWS_ADVANTAGE = 1.1
_FEWEST_MODELLED = 4  # values that the cleaner needs of a series


def without_empty(frame: pd.DataFrame, log: Log) -> pd.DataFrame:
    """Without the series and the rows, such as holidays, that have no value at all."""
    gaps = frame.isna().to_numpy()
    series, rows = ~gaps.all(0), ~gaps.all(1)
    if not series.all():
        log.note(f"Dropped, as empty: {listed(frame.columns[~series], 20)}.")
    if not rows.all():
        times = listed(map(time_text, frame.index[~rows]), 10)
        log.note(f"Dropped {counted(int((~rows).sum()), 'row')} with no values at all: {times}.")
    return frame if series.all() and rows.all() else frame.loc[rows, series]


def without_gaps(frame: pd.DataFrame, options: Options, log: Log) -> pd.DataFrame:
    """Complete series over common rows. Nothing is filled in."""
    gaps, missing = frame.isna().to_numpy(), options.missing
    if not gaps.any():
        log.settle(missing=missing or "no gaps")
        return frame
    if missing in (None, "model"):
        series = _series_to_keep(gaps)
    else:
        series = ~gaps.any(0) | (missing == "drop-rows")
    rows = ~gaps[:, series].any(1)
    _note_drops(frame, gaps, series, rows, options, log)
    if missing == "model":
        log.note(
            "What was dropped for gaps is left out of the tests and the fit only. The cleaned "
            "covariance keeps it, and models the missing values.",
            missing=missing,
        )
    return frame.loc[rows, series]


def modelled_series(gappy: pd.DataFrame, log: Log) -> pd.DataFrame:
    """The series that have enough different values for their gaps to be modelled."""
    keep = (gappy.count() >= _FEWEST_MODELLED).to_numpy() & ~is_constant(gappy)
    if not keep.all():
        log.warn(f"Not modelled, as constant or nearly empty: {listed(gappy.columns[~keep], 20)}.")
    return gappy.loc[:, keep]


def _series_to_keep(gaps: Array) -> Array:
    """A few blanks cost rows. Longer gaps cost series, unless that loses clearly more cells."""
    counts, steps = gaps.sum(0), len(gaps)
    whole, few = counts == 0, counts <= max(_FEW_BLANKS, _FEW_BLANKS_SHARE * steps)
    few_rows = max(1, _FEW_ROWS_SHARE * steps, min(_FEW_BLANKS, 2 * _FEW_ROWS_SHARE * steps))

    def rows_lost(series: Array) -> int:
        return int(gaps[:, series].any(1).sum())

    strays = (steps - counts <= _FEW_BLANKS) & ~few  # such as a misspelt name in long form
    if (few | strays).all() and few.any() and rows_lost(few) <= few_rows:
        return few
    # Some series must go. So do those that start late or end early, by more than a few rows.
    usual = few & ~gaps[: _FEW_BLANKS + 1].all(0) & ~gaps[-_FEW_BLANKS - 1 :].all(0)
    ends_raggedly = (usual & gaps[-1]).sum() > _FEW_BLANKS and whole.mean() > _MOSTLY_WHOLE
    if ends_raggedly or rows_lost(usual) > few_rows:
        usual = whole
    by_series = (usual.sum() >= limits.MIN_SERIES) * usual.sum() * (steps - rows_lost(usual))
    order = np.argsort(counts, kind="stable")
    kept = np.arange(1, len(order) + 1)
    complete_rows = (~np.logical_or.accumulate(gaps[:, order], axis=1)).sum(0)
    cells = np.where(kept >= limits.MIN_SERIES, kept * complete_rows, 0)
    if cells.max() > 2 * max(by_series, cells[-1]):
        return np.isin(np.arange(len(order)), order[: np.argmax(cells) + 1])
    return usual | (cells[-1] > _ROWS_ADVANTAGE * by_series)


def _note_drops(
    frame: pd.DataFrame, gaps: Array, series: Array, rows: Array, options: Options, log: Log
) -> None:
    whole, complete = int((~gaps.any(0)).sum()), int((~gaps.any(1)).sum())
    by_series = f"dropping series leaves {whole:,} of {len(series):,}"
    by_rows = f"dropping rows leaves {complete:,} of {len(rows):,}"
    if series.sum() < limits.MIN_SERIES <= len(series) or rows.sum() < limits.MIN_STEPS:
        raise ReadError(
            f"Too little is left without the gaps: {by_series}, and {by_rows}. Set missing, or "
            "choose other series or dates.",
            "missing",
        )
    if not series.all():
        log.settle(missing="drop-series")
        dropped = listed(frame.columns[~series], 10)
        text = f"Dropped {counted(int((~series).sum()), 'series')} with gaps: {dropped}."
        if options.missing:
            log.note(text)
        elif complete >= max(FEWEST_STEPS + 1, rows.sum() / 2):
            log.warn(f"{text} Instead, {by_rows}.", missing="drop-rows")
        elif options.remove_market:
            log.warn(text)
        else:
            log.warn(
                f'{text} To keep them in the covariance, set missing to "model".',
                missing="model",
            )
    if not rows.all():
        instead = f" Instead, {by_series}." if series.all() else ""
        log.note(
            f"Dropped {counted(int((~rows).sum()), 'row')} with gaps in "
            f"{listed(frame.columns[gaps.any(0) & series], 20)}: "
            f"{listed(map(time_text, frame.index[~rows]), 10)}.{instead}",
            missing="drop-rows" if series.all() else "some of each",
        )
        kept = np.flatnonzero(rows)
        if kept[-1] - kept[0] > len(kept) / (1 - _FEW_ROWS_SHARE):
            log.warn("Many rows are gone from the middle, so a lag no longer spans a fixed time.")
