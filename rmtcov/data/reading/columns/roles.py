"""The one classifier of columns, for files, frames and arrays.

A role needs evidence in the values; a name only lowers the bar. Where a column of numbers loses its
place among the series by a guess, there is a warning with a remedy.
"""

import re
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from ....text import listed, time_text
from ...panel import Log, ReadError
from ..cells.grid import DATE, TEXT
from ..cells.sequences import combined, is_whole, seldom_repeat
from ..layout.names import field_key
from ..layout.tables import Table
from ..options import Options
from .counters import LABEL_NAME, counting_columns, restating_columns
from .timeline import Timeline

_NAME_HEADING = re.compile(r"ticker|symbol|series|variable|asset|permno|station|site|.*(name|id)")
_MOST_CANDIDATES = 8
_UNIQUE_SHARE = 0.95  # of the rows have a date and name of their own; the rest may be repeats


@dataclass(frozen=True)
class Roles:
    """The columns of each role. In long form there are `names`, and `series` are their fields.

    `time` has the timeline's columns and those that restate it. `counters` maps the columns that
    count the rows to whether that is certain.
    """

    time: list[int]
    names: list[int]
    series: list[int]
    counters: dict[int, bool]
    text: list[int]


def classify(table: Table, timeline: Timeline | None, options: Options) -> Roles:
    body, asked = table.body, set(options.series or ())
    used = set(timeline.columns if timeline else ())
    names = _name_columns(table, timeline, options)
    free = [k for k in range(body.width) if k not in used and k not in names]
    guessed = [k for k in free if table.name(k) not in asked]
    worded = ~body.numeric & (body.count(TEXT, DATE) > 0)
    restating = restating_columns(body, timeline) & set(guessed)
    counters = counting_columns(table, [k for k in guessed if k not in restating and not worded[k]])
    text = [k for k in guessed if worded[k] and k not in restating]
    others = {*restating, *counters, *text}
    series = [k for k in free if k not in others]
    # A counter that is asked for by its place comes last, so that the others keep their numbers.
    series.sort(key=lambda k: table.name(k) in asked and not table.headings(k))
    return Roles(sorted(used | restating), names, series, counters, text)


def note_time(table: Table, timeline: Timeline | None, log: Log) -> None:
    if timeline is None:
        log.note("No column holds dates, so the steps are numbered from 1.", time_column="none")
    elif timeline.columns:  # or else each series had its own
        first, names = timeline.columns[0], listed(map(table.name, timeline.columns))
        taken = f"Took the {'dates' if timeline.is_calendar else 'time steps'} from {names}"
        if timeline.is_calendar and table.body.numeric[first] and len(timeline.columns) == 1:
            taken += f" ({table.body.text(0, first)} is {time_text(timeline.times[0])})"
        log.settle(time_column=names)
        if timeline.is_certain:
            log.note(f"{taken}.")
        else:
            advice = 'If it is a series, set time_column to "none".'
            log.warn(f"{taken}, though it steps unevenly. {advice}", time_column="none")


def note_others(
    table: Table, roles: Roles, names: list[str], timeline: Timeline | None, log: Log
) -> None:
    """Says which columns of a wide table are not series. `names` are those that are."""
    if roles.text:
        dropped = f"Dropped, as text and not numbers: {listed(map(table.name, roles.text), 20)}."
        if timeline is None and seldom_repeat(table.body.codes[:, roles.text[0]]):
            advice = 'If these name the series, set orientation to "time-in-columns".'
            log.warn(f"{dropped} {advice}", orientation="time-in-columns")
        else:
            (log.warn if len(roles.text) > len(names) else log.note)(dropped)
    certain = [k for k in roles.time if not timeline or k not in timeline.columns]
    certain += [k for k, is_certain in roles.counters.items() if is_certain]
    if certain:
        log.note(f"Dropped, as row numbers or dates: {listed(map(table.name, certain), 20)}.")
    if likely := [table.name(k) for k, is_certain in roles.counters.items() if not is_certain]:
        log.warn(
            f"Dropped, as counters that climb in even steps: {listed(likely, 10)}. To keep such a "
            "column, name it under series.",
            series=(*names, *likely),
        )
    # Among counts, a name such as ID or event says nothing.
    numbers = table.body.numbers
    named = {
        table.name(k): numbers[:, k] for k in roles.series if LABEL_NAME.fullmatch(table.name(k))
    }
    labels = [name for name, each in named.items() if is_whole(each) and np.ptp(each) > 0]
    labels = [name for name in labels if name in names]
    if labels and len(names) > len(labels) + 1 and not is_whole(numbers[:100, roles.series]):
        text = f"Kept as series, though they may be labels in whole numbers: {listed(labels)}."
        log.warn(text, exclude=tuple(labels))


def _name_columns(table: Table, timeline: Timeline | None, options: Options) -> list[int]:
    """The columns that, with the time, tell the rows apart; none if the table is wide."""
    asked = options.form == "long" or options.name_column is not None
    if options.form == "wide" or not (timeline or asked):
        return []
    if timeline is None:
        raise ReadError("Long form needs a column of dates. Set time_column.", "time_column")
    if options.name_column is not None:
        return [table.column(options.name_column, "name_column")]
    body, (steps, times) = table.body, pd.factorize(timeline.times)
    columns = [k for k in range(body.width)[:100] if k not in timeline.columns]
    headed = {k for k in columns if _NAME_HEADING.fullmatch(field_key(table.name(k)))}
    if not asked and seldom_repeat(steps):
        # Each series may have its own time of day. Then a heading must say which column names it.
        if not timeline.is_calendar or seldom_repeat(timeline.times.astype("datetime64[D]")):
            return []
        columns = [k for k in headed if not body.numeric[k]]
    columns = [k for k in columns if not body.numeric[k] or is_whole(body.numbers[:, k])]
    columns.sort(key=lambda k: (body.numeric[k], k not in headed))
    keys = {k: pd.factorize(body.labels(k))[0] for k in columns[:_MOST_CANDIDATES]}
    for size in (1, 2, 3):
        for chosen in combinations([k for k in keys if keys[k].any()], size):
            series = combined([keys[k] for k in chosen])
            count, unique = series.max() + 1, len(pd.unique(series * len(times) + steps))
            # Any counts would tell a few rows apart, but they would leave the table mostly empty.
            named = asked or all(k in headed or not body.numeric[k] for k in chosen)
            rows_each = 2 if named else max(2, len(times) / 2)
            if unique >= _UNIQUE_SHARE * len(steps) and len(steps) >= count * rows_each:
                return list(chosen)
    if asked:
        raise ReadError("No column tells the series apart. Set name_column.", "name_column")
    return []
