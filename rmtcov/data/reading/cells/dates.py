"""Dates and times of day in their many spellings, read a whole column at a time."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from functools import lru_cache

import numpy as np
import pandas as pd

from ....arrays import Array, Floats
from ....text import quoted
from ...panel import Log, ReadError
from .sequences import FEW, is_sorted, turns, without_nan

STAMP = "datetime64[us]"
ORDERS = ("month-first", "day-first", "year-first")

# English, German, French, Spanish, Italian, Portuguese, Dutch and Polish, without accents.
_MONTH_NAMES = (
    "january januar janvier enero gennaio janeiro januari stycznia styczen",
    "february februar fevrier febrero febbraio fevereiro februari lutego luty",
    "march marz mrz mars marzo marco maart mrt marca marzec",
    "april avril abril aprile kwietnia kwiecien",
    "may mai mayo maggio maio mei maja",
    "june juni juin junio giugno junho czerwca czerwiec",
    "july juli juillet julio luglio julho lipca lipiec",
    "august aout agosto augustus sierpnia sierpien",
    "september septembre septiembre settembre setembro wrzesnia wrzesien",
    "october oktober octobre octubre ottobre outubro pazdziernika",
    "november novembre noviembre novembro listopada",
    "december dezember decembre diciembre dicembre dezembro grudnia grudzien",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_FILLER = re.compile(
    r"\b(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b|(?<=\d)(st|nd|rd|th)\b|\b(de|of)\b"
)
ISO = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d(\.\d{1,6})?)?)?")
_CLOCK = re.compile(
    r"(?:^|[ T_]|(?<=\d{4}):)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)?"
    r" ?(?:(?:utc|gmt)?([+-])(\d\d):?(\d\d)?|z|[a-z]{2,4})?$",
    re.IGNORECASE,
)
_PERIOD = re.compile(r"(?P<year>\d{4})[-:/ ]?(?P<unit>[mqwhs])(?P<count>\d\d?)")
_QUARTER = re.compile(r"(?:q([1-4])|([1-4])q)[-/ ']?(\d{4}|\d\d)")
_MONTHS_IN = {"m": 1, "q": 3, "h": 6, "s": 6}
_SHAPE = re.compile(r"(?:\d+|[a-z]+)(?:[-/.,:_' 年月년월]*(?:\d+|[a-z]+)){0,2}[.日月일월]?")

_LONGEST_TIME = 48  # characters: room for a weekday, a month's name, a time and a zone
_CENTURY_PIVOT = 60  # Two-digit years that end with this one or a later one end in the 1900s.
_RIVAL_UNEVENNESS = 1.5  # times the least: an order within this is not ruled out

Day = tuple[int, int, int]


def month_number(word: str) -> int | None:
    """From 1 to 12, if the word names a month."""
    return _MONTHS.get(_plain(word).strip(". "))


def _plain(text: str) -> str:
    """In lower case and without accents."""
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text.lower()))
    return unicodedata.normalize("NFKC", bare)


def looks_like_time(word: str) -> bool:
    if len(word) > _LONGEST_TIME:
        return False
    if ISO.fullmatch(word):
        return True
    day, seconds, _ = _split_clock(word)
    return bool(_readings(day)) if day else seconds is not None


def parse_times(words: Sequence[str], order: str | None, log: Log) -> Array:
    """Time stamps (NaT where a word is none), or seconds if the words are only times of day."""
    if order in (None, "year-first") and all(map(ISO.fullmatch, words)):
        with suppress(ValueError):  # A day that does not exist is found below.
            return np.array(words, STAMP)  # not by pandas 2.2, which has no dates before 1677
    days, clocks, zones = zip(*map(_split_clock, words), strict=True)
    seconds = np.array([clock or 0.0 for clock in clocks])
    if not any(days):
        return seconds
    # Daily data keeps its local dates; within a day, only universal time puts rows in order.
    if any(zones) and seconds.any():
        seconds -= np.array(zones)
        log.note("Times were converted to UTC.")
    where, distinct = pd.factorize(np.array(days, dtype=object))
    return _parse_days(list(distinct), order, bool(np.ptp(seconds)), log)[where] + as_duration(
        seconds
    )


def as_duration(seconds: Floats) -> Array:
    return np.round(seconds * 1e6).astype("timedelta64[us]")


def from_parts(year: Array, month: Array, day: Array) -> Array:
    """Time stamps from calendar numbers; NaT where there is no such day."""
    valid = (year >= 1) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(int).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.where(valid, day - 1, 0).astype(int)
    valid &= days.astype("datetime64[M]") == months
    return np.where(valid, days.astype(STAMP), np.datetime64("NaT", "us"))


def _split_clock(word: str) -> tuple[str, float | None, int]:
    """The date as text, the seconds since midnight, and the zone's offset in seconds."""
    word = word.partition(" - ")[0] if ":" in word.partition(" - ")[0] else word  # a span's start
    clock = _CLOCK.search(word)
    if not clock:
        return word, None, 0
    hours, minutes, seconds, half, sign, zone_hours, zone_minutes = clock.groups("0")
    hour = int(hours) if half == "0" else int(hours) % 12 + 12 * (half.lower() == "pm")
    zone = (3600 * int(zone_hours) + 60 * int(zone_minutes)) * (-1 if sign == "-" else 1)
    since_midnight = 3600 * hour + 60 * int(minutes) + float(seconds.replace(",", "."))
    return word[: clock.start()].strip(" ,"), since_midnight, zone


