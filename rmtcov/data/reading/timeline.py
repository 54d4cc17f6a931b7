"""Find the column that tells the time, and read it."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Array, Floats
from ...text import quoted
from ..panel import Log, ReadError
from .calendar_columns import dates_from_columns, is_named, with_time_of_day
from .dates import STAMP, as_duration, from_parts, parse_times
from .grid import DATE, NUMBER, Grid
from .options import Options
from .tables import Table
from .vectors import is_counter, is_whole, turns, without_nan

TIME_NAME = re.compile(
    r"(.*[ _.]|sas|trade|cal|data|obs)?(date|datum|fecha|datetime|timestamp|time|zeit|period)s?"
    r"([ _.(\[].*)?|t([ _]?[(\[].*|_m?s)?|dt|caldt|data|day|week|month|quarter|year|yr|jahr|step"
    r"|seconds?|secs?|ms|yyyymm(dd)?",
    re.IGNORECASE,
)
_DATE_NAME = re.compile("dat[eua]|fecha|day|month|dt", re.IGNORECASE)
_SPREADSHEET_EPOCH = np.datetime64("1899-12-30", "us")

# Dates as numbers are known by their range. Without a name, spreadsheet days must be recent.
_YEARS = 1600, 2200
_SPREADSHEET_DAYS = 10_000, 80_000  # 1927 to 2119
_RECENT_DAY = 30_000  # 1982
_UNIX_SECONDS = 1e8, 4e9  # 1973 to 2096
NEXT_YEAR_SHARE = 0.6  # of rows that go on to the next year; the others begin another place
_FILLED_SHARE = 0.6  # of the rows have a time; the others may be codes or footers
_LONG_SAMPLE = 30  # So many values do not all rise, or all spell dates, by chance.
_CLOCK_JITTER = 0.3  # of a step. The gaps between sorted data vary by about a whole step.
_TREND_SHARE = 0.7  # If the last column rises this often too, the first may be one more trend.
_STEPS_PER_RESTART = 8  # in long form, a series runs at least this far before the next begins


@dataclass(frozen=True)
class Timeline:
    """Time stamps or plain numbers, one for each row (NaT or NaN if it has none)."""

    times: Array
    columns: tuple[int, ...]

    @property
    def is_calendar(self) -> bool:
        return self.times.dtype.kind == "M"


def find_timeline(table: Table, options: Options, log: Log) -> Timeline | None:
    body = table.body
    log.offers["time_column"] = ["none", *dict.fromkeys(map(table.name, range(body.width)[:30]))]
    if options.time_column == "none":
        return None
    written = np.flatnonzero(2 * body.count(DATE) > len(body)).tolist()
    if options.time_column is not None:
        column = table.column(options.time_column, "time_column")
        if column in written:
            return _written(table, [column], options, log)
        if not body.numeric[column]:
            raise ReadError(
                f"time_column cannot be {quoted(options.time_column)}: it holds only text.",
                "time_column",
            )
        values = body.numbers[:, column]
        dates = calendar(values, table.name(column))
        return Timeline(values if dates is None else dates, (column,))
    timeline = _written(table, written, options, log) if written else None
    if timeline is None or not timeline.is_calendar:
        spelt = dates_from_columns(table)
        numbered = Timeline(*spelt) if spelt else _numbered(table)
        if timeline is None or (numbered and numbered.is_calendar):
            timeline = _with_clock(numbered, timeline)
    if timeline and timeline.is_calendar:
        return Timeline(*with_time_of_day(table, timeline.times, timeline.columns))
    return timeline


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


def _written(table: Table, columns: list[int], options: Options, log: Log) -> Timeline:
    """The column of dates that varies most, with a column of times of day if there is one."""
    body = table.body
    columns = sorted(columns[:10], key=lambda column: -len(pd.unique(body.codes[:, column])))
    found: dict[bool, Timeline] = {}
    for column in columns:
        is_clock = holds_times_of_day(body, column)
        if is_clock not in found:
            times = written_times(body, column, options.date_order, log)
            found[is_clock] = Timeline(times, (column,))
    return _with_clock(found.get(False), found.get(True)) or found[True]


def _with_clock(days: Timeline | None, clock: Timeline | None) -> Timeline | None:
    if days is None or clock is None:
        return days
    return Timeline(days.times + as_duration(clock.times), days.columns + clock.columns)


def _numbered(table: Table) -> Timeline | None:
    """Dates written as numbers, or else a count of steps: in the first column, or a named one."""
    body = table.body
    filled = np.flatnonzero(body.count(NUMBER) > _FILLED_SHARE * len(body)).tolist()
    names = {column: time_heading(table, column) for column in filled}
    candidates = [k for k, name in names.items() if name]
    candidates += [k for k in (0, 1, body.width - 1) if k in names]
    for column in candidates:
        if (dates := calendar(body.numbers[:, column], names[column])) is not None:
            return Timeline(dates, (column,))
    for column in candidates:
        values = body.numbers[:, column]
        may_be_long = not body.numeric.all() and body.width <= 4 and is_whole(values)
        if names[column]:
            # T and DAY are tickers too, so a name alone is not enough.
            sure = len(names[column]) > 3 or is_whole(values) or _has_even_steps(values)
            found = (sure and _is_orderly(values)) or is_counter(values) or may_be_long
        else:
            found = column == 0 and (
                is_counter(values)
                or _is_lone_clock(body)
                or (may_be_long and not table.header and _is_orderly(values))
            )
        if found:
            return Timeline(values, (column,))
    return None


def _has_even_steps(values: Floats) -> bool:
    steps = np.diff(np.unique(without_nan(values)))
    return len(steps) >= 10 and steps.std() < _CLOCK_JITTER * steps.mean()


def _is_lone_clock(body: Grid) -> bool:
    """The first column rises in nearly even steps, and the last does not: times with jitter."""
    first, last = body.numbers[:, 0], body.numbers[:, -1]
    rises = len(body) >= _LONG_SAMPLE and (np.diff(first) > 0).all()
    return bool(rises and _has_even_steps(first) and np.mean(np.diff(last) > 0) < _TREND_SHARE)


def _starts_again(years: Floats) -> bool:
    """Whether every fall goes back to the first year, as when places follow one another."""
    return len(years) >= 8 and bool((years[1:][np.diff(years) < 0] == years[0]).all())


def _is_orderly(values: Floats) -> bool:
    """Whether the numbers run one way, apart from fresh starts as in long form."""
    against, along = turns(np.diff(without_nan(values)))
    return along >= max(2, _STEPS_PER_RESTART * against)


def calendar(values: Floats, name: str = "") -> Array | None:
    """Numbers as dates, if they are YYYY, YYYYMM, YYYYMMDD, spreadsheet days or Unix times."""
    known = without_nan(values)
    if len(np.unique(known)) < 2:
        return None
    if is_whole(known) and (dates := _from_digits(values, known, name)) is not None:
        return dates
    low, high = known.min(), known.max()
    steps = np.diff(np.unique(known))
    regular = _is_orderly(known) and len(known) >= 10 and is_whole(known)
    if low > _SPREADSHEET_DAYS[0] and high < _SPREADSHEET_DAYS[1]:
        daily = regular and low > _RECENT_DAY and np.median(steps) <= 31 and np.ptp(steps) > 0
        if _DATE_NAME.search(name) or (daily and len(np.unique(steps)) <= 6):
            return _SPREADSHEET_EPOCH + as_duration(np.round(values * 86_400, 3))
    if len(name) > 3 or (regular and np.median(steps) % 60 == 0):
        for per_second in (1, 1e3, 1e6, 1e9):
            if low / per_second > _UNIX_SECONDS[0] and high / per_second < _UNIX_SECONDS[1]:
                return as_duration(values / per_second) + np.datetime64(0, "us")
    return None


def _from_digits(values: Floats, known: Floats, name: str) -> Array | None:
    digits = len(f"{known.max():.0f}")
    year_unit = 10 ** (digits - 4)
    if digits not in (4, 6, 8, 12, 14) or not _YEARS[0] <= known.min() / year_unit < _YEARS[1]:
        return None
    if digits == 4:
        by_one = np.mean(np.diff(known) == 1) > NEXT_YEAR_SHARE
        yearly = _is_orderly(known) and np.median(np.diff(np.unique(known))) == 1
        named = is_named(name, "year") or (name and _is_orderly(known))
        if known.max() > _YEARS[1] or not (yearly or named or (by_one and _starts_again(known))):
            return None
    elif not (name or _is_orderly(known) or len(known) >= _LONG_SAMPLE):
        return None
    year = values // year_unit
    month, day, hour, minute, second = (
        values // 10 ** (digits - end) % 100 if digits >= end else np.full(len(values), default)
        for end, default in ((6, 1), (8, 1), (10, 0), (12, 0), (14, 0))
    )
    dates = from_parts(year, month, day) + as_duration(3600 * hour + 60 * minute + second)
    if digits == 6 and without_nan(month).max() == 4 and len(np.unique(known // 100)) > 2:
        dates = from_parts(year, 3 * month - 2, day)
    return dates.astype(STAMP) if (~np.isnat(dates)).sum() == len(known) else None
