"""Clocks that disagree: markets in different time zones, and the change to winter time."""

import numpy as np
import pandas as pd

from ....arrays import Array
from ....text import listed
from ...panel import Log
from ..cells.dates import STAMP
from ..cells.sequences import seldom_repeat

_HOUR = np.timedelta64(1, "h")


def on_one_clock(times: Array, series: Array, log: Log) -> Array:
    """Local times without their changes of the clock, if an autumn night has an hour twice.

    Clocks change between 23:00 on a Saturday and 4:00. `series` numbers each row's series.
    """
    if times.dtype.kind != "M" or pd.Index(times).is_unique:
        return times
    rows = pd.MultiIndex.from_arrays([series, times])
    again = rows.duplicated("first" if times[0] < times[-1] else "last")
    hours, distinct = np.unique(times[again].astype("datetime64[h]")), np.unique(times)
    if not again.any() or len(distinct) < 3 or (step := np.median(np.diff(distinct))) > _HOUR:
        return times

    def at_night(stamps: Array) -> Array:
        later = pd.DatetimeIndex(stamps + _HOUR)
        return np.asarray((later.day_of_week == 6) & (later.hour <= 4))

    if not at_night(hours).all() or (np.diff(hours) < np.timedelta64(300, "D")).any():
        return times
    springs = distinct[1:][(np.diff(distinct) == step + _HOUR) & at_night(distinct[:-1])]
    shift = np.searchsorted(hours + _HOUR, times, "right") - np.searchsorted(
        springs, times, "right"
    )
    log.note(
        f"The clocks went back on {listed(hours.astype('datetime64[D]'), 5)}, so an hour comes "
        "twice. All times are given on the clock of the earliest row."
    )
    return times + (shift + again) * _HOUR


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
    starts = clocks[:: len(clocks) // 50 + 1]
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
    # A wrong date puts one day in five on a weekend. Half of that is a clear sign.
    is_clear = abs(weekdays[1] - weekdays[0]) > len(days) / 10
    later = weekdays[1] > weekdays[0] if is_clear else start > np.timedelta64(12, "h")
    return (days + np.timedelta64(int(later), "D")).astype(STAMP)


def _once_a_day(days: Array, present: Array) -> bool:
    firsts = np.flatnonzero(np.r_[True, days[1:] != days[:-1]])
    return bool(present.sum() == np.logical_or.reduceat(present, firsts).sum())
