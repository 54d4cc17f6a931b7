"""Find the column that tells the time, and read it."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....arrays import Array, Floats
from ....text import quoted
from ...panel import Log, ReadError
from ..cells.dates import as_duration, parse_times
from ..cells.grid import DATE, NUMBER, Grid
from ..cells.sequences import FEW, is_counter, is_even, is_whole, runs_one_way, seldom_repeat
from ..layout.tables import Table
from ..options import Options
from .calendar import dates_from_columns, dates_from_digits, dates_from_epoch, with_time_of_day

TIME_NAME = re.compile(
    r"(.*[ _.]|sas|trade|cal|data|obs)?(date|datum|fecha|datetime|timestamp|time|zeit|period)s?"
    r"([ _./(\[].*)?|t([ _]?[(\[/].*|_?[mnp]?s)?|dt|caldt|data|day|week|month|quarter|year|yr|jahr"
    r"|step|seconds?|secs?|ms|yyyymm(dd)?",
    re.IGNORECASE,
)
_STEADY = 0.05  # of a step. A running total, such as processor time, may step nearly as evenly.


@dataclass(frozen=True)
class Timeline:
    """Time stamps or plain numbers, one for each row (NaT or NaN if it has none).

    It is not certain where its column could as well be a series that rises.
    """

    times: Array
    columns: tuple[int, ...]
    is_certain: bool = True

    @property
    def is_calendar(self) -> bool:
        return self.times.dtype.kind == "M"


def find_timeline(table: Table, options: Options, log: Log) -> Timeline | None:
    body, given = table.body, options.time_column
    log.offers["time_column"] = ["none", *dict.fromkeys(map(table.name, range(body.width)[:30]))]
    if given == "none":
        return None
    written = np.flatnonzero(2 * body.count(DATE) > len(body)).tolist()
    if given is not None:
        column = table.column(given, "time_column")
        if body.numeric[column]:
            dates = numeric_dates(values := body.numbers[:, column], table.name(column))
            return Timeline(values if dates is None else dates, (column,))
        if column not in written:
            problem = f"time_column cannot be {quoted(given)}: it holds only text."
            raise ReadError(problem, "time_column")
        written = [column]
    # Of several columns of dates, or of times of day, the one that varies most is read.
    written.sort(key=lambda column: len(pd.unique(body.codes[:, column])))
    days, clock = None, None
    for is_clock, column in {holds_times_of_day(body, k): k for k in written}.items():
        found = Timeline(written_times(body, column, options.date_order, log), (column,))
        days, clock = (days, found) if is_clock else (found, clock)
    if days is None and given is None:
        spelt = dates_from_columns(table)
        days = Timeline(*spelt) if spelt else _numbered(table)
    if days is None or not days.is_calendar:
        if clock and seldom_repeat(clock.times) and not np.isnan(clock.times).any():
            return Timeline(np.unwrap(clock.times, period=86_400), clock.columns)  # over midnight
        return clock or days
    if clock and not (days.times > days.times.astype("datetime64[D]")).any():
        days = Timeline(days.times + as_duration(clock.times), days.columns + clock.columns)
    days = Timeline(*with_time_of_day(table, days.times, days.columns), days.is_certain)
    return _in_slots(table, days)


def written_times(grid: Grid, column: int | list[int], order: str | None, log: Log) -> Array:
    dated = grid.kinds[:, column] == DATE
    where, codes = pd.factorize(grid.codes[:, column][dated])
    parsed = parse_times(list(grid.words[codes]), order, log)
    times = np.full(dated.shape, None, parsed.dtype)
    times[dated] = parsed[where]
    return times


def holds_times_of_day(grid: Grid, column: int) -> bool:
    first = grid.text(int(np.argmax(grid.kinds[:, column] == DATE)), column)
    return bool(re.match(r"\d\d?:", first))


def time_heading(table: Table, column: int) -> str:
    """The heading that calls a column a time, or "" if none does."""
    return next(filter(TIME_NAME.fullmatch, table.headings(column)), "")


def numeric_dates(values: Floats, heading: str = "") -> Array | None:
    dates = dates_from_digits(values, heading)
    return dates_from_epoch(values, heading) if dates is None else dates


def _numbered(table: Table) -> Timeline | None:
    """Dates written as numbers, or else a count of steps: in the first column, or a named one."""
    body = table.body
    filled = np.flatnonzero(2 * body.count(NUMBER) > len(body)).tolist()
    headings = {column: time_heading(table, column) for column in filled}
    candidates = [k for k, heading in headings.items() if heading]
    candidates += [k for k in (0, 1, body.width - 1) if headings.get(k) == ""]
    for k in candidates:
        if (dates := dates_from_digits(body.numbers[:, k], headings[k])) is not None:
            return Timeline(dates, (k,))
        if (dates := dates_from_epoch(body.numbers[:, k], headings[k])) is not None:
            return Timeline(dates, (k,), is_even(dates, _STEADY) or len(body) <= FEW)
    for k in (k for k in candidates if k == 0 or headings[k]):
        values, heading = body.numbers[:, k], headings[k]
        if is_counter(values):
            return Timeline(values, (k,))
        if not runs_one_way(values):
            continue
        if not seldom_repeat(values):  # as in long form
            is_bare = not (table.header or body.numeric.all())
            if (heading or is_bare) and (is_whole(values) or is_even(values)):
                return Timeline(values, (k,))
            continue
        # The rows must not be sorted by a counter that wraps round.
        steps = np.diff(values[~np.isnan(values)])
        wraps = np.min(steps * np.sign(np.median(steps))) < -np.ptp(steps.cumsum()) / 2
        # T and DAY are tickers too, and beside another trend the first column may be one.
        is_alone = heading or (steps.min() > 0 and not runs_one_way(body.numbers[:, -1]))
        if not wraps and (len(heading) > 3 or (is_alone and is_even(values))):
            is_index = bool(table.header) and not table.headings(k)
            return Timeline(values, (k,), is_index or (bool(heading) and is_even(values, _STEADY)))
    return None


def _in_slots(table: Table, days: Timeline) -> Timeline:
    """A column headed as a time that numbers the hours or shorter slots of whole days."""
    where, distinct = pd.factorize(days.times)
    counts = np.bincount(where[where >= 0], minlength=1)
    if (usual := np.median(counts)) % 24 or len(distinct) < 2:
        return days
    headed = [k for k in range(table.body.width) if time_heading(table, k)]
    for k in (k for k in headed if k not in days.columns):
        labels = table.body.numbers[:, k] if table.body.numeric[k] else table.body.labels(k)
        slots = pd.factorize(labels, sort=True)[0]
        if slots.max() + 1 == counts.max():  # The day on which clocks go back has a few more.
            seconds = 86_400 * slots / np.maximum(usual, counts[where])
            return Timeline(days.times + as_duration(seconds), (*days.columns, k))
    return days