@lru_cache(maxsize=4096)
def _readings(text: str) -> dict[str, Day]:
    """Year, month and day under each date order that the spelling allows."""
    plain = _FILLER.sub("", _plain(text)).strip(" ,")
    if day := _period(plain):
        return dict.fromkeys(ORDERS, day)
    if not _SHAPE.fullmatch(plain):
        return {}
    parts = re.findall(r"\d+|[a-z]+", plain)
    if len(parts) == 1 and len(plain) == 8 and plain.isdigit():
        parts = [plain[:4], plain[4:6], plain[6:]]
    layouts = _layouts(parts)
    days = {order: _day(dict(zip(layout, parts, strict=True))) for order, layout in layouts.items()}
    return {order: day for order, day in days.items() if day}


def _period(text: str) -> Day | None:
    """The first day of 1999M01, 1999-Q1, Q1 1999 or 1999-W01."""
    if quarter := _QUARTER.fullmatch(text):
        return int(quarter[3]), 3 * int(quarter[1] or quarter[2]) - 2, 1
    if not (period := _PERIOD.fullmatch(text)):
        return None
    year, count = int(period["year"]), int(period["count"])
    if period["unit"] != "w":
        return year, _MONTHS_IN[period["unit"]] * (count - 1) + 1, 1
    try:
        return date.fromisocalendar(year, count, 1).timetuple()[:3]
    except ValueError:
        return None


def _layouts(parts: list[str]) -> dict[str, str]:
    named = [part.isalpha() for part in parts]
    if len(parts) == 2 and (any(named) or 4 in map(len, parts)):
        year_first = (len(parts[0]) == 4 and not named[0]) or named[1]
        return dict.fromkeys(ORDERS, "ym" if year_first else "my")
    if len(parts) != 3:
        return {}
    if named[0]:
        return dict.fromkeys(ORDERS, "mdy")
    if len(parts[0]) == 4:
        return dict.fromkeys(ORDERS, "ymd")
    if named[1]:
        return dict(zip(ORDERS, ("dmy", "dmy", "ymd"), strict=True))
    return dict(zip(ORDERS, ("mdy", "dmy", "ymd"), strict=True))


def _day(parts: dict[str, str]) -> Day | None:
    year, month, day = parts["y"], parts["m"], parts.get("d", "1")
    if not (year.isdigit() and len(year) in (2, 4) and day.isdigit() and len(day) <= 2):
        return None
    number = int(month) if month.isdigit() else _MONTHS.get(month, 0)
    return (int(year), number, int(day)) if 1 <= number <= 12 and 1 <= int(day) <= 31 else None


def _under(order: str, readings: list[dict[str, Day]]) -> Array:
    year, month, day = np.array([reading.get(order, (0, 0, 0)) for reading in readings]).T
    return from_parts(full_years(np.where(month > 0, year, np.nan)), month, day)


def full_years(year: Floats) -> Floats:
    """Two-digit years lie on a circle. The longest empty stretch separates last from first."""
    short = year < 100
    if not short.any():
        return year
    years = np.unique(year[short])
    last = years[np.argmax(np.diff(years, append=years[0] + 100))]
    return year + short * ((1900 if last >= _CENTURY_PIVOT else 2000) - 100 * (year > last))


def _unevenness(days: Array, is_timed: bool) -> float:
    """Near 1 for a calendar in order; large where dates jump about or leave long holes.

    Where the rows have times of day, any step of more than a day is a hole.
    """
    steps = np.diff(without_nan(days).astype("datetime64[D]").astype(int))
    if not len(steps):
        return 1.0
    return float(np.abs(steps).mean() / (1 if is_timed else np.median(np.abs(steps)).clip(1)))


def _parse_days(texts: list[str], given: str | None, is_timed: bool, log: Log) -> Array:
    readings = [_readings(text) for text in texts]
    under = {order: _under(order, readings) for order in ORDERS}
    if all(np.array_equal(days, under[ORDERS[0]], equal_nan=True) for days in under.values()):
        return under[ORDERS[0]]
    order = given or _guess_order(texts, under, is_timed, log)
    unread = [t for t, day in zip(texts, under[order], strict=True) if np.isnat(day)]
    if unread:
        problem = f"The date {quoted(unread[0])} cannot be read {order}, as the other dates are."
        raise ReadError(f"{problem} Correct it, or set date_order.", "date_order")
    example = under[order][-1].astype("datetime64[D]")
    log.note(f"Dates are {order}: {texts[-1]} is {example}.", date_order=order)
    return under[order]


def _guess_order(texts: list[str], under: dict[str, Array], is_timed: bool, log: Log) -> str:
    """The order under which most dates exist; among those, the one with the evenest calendar."""
    unread = {order: np.isnat(days).sum() for order, days in under.items()}
    orders = [order for order in ORDERS if unread[order] == min(unread.values())]
    if np.array_equal(under["month-first"], under["day-first"]) and texts[-1][0].isdigit():
        orders = [order for order in orders if order != "month-first"]  # as in 29-Sep-03
    if len(texts) > FEW:
        orders = [order for order in orders if is_sorted(under[order])] or orders
    scores = {order: _unevenness(under[order], is_timed) for order in orders}
    best, *rivals = [o for o in scores if scores[o] < _RIVAL_UNEVENNESS * min(scores.values())]
    steps = np.diff(under[best]).astype(float)
    if min(turns(steps)) > len(steps) / 10:  # Out of order, evenness proves nothing.
        rivals = list(scores)
    rivals = [o for o in rivals if not np.array_equal(under[o], under[best], equal_nan=True)]
    if not rivals:
        return best
    doubt = f"Dates such as {quoted(texts[-1])} could be {best} or {rivals[0]}"
    if any((np.argsort(under[rival]) != np.argsort(under[best])).any() for rival in rivals):
        problem = f"{doubt}, and the order of the rows depends on it. Set date_order."
        raise ReadError(problem, "date_order")
    advice = "The rows keep their order either way; set date_order to settle it."
    log.warn(f"{doubt}. {advice}", date_order=rivals[0])
    return best
