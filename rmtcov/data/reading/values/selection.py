"""The series and the times that the user asked for."""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from ....arrays import Array
from ....text import counted, listed, quoted, time_text
from ...panel import Log, ReadError
from .. import limits
from ..cells.dates import ORDERS, looks_like_time, parse_times
from ..layout.shaping import Shaped
from ..options import Options


def selected(found: Shaped, options: Options, log: Log) -> pd.DataFrame:
    frame = found.frame
    log.offers["series"] = names = list(frame.columns)
    for option, asked in (("series", options.series), ("exclude", options.exclude)):
        if unknown := sorted(set(asked or ()) - set(names)):
            raise ReadError(
                f"{option} cannot include {quoted(unknown[0])}. "
                f"The series are: {listed(names, 30)}.",
                option,
            )
    if options.series is not None:
        frame = frame[list(dict.fromkeys(options.series))]
        log.note(f"Kept the {frame.shape[1]:,} series asked for, of {len(names):,}.")
    if options.exclude:
        log.note(f"Left out, as asked: {listed(options.exclude, 20)}.")
        frame = frame.drop(columns=list(options.exclude), errors="ignore")
    limits.check_series(frame.shape[1], not (found.time_is_labelled or options.orientation))
    if options.start is not None or options.end is not None:
        keep = _within(frame.index, "start", options) & _within(frame.index, "end", options)
        if keep.sum() <= limits.MIN_STEPS:
            raise ReadError(
                f"start and end leave {counted(int(keep.sum()), 'row')}. The data run from "
                f"{_span(frame)}.",
                "start",
            )
        frame = frame[keep]
        log.note(f"Kept {len(frame):,} of {len(keep):,} rows, {_span(frame)}.")
    limits.check_cells(frame.size, "series, start and end")
    log.settle(start=time_text(frame.index[0]), end=time_text(frame.index[-1]))
    return frame


def _span(frame: pd.DataFrame) -> str:
    return f"{time_text(frame.index[0])} to {time_text(frame.index[-1])}"


def _within(index: pd.Index, option: str, options: Options) -> Array:
    """Which rows one bound keeps. A year, a month or a day counts whole."""
    if (text := getattr(options, option)) is None:
        return np.ones(len(index), bool)
    is_calendar, sign = isinstance(index, pd.DatetimeIndex), 1 if option == "start" else -1
    try:
        if is_calendar:
            times = index.to_numpy("datetime64[us]").astype(np.int64)
            return sign * (times - _microseconds(text, option, options.date_order)) >= 0
        bound = float(parse_times([text], None, Log())[0] if ":" in text else text)
        return sign * (index.to_numpy() - bound) >= -1e-14 * abs(bound)  # Labels have 15 digits.
    except (ValueError, OverflowError, TypeError):
        allowed = "a date such as 2011-01-03" if is_calendar else "a step number"
        problem = f"{option} cannot be {quoted(text)}. It must be {allowed}."
        raise ReadError(problem, option) from None


def _microseconds(text: str, option: str, order: str | None) -> int:
    """Not by Timestamp, which pandas 2.2 holds to the years 1677 to 2262."""
    if re.match(r"\d{4}", text) and ":" not in text:
        return pd.Period(text).asfreq("us", option).ordinal
    readings = set()
    for each in [order] if order else ORDERS[:2]:
        with suppress(ReadError):
            readings |= set(parse_times([text], each, Log()))
    (time,) = readings  # It must read in just one way.
    if not (looks_like_time(text) and isinstance(time, np.datetime64)) or np.isnat(time):
        raise ValueError(text)
    if ":" in text:
        return int(time.astype(np.int64))
    is_day = len(re.findall(r"\d+|[^\W\d]+", text)) > 2
    return pd.Period(str(time)[:10], "D" if is_day else "M").asfreq("us", option).ordinal
