"""From a table to a frame of named series in time order, gaps still in place."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....arrays import Array, Floats
from ....text import counted, listed, quoted, time_text
from ...panel import Log, ReadError
from ..cells.grid import DATE, GAP, LETTER, NUMBER, TEXT, Grid
from ..cells.sequences import is_whole
from ..columns.roles import classify, note_others, note_time
from ..columns.timeline import TIME_NAME, Timeline, find_timeline, holds_times_of_day, time_heading
from ..options import Options
from .clocks import on_one_clock, one_row_a_day
from .long_form import spread, value_column
from .names import series_names
from .orientation import oriented
from .own_dates import joined_on_dates
from .periods_across import unfolded, with_years_split_off
from .rows import timed_rows, untimed_rows
from .tables import Table

_NUMBERED = re.compile(r"((v|x|t|c|col|column|var|step|sample|series)[ _.]?)?\d+", re.IGNORECASE)
# Unreadable cells are slips or marks for gaps while they are this few, plus this share, or have
# this few spellings. Beyond that, the file is being read with the wrong marks.
_FEW_ODD, _ODD_SHARE = 5, 0.02


@dataclass(frozen=True)
class Shaped:
    """The series, and what the table told about them.

    `field` is the one value that was taken of several, or the column of values in long form.
    `clock` is the heading of a column of steps, and `rate` the sampling rate of a recording.
    """

    frame: pd.DataFrame
    titles: tuple[str, ...]
    field: str
    clock: str
    rate: float | None
    transposed: bool
    time_is_labelled: bool


def shaped(table: Table, options: Options, log: Log) -> Shaped:
    table, transposed = oriented(with_years_split_off(table, options, log), options, log)
    timeline: Timeline | None
    if joined := joined_on_dates(table, options, log):
        table, timeline = joined
    elif timeline := find_timeline(table, options, log):
        table, timeline = timed_rows(table, timeline, options, log)
    else:
        table = untimed_rows(table, options, log)
    table, timeline = unfolded(table, timeline, options, log)
    note_time(table, timeline, log)
    roles, times = classify(table, timeline, options), timeline.times if timeline else None
    log.settle(form="long" if roles.names else "wide")
    if times is not None and roles.names:
        several = len(roles.names) > 1 and options.field not in [*map(table.name, roles.series)]
        columns = [value_column(table, roles, None if several else options.field, log)]
        header, times, values = spread(table, times, roles.names, columns[0], log)
        by_field = options.field if several else "all"
        names, field = series_names(header, values.shape[1], by_field, log)
        values, field = values[:, list(names)], field or table.name(columns[0])
    else:
        header = [[row[k] for k in roles.series] for row in _names_first(table, roles.time)]
        names, field = series_names(header, len(roles.series), options.field, log)
        columns = [roles.series[k] for k in names]
        for k, column in zip(names, columns, strict=True):
            if not table.headings(column) and table.name(column) in (options.series or ()):
                names[k] = table.name(column)  # a counter that is asked for by its place
        note_others(table, roles, list(names.values()), timeline, log)
        values = table.body.numbers[:, columns]
        times = None if times is None else on_one_clock(times, np.zeros(len(times)), log)
    _note_gap_words(table.body, np.array(columns, int), log)
    frame = _in_time_order(values, list(names.values()), times, options.order, log)
    frame = one_row_a_day(frame, log)
    clock = clock_heading(table, timeline)
    labelled = is_labelled(timeline, clock, list(names.values()))
    return Shaped(frame, table.titles, field, clock, table.rate, transposed, labelled)


def clock_heading(table: Table, timeline: Timeline | None) -> str:
    if timeline is None or timeline.is_calendar:
        return ""
    is_clock = holds_times_of_day(table.body, timeline.columns[0])
    return "seconds" if is_clock else time_heading(table, timeline.columns[0])


def is_labelled(timeline: Timeline | None, clock: str, names: list[str]) -> bool:
    """Whether labels show which way time runs. Any matrix can have numbered rows and columns."""
    is_timed = timeline is not None and (timeline.is_calendar or not is_whole(timeline.times))
    return is_timed or bool(clock) or not all(map(_NUMBERED.fullmatch, names))


def time_index(times: Array | None, rows: int) -> pd.Index:
    if times is None:
        return pd.RangeIndex(1, rows + 1, name="step")
    if times.dtype.kind == "M":
        return pd.Index(times, name="date")
    whole = is_whole(times) and np.abs(times).max() < 2**53
    return pd.Index(times.astype(int) if whole else times, name="step")


def _names_first(table: Table, time_columns: list[int]) -> list[list[str]]:
    """Header rows from the one that heads the dates: titles with commas can stand above it."""
    heads = [any(TIME_NAME.fullmatch(row[k]) for k in time_columns) for row in table.header]
    first = heads.index(True) if any(heads) else 0
    rows = table.header
    if first and len(set(rows[first])) == len(rows[first]):
        return rows[first:] + rows[:first]
    return rows


def _note_gap_words(body: Grid, columns: Array, log: Log) -> None:
    cells, columns = (
        len(body) * len(columns),
        columns[body.count(GAP, LETTER, DATE, TEXT)[columns] > 0],
    )
    kinds = body.kinds[:, columns]
    rows, places = np.nonzero(kinds > NUMBER)
    codes, kinds = body.codes[rows, columns[places]], kinds[rows, places]
    usual = np.isin(kinds, (GAP, LETTER))
    if usual.any():
        marks = [quoted(word) for word in body.words[pd.unique(codes[usual])]]
        log.note(f"Took {listed(marks, 10)} as missing.")
    if not usual.all():
        odd = np.flatnonzero(~usual)
        words, lines = body.words[codes], body.lines[rows]
        shown = [f"{quoted(words[k], 30)} on line {lines[k]}" for k in odd[:3]]
        many = len(odd) > _FEW_ODD + _ODD_SHARE * cells
        if many and len(set(codes[odd])) > _FEW_ODD:
            raise ReadError(
                f"{len(odd):,} cells cannot be read as numbers, such as {listed(shown)}. "
                "Correct them, or set decimal or separator.",
                "decimal",
            )
        log.warn(
            f"Took as missing {counted(len(odd), 'cell')} that could not be read as a number, "
            f"such as {listed(shown)}."
        )


def _in_time_order(
    values: Floats, names: list[str], times: Array | None, order: str | None, log: Log
) -> pd.DataFrame:
    index = time_index(times, len(values))
    frame = _without_repeats(
        pd.DataFrame(values, index, pd.Index(names, dtype=object), copy=False), log
    )
    if order is None and not frame.index.is_monotonic_increasing:
        if not (isinstance(index, pd.DatetimeIndex) and frame.index.is_monotonic_decreasing):
            advice = 'To take them as they come, set order to "oldest-first".'
            log.warn(f"The rows were sorted by time. {advice}", order="oldest-first")
            return frame.sort_index()
        order = "newest-first"
    log.settle(order=order or "oldest-first")
    if order != "newest-first":
        return frame
    log.note("The newest row came first, so the order was reversed.")
    return frame.iloc[::-1].set_axis(index) if times is None else frame.iloc[::-1]


def _without_repeats(frame: pd.DataFrame, log: Log) -> pd.DataFrame:
    repeated = frame.index.duplicated()
    if not repeated.any():
        return frame
    # Markets in different zones give a row each for one date, with blanks for the other markets.
    kept, again = frame.groupby(level=0, sort=False).first(), frame[repeated]
    first, second = kept.loc[again.index].to_numpy(), again.to_numpy()
    differs = ((first != second) & ~np.isnan(second)).any(1)
    if differs.any():
        raise ReadError(
            f"The time {time_text(again.index[differs][0])} stands on several rows with different "
            "values. Remove the extra rows, set name_column if the table is in long form, or set "
            'time_column to "none" to take the rows as they come.',
            "time_column",
            {"time_column": "none"},
        )
    log.note(f"Merged the repeated rows of {listed(map(time_text, again.index.unique()), 10)}.")
    return kept
