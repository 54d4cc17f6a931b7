"""The series and the dates that the user asked for."""

import numpy as np
import pandas as pd

from ...text import counted, listed, quoted, time_text
from ..panel import Log, ReadError
from . import limits
from .options import Options


def selected(frame: pd.DataFrame, options: Options, log: Log) -> pd.DataFrame:
    log.offers["series"] = list(frame.columns)
    if options.series is not None:
        kept = _known(options.series, "series", log)
        log.note(f"Kept the {len(kept):,} series asked for, of {frame.shape[1]:,}.")
        frame = frame[kept]
    if options.exclude:
        unwanted = _known(options.exclude, "exclude", log)
        log.note(f"Left out, as asked: {listed(unwanted)}.")
        frame = frame.drop(columns=unwanted, errors="ignore")
    limits.check_width(frame.shape[1], limits.MAX_SERIES)
    log.settle(start=time_text(frame.index[0]), end=time_text(frame.index[-1]))
    if options.start is None and options.end is None:
        return frame
    keep = np.ones(len(frame), bool)
    if options.start is not None:
        keep &= frame.index >= _bound(frame.index, "start", options.start)
    if options.end is not None:
        keep &= frame.index <= _bound(frame.index, "end", options.end)
    if keep.sum() <= limits.MIN_STEPS:
        raise ReadError(
            f"start and end leave {counted(int(keep.sum()), 'row')}. The data run from "
            f"{log.settings['start']} to {log.settings['end']}.",
            "start",
        )
    frame = frame[keep]
    start, end = time_text(frame.index[0]), time_text(frame.index[-1])
    log.note(f"Kept {len(frame):,} of {len(keep):,} rows, {start} to {end}.", start=start, end=end)
    return frame


def _known(names: tuple[str, ...], option: str, log: Log) -> list[str]:
    offered = log.offers["series"]
    if unknown := sorted(set(names) - set(offered)):
        raise ReadError(
            f"{option} cannot include {quoted(unknown[0])}. The series are: {listed(offered, 30)}.",
            "series",
        )
    return list(dict.fromkeys(names))


def _bound(index: pd.Index, option: str, text: str) -> pd.Timestamp | float:
    """A year or a month counts whole: as an end, 2020-03 takes in the 31st."""
    is_calendar = isinstance(index, pd.DatetimeIndex)
    try:
        if not is_calendar:
            return float(text)
        if text[:4].isdigit():
            # Not start_time and end_time, which pandas 2.2 holds to the years 1677 to 2262.
            return pd.Timestamp(np.datetime64(pd.Period(text).asfreq("us", option).ordinal, "us"))
    except (ValueError, OverflowError):
        pass
    allowed = "a date such as 2011-01-03" if is_calendar else "a step number, as there are no dates"
    raise ReadError(f"{option} cannot be {quoted(text)}. It must be {allowed}.", option)
