"""Tables with time both down and across: a row for each place and year, and the months across."""

import re
from dataclasses import replace

import numpy as np

from ....arrays import Array
from ....text import listed
from ...panel import Log
from ..cells.dates import STAMP, month_number
from ..cells.grid import build_grid, side_by_side
from ..cells.sequences import EVEN_SHARE, seldom_repeat
from ..columns.timeline import Timeline
from ..options import Options
from .tables import Table

_CODE_AND_YEAR = re.compile(r"(.+)((?:1[6-9]|20)\d\d)(\D*)")
_NUMBERED = re.compile(
    r"(?P<stem>m|month|q|quarter|d|day|value|h|he|hr|hour|)[ _.]?(?P<number>\d\d?)(?P<clock>:00|h)?"
)
# How many columns a year, month or day is cut into: the NumPy unit of a row, of a column, and
# the units in a column.
_CUTS = {4: ("Y", "M", 3), 12: ("Y", "M", 1), 24: ("D", "h", 1), 31: ("M", "D", 1)}
_ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"]
_PART_NAMES = {4: "quarters", 12: "months", 24: "hours", 31: "days"}


def with_years_split_off(table: Table, options: Options, log: Log) -> Table:
    """Climate archives run the place and the year together, as in 0010021980, before 12 values."""
    body = table.body
    if options.form == "wide" or body.width not in (13, 14) or not body.numeric[1:].all():
        return table
    if not _CODE_AND_YEAR.fullmatch(body.text(0, 0)):
        return table
    matches = [_CODE_AND_YEAR.fullmatch(label) for label in body.labels(0)]
    pairs = [[match[2], f"Code {match[1]}{match[3]}"] for match in matches if match]
    years = [int(year) for year, _ in pairs]
    if len(pairs) < len(body) or np.mean(np.diff(years) == 1) < EVEN_SHARE:
        return table
    log.note("The first column holds a code and a year, which were taken apart.")
    left = build_grid(enumerate(pairs, 1), ".")
    header = [["Year", row[0] or "Code", *row[1:]] for row in table.header]
    return replace(table, header=header, body=side_by_side(left, body.columns(slice(1, None))))


def unfolded(
    table: Table, timeline: Timeline | None, options: Options, log: Log
) -> tuple[Table, Timeline | None]:
    """Long form, if the columns are the parts of each row's year, month or day."""
    if options.form == "wide" or options.field is not None:
        return table, timeline
    columns, in_words = _parts(table, timeline)
    if not columns:
        return table, timeline
    parts = f"{_PART_NAMES[len(columns)]} ({table.name(columns[0])} to {table.name(columns[-1])})"
    times = _times(timeline, len(columns)) if timeline else None
    if timeline is None or times is None:
        if in_words:
            log.warn(
                f"The columns are {parts}, so time runs across as well as down. Each was taken as "
                'a series all the same; set form to "wide" if that is meant.',
                form="wide",
            )
        return table, timeline
    if in_words and (first := _month_in(table.name(columns[0])) or 1) > 1:
        times = (times.astype("datetime64[M]") + (first - 13)).astype(STAMP)
        log.note("The years do not start in January. Each was taken to end in the year named.")
    log.warn(
        f"Took the columns as {parts}, and joined the rows of each name into one series. "
        'If the columns are the series, set form to "wide".',
        form="wide",
    )
    return _long(table, timeline, columns, times, log)


def _parts(table: Table, timeline: Timeline | None) -> tuple[list[int], bool]:
    """The columns that count off the parts of a period, and whether their names say so."""
    body, used = table.body, timeline.columns if timeline else ()
    if not table.header:
        # Twelve values and perhaps the year's mean, after the year and the place.
        first = max(*used, 1) + 1 if used else body.width
        fits = body.width - first in (12, 13) and body.numeric[first:].all()
        return list(range(first, first + 12)) if fits else [], False
    names = {k: table.name(k).lower().rstrip(".") for k in range(body.width) if k not in used}
    months = {k: month for k, name in names.items() if (month := _month_in(name))}
    if len(months) == 12 and (np.diff(list(months.values())) % 12 == 1).all():
        return list(months), True
    roman = {k: name for k, name in names.items() if name in _ROMAN}
    if list(roman.values()) == _ROMAN:
        return list(roman), False
    found = {k: match for k, name in names.items() if (match := _NUMBERED.fullmatch(name))}
    numbers = [int(match["number"]) for match in found.values()]
    if len(found) not in _CUTS or numbers[0] > 1 or set(np.diff(numbers)) != {1}:
        return [], False
    sample = next(iter(found.values()))
    in_words = sample["clock"] or sample["stem"] in ("month", "quarter", "day", "hour", "hr", "he")
    return list(found) if len(found) > 4 or sample["stem"][:1] == "q" else [], bool(in_words)


def _month_in(name: str) -> int | None:
    """The month in a name such as Jan or tmax_jan. With a year, as in Jan-24, it is a date."""
    words = [] if re.search(r"\d\d", name) else re.split(r"[\W_]+", name)
    return next(filter(None, map(month_number, reversed(words))), None)


def _times(timeline: Timeline, count: int) -> Array | None:
    """The time of each cell, if the rows are whole periods and several rows share each."""
    whole, part, size = _CUTS[count]
    if not timeline.is_calendar or seldom_repeat(timeline.times):
        return None
    periods = timeline.times.astype(f"datetime64[{whole}]")[:, None]
    if (periods[:, 0] != timeline.times).any():
        return None
    times = periods.astype(f"datetime64[{part}]") + size * np.arange(count)
    inside = times.astype(periods.dtype) == periods  # February has no 30th.
    return np.where(inside, times.astype(STAMP), np.datetime64("NaT", "us"))


def _long(
    table: Table, timeline: Timeline, columns: list[int], times: Array, log: Log
) -> tuple[Table, Timeline]:
    body = table.body
    others = [k for k in range(body.width) if k not in (*columns, *timeline.columns)]
    labels = [k for k in others if k < columns[0] or not body.numeric[k]]
    if totals := [table.name(k) for k in others if k not in labels]:
        log.note(f"Left out, as totals: {listed(totals)}.")
    kept = [*timeline.columns, *labels]
    rows, places = np.nonzero(~np.isnat(times))
    cells = rows, np.array(columns)[places]
    long = body.columns([*kept, columns[0]]).rows(rows)
    long.numbers[:, -1], long.codes[:, -1] = body.numbers[cells], body.codes[cells]
    header = [[*map(table.name, kept), "Value"]]
    dated = Timeline(times[rows, places], tuple(range(len(timeline.columns))))
    return replace(table, header=header, body=long), dated
