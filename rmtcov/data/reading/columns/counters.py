"""Columns of numbers that only count the rows or restate the date."""

import re

import numpy as np
import pandas as pd

from ....arrays import Floats
from ..cells.grid import DATE, Grid
from ..cells.sequences import EVEN_SHARE, FEW, JITTER, is_counter, is_whole, without_nan
from ..layout.tables import Table
from .timeline import Timeline

LABEL_NAME = re.compile(
    r"(.*[ _.])?id|trial|epoch|subject|session|label|class|target|marker|trigger|event|year|quarter"
    r"|month|week|(week)?day|hour|minute|dow|doy|[wy]day|(day|week)[ _.]?of[ _.]?(week|year)",
    re.IGNORECASE,
)
_HEAD = slice(50)  # A look at these rows rules out most columns cheaply.
_WRAP_FALL, _LONGEST_SKIP = 0.7, 0.15  # of a counter's range
_EXPLAINED_SHARE = 0.97  # of a counter's moves are a step, a skip or a wrap


def restating_columns(body: Grid, timeline: Timeline | None) -> set[int]:
    """Further dates, and what users derive from their dates: the month, the weekday and so on."""
    found = set(np.flatnonzero(2 * body.count(DATE) > len(body)).tolist())
    if timeline is None or not timeline.is_calendar:
        return found
    numbers, times = body.numbers, pd.DatetimeIndex(timeline.times)
    midyear = times.year.to_numpy() + 0.5  # Years with a fraction, as 1958.208, stay near it.
    near = np.flatnonzero(np.abs(numbers[0] - midyear[0]) < 1).tolist()
    found |= {k for k in near if (np.abs(numbers[:, k] - midyear) < 0.51).all()}
    if not len(whole := np.flatnonzero((numbers[_HEAD] % 1 == 0).all(0))):
        return found
    year_month, weekend = 100 * times.year + times.month, (times.day_of_week > 4).astype(int)
    fields = [times.quarter, times.month, times.day, times.hour, times.minute, times.day_of_year]
    fields += [times.day_of_week, (times.day_of_week + 1) % 7, weekend, -weekend]
    fields += [year_month, 100 * year_month + times.day, timeline.times.astype("M8[D]").astype(int)]
    for field in map(np.asarray, fields):
        if np.count_nonzero(np.diff(field)) >= 2:
            alike = whole[np.ptp(numbers[_HEAD, whole] - field[_HEAD, None], axis=0) == 0]
            found |= {k for k in alike.tolist() if np.ptp(numbers[:, k] - field) == 0}
    return found


def counting_columns(table: Table, columns: list[int]) -> dict[int, bool]:
    """Those of the columns that count, each with whether that is certain."""
    steps = np.diff(table.body.numbers[_HEAD], axis=0)
    rarer, commoner = np.sort([(steps > 0).sum(0), (steps < 0).sum(0)], axis=0)
    found = {}
    for k in (k for k in columns if 3 * rarer[k] <= 2 * commoner[k]):
        values = table.body.numbers[:, k]
        is_index = k == 0 and bool(table.header) and not table.headings(0) and is_whole(values)
        is_line = not np.isnan(values).any() and (is_counter(values) or is_counter(-values))
        is_index = is_index and bool((np.diff(values) > 0).all())
        if is_index or (is_line and (len(values) > FEW or values[0] in (0, 1))):
            found[k] = True
        elif _climbs(without_nan(values), bool(LABEL_NAME.fullmatch(table.name(k)))):
            found[k] = False
    return found


def _climbs(values: Floats, is_named: bool) -> bool:
    """Whether numbers climb evenly, perhaps to start again, as a byte, a timer or a trial does."""
    steps = np.diff(values).round(9)
    moves = steps[steps != 0]
    if len(moves) < (1 if is_named else FEW) or not (is_whole(values) or values.min() == 0):
        return False
    step = np.quantile(moves, 0.5, method="nearest")
    forward, span = moves / step, np.ptp(values) / abs(step)
    # A wrap falls through most of the range, or back to the start, as in trials of any length.
    start = values.min() if step > 0 else values.max()
    wraps = (forward < -_WRAP_FALL * span) | ((forward < -1) & (values[1:][steps != 0] == start))
    if not wraps.any():  # A running total climbs too, but by chance amounts and with pauses.
        by_one = np.mean(steps == step if not is_named else forward == 1) > (1 + EVEN_SHARE) / 2
        return bool(by_one and abs(step) == 1)
    skips = (forward > 0) & (forward <= max(3, _LONGEST_SKIP * span))  # lost packets, weekends
    is_even = np.mean(np.abs(forward - 1) <= JITTER) > EVEN_SHARE
    return bool(span >= 2 and is_even and (wraps | skips).mean() > _EXPLAINED_SHARE)
