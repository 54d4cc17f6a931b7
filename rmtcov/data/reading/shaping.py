"""From a table to a frame of named series in time order, gaps still in place."""

import numpy as np
import pandas as pd

from ...arrays import Array, Floats
from ...text import counted, listed, quoted, time_text
from ..panel import Log, ReadError
from .counters import bookkeeping_columns
from .grid import DATE, GAP, LETTER, NUMBER, TEXT, Grid
from .long_form import name_columns, point_out_misspellings, spread, value_column
from .names import series_names
from .options import Options
from .tables import Table
from .timeline import TIME_NAME, Timeline
from .vectors import is_whole
from .zones import one_row_a_day

# Unreadable cells are slips or marks for gaps while they are this few, plus this share, or have
# this few spellings. Beyond that, the file is being read with the wrong marks.
_FEW_ODD, _ODD_SHARE = 5, 0.02


def to_frame(table: Table, timeline: Timeline | None, options: Options, log: Log) -> pd.DataFrame:
    used = list(timeline.columns) if timeline else []
    _note_time(table, timeline, log)
    times = timeline.times if timeline else None
    keys = name_columns(table, timeline, options)
    log.settle(form="long" if keys else "wide")
    bookkeeping = bookkeeping_columns(table, timeline)
    if timeline and keys:
        used += bookkeeping
        column = value_column(table, used + keys, options.field if len(keys) == 1 else None, log)
        _note_gap_words(table.body, np.array([column]), log)
        header, times, values = spread(table, timeline.times, keys, column, log)
        names = series_names(header, values.shape[1], options.field if keys[1:] else "all", log)
        values = values[:, list(names)]
    else:
        columns = _series_columns(table, used, bookkeeping, options, log)
        header = [[row[k] for k in columns] for row in _names_first(table, used)]
        names = series_names(header, len(columns), options.field, log)
        columns = columns[list(names)]
        _note_gap_words(table.body, columns, log)
        values = table.body.numbers[:, columns]
    frame = _in_time_order(values, list(names.values()), times, options.order, log)
    frame = one_row_a_day(frame, log)
    if keys:
        point_out_misspellings(frame, log)
    return frame


def _note_time(table: Table, timeline: Timeline | None, log: Log) -> None:
    if timeline is None:
        log.note("No column holds dates, so the steps are numbered from 1.", time_column="none")
        return
    if not timeline.columns:
        return  # Each series had its own.
    names = listed(map(table.name, timeline.columns))
    (first, *more), example = timeline.columns, ""
    if timeline.is_calendar and table.body.numeric[first] and not more:
        example = f" ({table.body.text(0, first)} is {time_text(timeline.times[0])})"
    kind = "dates" if timeline.is_calendar else "time steps"
    log.note(f"Took the {kind} from {names}{example}.", time_column=names)


def _names_first(table: Table, time_columns: list[int]) -> list[list[str]]:
    """Header rows from the one that heads the dates: titles with commas can stand above it."""
    heads = [any(TIME_NAME.fullmatch(row[k]) for k in time_columns) for row in table.header]
    first = heads.index(True) if any(heads) else 0
    rows = table.header
    if first and len(set(rows[first])) == len(rows[first]):
        return rows[first:] + rows[:first]
    return rows


def _series_columns(
    table: Table, used: list[int], bookkeeping: set[int], options: Options, log: Log
) -> Array:
    body = table.body
    is_text = ~body.numeric & (body.count(TEXT, DATE) > 0)
    columns, words, counters = [], [], []
    for k in range(body.width):
        if k in used:
            continue
        if table.name(k) in (options.series or ()):
            columns.append(k)
        elif is_text[k]:
            words.append(table.name(k))
        elif k in bookkeeping:
            counters.append(table.name(k))
        else:
            columns.append(k)
    if words:
        dropped = f"Dropped, as text and not numbers: {listed(words)}."
        if log.settings["time_column"] == "none":
            log.warn(
                f'{dropped} If these name the series, set orientation to "time-in-columns".',
                orientation="time-in-columns",
            )
        else:
            (log.warn if len(words) > len(columns) else log.note)(dropped)
    if counters:
        log.note(f"Dropped, as ids, counters or parts of the date: {listed(counters)}.")
    return np.array(columns, dtype=int)


def _note_gap_words(body: Grid, columns: Array, log: Log) -> None:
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
        many = len(odd) > _FEW_ODD + _ODD_SHARE * len(body) * len(columns)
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
    frame = pd.DataFrame(values, columns=pd.Index(names, dtype=object), copy=False)
    if times is None:
        frame = frame.iloc[::-1] if order == "newest-first" else frame
        frame.index = pd.RangeIndex(1, len(frame) + 1, name="step")
    else:
        calendar = times.dtype.kind == "M"
        whole = not calendar and is_whole(times) and np.abs(times).max() < 2**53
        labels = times.astype(int) if whole else times
        frame.index = pd.Index(labels, name="date" if calendar else "step")
        frame = _without_repeats(frame, log)
        if order is None and not frame.index.is_monotonic_increasing:
            if not frame.index.is_monotonic_decreasing:
                log.note("The rows were out of order and were sorted by time.")
                return frame.sort_index()
            order = "newest-first"
        frame = frame.iloc[::-1] if order == "newest-first" else frame
    if order == "newest-first":
        log.note("The newest row came first, so the order was reversed.")
    log.settle(order=order or "oldest-first")
    return frame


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
