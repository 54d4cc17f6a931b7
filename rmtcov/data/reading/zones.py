"""Daily series from markets in different time zones, put on one row a day."""

import numpy as np
import pandas as pd

from ...arrays import Array
from ..panel import Log
from .dates import STAMP
from .vectors import seldom_repeat

_MOST_CLOCKS = 50  # times of day to try as the start of the day
_CLEAR_RATIO = 10  # A wrong date puts one day in five on a weekend. Half of that is a clear sign.


def one_row_a_day(frame: pd.DataFrame, log: Log) -> pd.DataFrame:
    """Merges the rows of each day, where no series has two values in it."""
    if not isinstance(frame.index, pd.DatetimeIndex):
        return frame
    times = frame.index.to_numpy(STAMP)
    clocks = np.unique(times - times.astype("datetime64[D]"))
    if len(clocks) < 2:
        return frame
    present = frame.notna().to_numpy()
    if present[:, present.any(0)].all(1).mean() > 0.5:
        return frame
    # The right start of the day keeps each week's values on the fewest days.
    starts = clocks[:: len(clocks) // _MOST_CLOCKS + 1]
    fits = [days for start in starts if _once_a_day(days := _days(times, start), present)]
    days = min(fits, key=lambda days: len(pd.unique(days)), default=times)
    if seldom_repeat(days):
        return frame
    log.warn(
        "The series are stamped at different times of day, as markets in different time zones "
        "are, and were put on one row a day. One that closes later can seem to lead the others."
    )
    return frame.groupby(pd.DatetimeIndex(days, name="date"), sort=False).first()


def _days(times: Array, start: np.timedelta64) -> Array:
    """The date of each time, if days begin at `start`. Tokyo's begin the evening before in UTC."""
    days = (times - start).astype("datetime64[D]")
    weekdays = [int(np.is_busday(days + later).sum()) for later in (0, 1)]
    is_clear = abs(weekdays[1] - weekdays[0]) > len(days) / _CLEAR_RATIO
    later = weekdays[1] > weekdays[0] if is_clear else start > np.timedelta64(12, "h")
    return (days + np.timedelta64(int(later), "D")).astype(STAMP)


def _once_a_day(days: Array, present: Array) -> bool:
    firsts = np.flatnonzero(np.r_[True, days[1:] != days[:-1]])
    return bool(present.sum() == np.logical_or.reduceat(present, firsts).sum())
