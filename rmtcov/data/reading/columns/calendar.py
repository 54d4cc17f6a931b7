"""Dates written as numbers: in one column, or with the year, month and so on each in its own."""

import re

import numpy as np
import pandas as pd

from ....arrays import Array, Floats
from ..cells.dates import STAMP, as_duration, from_parts, full_years, month_number
from ..cells.sequences import FEW, is_counter, is_even, is_whole, runs_one_way, without_nan
from ..layout.tables import Table

# Each part's names, lowest value and highest value. Two-digit years count from 0.
_PARTS = {
    "year": ("years?|yr|yy|yyyy|y|jahr|ann[eé]e|a[nñ]+o|jaar|rok", 0, 9999),
    "quarter": ("quarter|qtr|qu?", 1, 4),
    "month": ("months?|mo|mon|mm|mn|mth|mnth|m|monat|mois|m[eê]se?|maand", 1, 12),
    "day": ("days?|dy|dd|da|d|dom|dayofmonth|tag|jour|d[ií]a|giorno|dag", 1, 31),
    "day of year": ("doy|dayofyear|yday|jday|julian(day)?|days?", 1, 366),
    "week": ("weeks?|wk|ww|woy|kw|semaine|semana", 1, 53),
    "hour": ("hours?|hr|hh|h|stunde|heure|hora", 0, 24),
    "hhmm": ("hhmm|hrmn|hrmin|time", 0, 2400),
    "minute": ("minutes?|min|mi|mm|mn", 0, 59),
    "second": ("seconds?|sec|ss", 0, 60),
}
_ANY_PART = re.compile("|".join(names for names, _, _ in _PARTS.values()), re.IGNORECASE)
_SECONDS_IN = {"hour": 3600, "hhmm": 60, "minute": 60, "second": 1}
# Without names, the parts are looked for in these orders, the shortest first.
_ORDERS = (
    ("year", "month"),
    ("month", "year"),
    ("year", "day of year"),
    ("year", "month", "day"),
    ("day", "month", "year"),
    ("month", "day", "year"),
)
_YEARS = 1600, 2200
_SPREADSHEET_DAYS = 10_000, 30_000, 80_000  # 1927 to 2119; under no heading, from 1982
_UNIX_SECONDS = 1e8, 4e9  # 1973 to 2096

Parts = dict[str, int]


def dates_from_digits(values: Floats, heading: str) -> Array | None:
    """YYYY, YYYYMM (or a quarter), YYYYMMDD, or that with hours, minutes and seconds."""
    known = without_nan(values)
    if len(known) < 2 or known.min() == known.max() or not is_whole(known):
        return None
    digits = len(f"{known.max():.0f}")
    year = values // 10 ** (digits - 4)
    if digits not in (4, 6, 8, 10, 12, 14) or (year < _YEARS[0]).any() or (year > _YEARS[1]).any():
        return None
    if digits == 4:
        by_one = np.median(np.diff(np.unique(known))) == 1
        if not (_is_named(heading, "year") or (runs_one_way(known) and (by_one or heading))):
            return None
    elif not (heading or runs_one_way(known) or len(np.unique(known)) > 2 * FEW):
        return None
    month, day, hour, minute, second = (
        values // 10 ** (digits - end) % 100 if digits >= end else np.full(len(values), default)
        for end, default in ((6, 1), (8, 1), (10, 0), (12, 0), (14, 0))
    )
    if digits == 6 and np.nanmax(month) == 4 and np.ptp(known // 100) > 1:
        month = 3 * month - 2
    dates = from_parts(year, month, day) + as_duration(3600 * hour + 60 * minute + second)
    is_valid = (~np.isnat(dates)).sum() == len(known) and not (hour > 24).any()
    return dates.astype(STAMP) if is_valid else None


def dates_from_epoch(values: Floats, heading: str) -> Array | None:
    """Spreadsheet days or Unix times. Any number in range is one, so they must be in order."""
    known = without_nan(values)
    if len(known) < 2 or known.min() < _SPREADSHEET_DAYS[0]:
        return None
    if not (runs_one_way(known) or (len(heading) > 3 and is_even(known))):
        return None
    low, high, steps = known.min(), known.max(), np.diff(np.unique(known))
    regular = is_whole(known) and is_even(known)
    if high < _SPREADSHEET_DAYS[2]:
        # Without a heading, only weekends or the lengths of months tell days from a counter.
        daily = regular and low > _SPREADSHEET_DAYS[1] and 1 < len(np.unique(steps)) <= 6
        if re.search("dat[eua]|fecha|day|month|dt", heading.lower()) or (
            daily and np.median(steps) <= 31
        ):
            return np.datetime64("1899-12-30", "us") + as_duration(np.round(values * 86_400, 3))
    elif heading or is_counter(known) or (regular and np.median(steps) % 60 == 0):
        for per_second in (1, 1e3, 1e6, 1e9):
            if low / per_second > _UNIX_SECONDS[0] and high / per_second < _UNIX_SECONDS[1]:
                return as_duration(values / per_second) + np.datetime64(0, "us")
    return None


def _is_named(name: str, part: str) -> bool:
    return bool(re.fullmatch(_PARTS[part][0], _letters(name), re.IGNORECASE))


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name)


def dates_from_columns(table: Table) -> tuple[Array, tuple[int, ...]] | None:
    """The dates that several columns spell together, and those columns."""
    parts = _named_parts(table)
    date = {part: k for part, k in parts.items() if part not in _SECONDS_IN}
    if "year" in date and not date.keys() & {"month", "quarter"}:
        date |= _month_in_words(table)
    if "year" in date and date.keys() & {"quarter", "month", "day of year", "week"}:
        times = _dates(table, date)
        spelt_out = all(len(table.name(k)) > 3 for k in date.values())
        if spelt_out or runs_one_way(times):  # M, D and Y are tickers too.
            return times, tuple(sorted(date.values()))
    return _by_values(table)


