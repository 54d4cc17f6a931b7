"""Missing values: find the numbers that stand for them, then drop whole series or whole rows."""

import re

import numpy as np
import pandas as pd

from ...arrays import Array, Floats
from . import limits
from .panel import Log, ReadError, counted, listed
from .shaping import time_text

_NINES = [
    float("9" * before + "." + "9" * after) for before in range(2, 10) for after in (0, 1, 2, 3, 4)
]
_CODES = np.array(
    [
        *_NINES,
        *(-code for code in _NINES),
        -9.99,
        -88,
        -888,
        -8888,
        -77,
        -777,
        -7777,
        -32768,
        -32767,
    ]
)
_HUGE = 1e20


def without_codes(
    frame: pd.DataFrame, given: tuple[float, ...] | None, titles: list[str], log: Log
) -> pd.DataFrame:
    """Turns codes such as -99.99 into gaps."""
    values = frame.to_numpy()
    if given is None:
        is_code = np.isin(values, _declared(titles)) | _stray_codes(values)
    else:
        is_code = np.isin(values, given)
    codes = listed((f"{code:.10g}" for code in np.unique(values[is_code])), 10)
    log.settle(missing_values=codes or "none")
    if not codes:
        return frame
    log.note(f"Took {codes} as missing, in {counted(int(is_code.sum()), 'cell')}.")
    return frame.mask(is_code)


def _declared(titles: list[str]) -> list[float]:
    """Codes that a line above the table announces: "Missing data are indicated by -99.99"."""
    lines = [line for line in titles if re.search(r"missing|no ?data|fill.?value", line, re.I)]
    numbers = re.findall(r"(?<![\w.-])(?:-\d+|99+)(?:\.\d+)?(?![\w%-])", " ".join(lines))
    return [float(number) for number in numbers]


def _stray_codes(values: Floats) -> Array:
    """Cells with a customary code that lies well outside the rest of its series."""
    suspect = pd.DataFrame(values, copy=False).isin(_CODES).to_numpy() | (np.abs(values) >= _HUGE)
    outside, proven = np.zeros_like(suspect), set()
    for k in np.flatnonzero(suspect.any(0)):
        column = values[:, k]
        rest = column[~suspect[:, k] & ~np.isnan(column)]
        codes, counts = np.unique(column[suspect[:, k]], return_counts=True)
        if len(rest) < 3:
            outside[:, k] = suspect[:, k]
            continue
        low, high, spread = rest.min(), rest.max(), rest.std()
        beyond = np.maximum(low - codes, codes - high)
        # A price can sit at 99.99 for days, just above its other values.
        modest = (codes > 0) & (codes < 2 * high)
        stray = (
            (beyond > 5 * spread) | ((counts >= 3) & (beyond > spread)) | (codes < 0) & (low > 0)
        )
        proven.update(codes[stray & ~modest])
        outside[:, k] = (column[:, None] == codes[(beyond > 0) & ~modest][:20]).any(1)
    return outside & np.isin(values, list(proven))


def without_gaps(frame: pd.DataFrame, missing: str | None, log: Log) -> pd.DataFrame:
    """Complete series over common rows. Nothing is filled in."""
    gaps = frame.isna().to_numpy()
    series, rows = ~gaps.all(0), ~gaps.all(1)
    if not series.all():
        log.note(f"Dropped, as empty: {listed(frame.columns[~series])}.")
    if not rows.all():
        times = listed(map(time_text, frame.index[~rows]), 10)
        log.note(f"Dropped {counted(int((~rows).sum()), 'row')} with no values at all: {times}.")
    if not (series.all() and rows.all()):
        frame, gaps = frame.loc[rows, series], gaps[rows][:, series]
    if not gaps.any():
        log.settle(missing=missing or "no gaps")
        return frame
    series = _series_to_keep(gaps, missing)
    rows = ~gaps[:, series].any(1)
    _note_drops(frame, gaps, series, rows, log)
    return frame.loc[rows, series]


def _series_to_keep(gaps: Array, missing: str | None) -> Array:
    """Dropping series keeps the time steps even, so it wins unless it costs clearly more cells."""
    counts = gaps.sum(0)
    if missing is not None:
        return counts == 0 if missing == "drop-series" else counts >= 0
    order = np.argsort(counts, kind="stable")
    kept = np.arange(1, len(order) + 1)
    complete_rows = (~np.logical_or.accumulate(gaps[:, order], axis=1)).sum(0)
    cells = np.where(kept >= limits.MIN_SERIES, kept * complete_rows, 0)
    whole = int((counts == 0).sum())
    by_series = cells[whole - 1] if whole else 0
    if cells.max() > 2 * max(by_series, cells[-1]):
        return np.isin(np.arange(len(order)), order[: np.argmax(cells) + 1])
    return counts >= 0 if cells[-1] > 1.1 * by_series else counts == 0


def _note_drops(frame: pd.DataFrame, gaps: Array, series: Array, rows: Array, log: Log) -> None:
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
        instead = f" Instead, {by_rows}." if rows.all() else ""
        log.note(
            f"Dropped {counted(int((~series).sum()), 'series')} with gaps: "
            f"{listed(frame.columns[~series])}.{instead}",
            missing="drop-series",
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
        if kept[-1] - kept[0] > 1.05 * len(kept):
            log.warn("Many rows are gone from the middle, so a lag no longer spans a fixed time.")
