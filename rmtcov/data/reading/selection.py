"""The series and the dates that the user asked for."""

import pandas as pd

from . import limits
from .options import Options
from .panel import Log, ReadError, counted, listed, quoted
from .shaping import time_text


def selected(frame: pd.DataFrame, options: Options, log: Log) -> pd.DataFrame:
    log.offers["series"] = list(frame.columns)
    if options.series is not None:
        frame = _named(frame, options.series, log)
    limits.check_series(frame.shape[1])
    log.settle(start=time_text(frame.index[0]), end=time_text(frame.index[-1]))
    if options.start is None and options.end is None:
        return frame
    keep = pd.Series(True, frame.index).to_numpy(copy=True)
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


def _named(frame: pd.DataFrame, names: tuple[str, ...], log: Log) -> pd.DataFrame:
    for name in names:
        if name not in frame.columns:
            raise ReadError(
                f"series cannot include {quoted(name)}. The series are: "
                f"{listed(frame.columns, 30)}.",
                "series",
            )
    kept = list(dict.fromkeys(names))
    log.note(f"Kept the {len(kept):,} series asked for, of {frame.shape[1]:,}.")
    return frame[kept]


def _bound(index: pd.Index, option: str, text: str) -> pd.Timestamp | float:
    """A year or a month counts whole: as an end, 2020-03 takes in the 31st."""
    is_calendar = isinstance(index, pd.DatetimeIndex)
    try:
        if not is_calendar:
            return float(text)
        if text[:4].isdigit():
            period = pd.Period(text)
            return period.start_time if option == "start" else period.end_time
    except (ValueError, OverflowError):
        pass
    allowed = "a date such as 2011-01-03" if is_calendar else "a step number, as there are no dates"
    raise ReadError(f"{option} cannot be {quoted(text)}. It must be {allowed}.", option)