def _month_in_words(table: Table) -> Parts:
    body = table.body
    for column in np.flatnonzero(~body.numeric).tolist():
        if _month(body.text(0, column)):
            months = _numbers(table, column)
            # A few may be totals. Names, such as M1 and M2, would not go round the year.
            if np.mean(months > 0) > 0.9 and np.nanmax(months) - np.nanmin(months) >= 9:
                return {"month": column}
    return {}


def _month(word: str) -> int | None:
    """The month in which Mar, M03 or Q1 starts."""
    if period := re.fullmatch(r"m(0?[1-9]|1[0-2])|q0?([1-4])", word, re.IGNORECASE):
        return int(period[1]) if period[1] else 3 * int(period[2]) - 2
    return month_number(word)


def _numbers(table: Table, column: int) -> Floats:
    """The numbers in a column, or those of the months that it names."""
    if table.body.numeric[column]:
        return table.body.numbers[:, column]
    where, words = pd.factorize(table.body.labels(column))
    return np.array([_month(word) or np.nan for word in words])[where]


def _named_parts(table: Table) -> Parts:
    """The column of each part of a time. MM is the month if that is free, and else the minute."""
    parts: Parts = {}
    for column in np.flatnonzero(table.body.numeric).tolist():
        names = [name for name in table.headings(column) if _ANY_PART.fullmatch(_letters(name))]
        for part in _PARTS if names else ():
            fits = part not in parts and any(_is_named(name, part) for name in names)
            if fits and _can_be(table.body.numbers[:, column], part):
                parts[part] = column
                break
    return parts


def with_time_of_day(
    table: Table, times: Array, columns: tuple[int, ...]
) -> tuple[Array, tuple[int, ...]]:
    """Adds the hours, minutes and seconds of further columns, as far as times repeat without."""
    named = _named_parts(table) if pd.Index(times).has_duplicates else {}
    for part, seconds in _SECONDS_IN.items():
        column = named.get(part, max(columns) + 1)
        if column in columns or column >= table.body.width or not pd.Index(times).has_duplicates:
            continue
        values = table.body.numbers[:, column]
        if not (table.body.numeric[column] and _can_be(values, part)):
            continue
        if part == "hhmm":
            if part not in named:
                continue
            values = values // 100 * 60 + values % 100
        finer = times + as_duration(values * seconds)
        # With no name to go by, a column is the hour only if it counts as a clock does.
        if part in named or ((columns[1:] or not table.header) and _is_clock(values, finer)):
            times, columns = finer, (*columns, column)
    return times, columns


def _is_clock(values: Floats, times: Array) -> bool:
    return bool(np.nanmin(values) <= 1 and np.nanmax(values) >= 12 and runs_one_way(times))


def _can_be(values: Floats, part: str) -> bool:
    _, low, high = _PARTS[part]
    known = without_nan(values)
    if part == "year":  # of two digits or of four
        low, high = (0, 99) if known.max() < 100 else (1000, 2999)
    return bool(low <= known.min() and known.max() <= high and is_whole(known))


def _dates(table: Table, parts: Parts) -> Array:
    values = {part: _numbers(table, column) for part, column in parts.items()}
    year, one = full_years(values["year"]), np.ones(len(table.body))
    if "day of year" in values and not {"month", "day"} <= values.keys():
        return from_parts(year, one, one) + as_duration(86_400 * (values["day of year"] - 1))
    if "week" in values and "day" not in values:  # ISO 8601: 4 January is always in week 1.
        fourth = from_parts(year, one, 4 * one)
        weekday = pd.DatetimeIndex(fourth).day_of_week.to_numpy()
        return fourth + as_duration(86_400 * (7 * (values["week"] - 1) - weekday))
    month = values["month"] if "month" in values else 3 * values["quarter"] - 2
    return from_parts(year, month, values.get("day", one))


def _by_values(table: Table) -> tuple[Array, tuple[int, ...]] | None:
    """Neighbouring columns that make a calendar, in the order that tells most rows apart."""
    body = table.body
    found = []
    for first in dict.fromkeys([0, 1, 2, body.width - 3, body.width - 2]):  # ids may come before
        if first < 0 or first >= body.width or not is_whole(body.numbers[:FEW, first]):
            continue
        for order in _ORDERS:
            if first + len(order) > body.width:
                continue
            # Any two counters would pass for a short year and its day.
            if "day of year" in order and (body.numbers[:, first] < 1000).any():
                continue
            parts = {part: first + k for k, part in enumerate(order)}
            fits = (body.numeric[k] and _can_be(body.numbers[:, k], p) for p, k in parts.items())
            if not all(fits):
                continue
            times = _dates(table, parts)
            dated = np.isnat(times) == np.isnan(body.numbers[:, first])
            if dated.all() and runs_one_way(times) and _is_even(times):
                found.append((times, tuple(parts.values())))
    return max(found, key=lambda each: len(pd.unique(each[0])), default=None)


def _is_even(times: Array) -> bool:
    """Whether the steps are a day to a quarter long, without the holes of a wrong reading."""
    days = np.diff(np.unique(without_nan(times))) / np.timedelta64(1, "D")
    as_written = np.abs(np.diff(pd.unique(without_nan(times)))) / np.timedelta64(1, "D")
    is_regular = len(days) >= 5 and days.mean() < 2 * np.median(days)
    return bool(len(times) > FEW and is_regular and np.median(as_written) < 100)
