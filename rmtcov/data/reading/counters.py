"""Columns of numbers that are not series: ids, counters and parts of the calendar."""

import re

import numpy as np
import pandas as pd

from ...arrays import Array, Floats
from .calendar_columns import named_parts
from .tables import Table
from .timeline import Timeline
from .vectors import is_counter, is_whole, turns, without_nan

_ID_NAME = re.compile(
    r"(.*[ _.])?(id|idx|nr|no|num|number|count(er)?)\.?|#|n|unnamed: \d+|index|row"
    r"|obs\w*|sample|frame",
    re.IGNORECASE,
)
_GROUP_NAME = re.compile(
    r"(.*[ _.])?id|year|quarter|month|week|day|weekday|hour|minute|trial|epoch|subject|session"
    r"|label|class|marker|trigger|event|dow|doy|wday|yday|(day|week)[ _.]?of[ _.]?(week|year)",
    re.IGNORECASE,
)
_JITTER = 0.25  # of a step: a timer that is read every 10 ms shows 8 to 12
_FIRST_ROWS = 50  # A look at these rules out most columns cheaply.
_LONG_RUN = 10  # Data can step evenly a few times by chance, but not this often.
_BY_ONE_SHARE = 0.9  # of a calendar's steps; the others are weekends and the ends of months
_HALF_YEAR = 0.51  # with room for rounding
_WRAP_FALL, _LONGEST_SKIP = 0.7, 0.15  # of a counter's range
# Most of a counter's moves are one step, and nearly all are a step, a skip or a wrap.
_EVEN_SHARE, _EXPLAINED_SHARE = 0.6, 0.97


def bookkeeping_columns(table: Table, timeline: Timeline | None) -> set[int]:
    numbers = table.body.numbers
    found = {k for k in range(table.body.width) if _is_id_or_counter(table, k)}
    # A part of the calendar holds its value or steps by one, always the same way.
    # Counts under such a name do not.
    for column in named_parts(table).values():
        steps = np.diff(numbers[:, column])
        if np.mean(np.isin(steps, (-1, 0, 1))) > _BY_ONE_SHARE and not (1 in steps and -1 in steps):
            found.add(column)
    if timeline and timeline.is_calendar:
        whole = np.flatnonzero((numbers[:_FIRST_ROWS] % 1 == 0).all(0)).tolist()
        times = pd.DatetimeIndex(timeline.times)
        fields = _calendar_fields(times) if whole else []
        found |= {k for k in whole if any(np.ptp(numbers[:, k] - field) == 0 for field in fields)}
        midyear = times.year.to_numpy() + 0.5  # Years with a fraction, as 1958.208, stay near it.
        near = np.flatnonzero(np.abs(numbers[0] - midyear[0]) < _HALF_YEAR).tolist()
        found |= {k for k in near if (np.abs(numbers[:, k] - midyear) < _HALF_YEAR).all()}
    return found


def _calendar_fields(times: pd.DatetimeIndex) -> list[Array]:
    """What users derive from their dates, as far as it varies in this file."""
    year_month, weekend = 100 * times.year + times.month, (times.day_of_week > 4).astype(int)
    fields = [times.year, times.quarter, times.month, times.day, times.hour, times.minute]
    fields += [times.day_of_year, times.day_of_week, (times.day_of_week + 1) % 7]
    fields += [year_month, 100 * year_month + times.day, weekend, -weekend]
    return [np.asarray(field) for field in fields if np.count_nonzero(np.diff(field)) >= 2]


def _is_id_or_counter(table: Table, column: int) -> bool:
    values, name = table.body.numbers[:, column], table.name(column)
    if _wraps(values):
        return True
    if np.isnan(values).any():
        return False
    if not is_whole(first := values[:_FIRST_ROWS]):
        return len(values) >= _LONG_RUN and is_counter(first) and is_counter(values)
    steps = np.diff(values)
    if len(steps) >= 2 and (np.abs(steps) == 1).all() and np.ptp(steps) == 0:
        return len(steps) >= _LONG_RUN or values.min() <= 1
    if not is_whole(values):
        return False
    unnamed_first = column == 0 and not table.headings(0)
    if _ID_NAME.fullmatch(name) or (unnamed_first and table.header):
        return len(np.unique(values)) == len(values) or bool(_GROUP_NAME.fullmatch(name))
    if len(steps) >= _LONG_RUN and (is_counter(values) or (unnamed_first and (steps > 0).all())):
        return True
    return bool(_GROUP_NAME.fullmatch(name))


def _wraps(values: Floats) -> bool:
    """Whether a column climbs evenly and starts again, as a byte, a timer or a weekday does."""
    opening = np.diff(values[:30]).round(9)
    if len(set(opening.tolist())) > 8 and min(turns(opening)) > 3:
        return False  # the quick way out for measurements
    known = without_nan(values)
    steps = np.diff(known).round(9)
    moves = steps[steps != 0]
    if len(moves) < 8 or not (is_whole(known) or known.min() == 0):
        return False
    step = np.quantile(moves, 0.5, method="nearest")
    forward, span = moves / step, np.ptp(known) / abs(step)
    # A wrap falls through most of the range, or back to the start, as in trials of any length.
    start = known.min() if step > 0 else known.max()
    wraps = (forward < -_WRAP_FALL * span) | ((forward < -1) & (known[1:][steps != 0] == start))
    # Lost packets and weekends skip a few counts.
    skips = (forward > 0) & (forward <= max(3, _LONGEST_SKIP * span))
    is_even = np.mean(np.abs(forward - 1) <= _JITTER) > _EVEN_SHARE
    return bool(span >= 2 and wraps.any() and is_even and (wraps | skips).mean() > _EXPLAINED_SHARE)
