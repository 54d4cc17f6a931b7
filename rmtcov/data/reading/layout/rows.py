"""Rows of numbers that are not time steps: codes, numeric names, totals and broken lines."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ....text import counted, listed, quoted
from ...panel import Log, ReadError
from ..cells.grid import DATE, EMPTY, LETTER, TEXT, Grid
from ..cells.sequences import FEW, is_whole
from ..columns.timeline import Timeline
from ..options import Options
from .tables import MOST_EDGE_ROWS, Table, note_skipped

_SAMPLE_ROWS = 200  # enough to see what the data usually look like
# Whole numbers on top are codes if this share of the data has fractions. Below a row of names
# they are likelier to be data, so it takes more.
_FRACTIONS, _FRACTIONS_IF_NAMED = 0.8, 0.97
_APART_STEPS = 10  # A top row this many usual steps from the next is not of the same series.


def without_ragged_rows(table: Table, log: Log) -> Table:
    """A line with too many or too few cells may have its values under the wrong names."""
    body = table.body
    if body.lengths.min() == body.lengths.max():
        return table
    usual = int(np.median(body.lengths))
    full = np.flatnonzero(2 * body.lengths > usual)
    inner = slice(full[0], full[-1] + 1)
    is_data = full[-1] == len(body) - 1 or body.kinds[-1, 0] == body.kinds[-2, 0] != TEXT
    follows = body.lines[-1] == body.lines[-2] + 1
    if is_data and follows and body.lengths[-1] < usual == body.lengths[-2]:
        log.warn(f"Left out line {body.lines[-1]}, which ends early: the file may be cut short.")
        inner = slice(full[0], -1)
    else:
        note_skipped(body, np.arange(full[-1] + 1, len(body)), "below the data", log)
    note_skipped(body, np.arange(full[0]), "above the data", log)
    table = replace(table, body=body.rows(inner))
    _check_lengths(table, usual, log)
    return table


def _check_lengths(table: Table, usual: int, log: Log) -> None:
    body = table.body
    named = max((k + 1 for row in table.header for k, name in enumerate(row) if name), default=0)
    beyond = body.numbers[:, max(usual, named) :]
    wrong = (body.lengths > usual) & ~np.isnan(beyond).all(1)
    worded = np.isin(body.kinds[:, 0], (TEXT, LETTER))
    short = (body.lengths < usual) & ~(worded & (worded.mean() < 0.5))  # Footers are short too.
    if body.spaced:
        wrong |= short
    if wrong.any():
        row = int(np.argmax(wrong))
        raise ReadError(
            f"Line {body.lines[row]} has {body.lengths[row]} cells where most lines have {usual}, "
            f"so its values cannot be matched to their series: {quoted(body.line_text(row))}."
        )
    if short.any():
        log.warn(
            f"Fewer than the usual {usual} cells stand on line {listed(body.lines[short], 5)}. "
            "The last cells were taken to be the missing ones."
        )


def timed_rows(
    table: Table, timeline: Timeline, options: Options, log: Log
) -> tuple[Table, Timeline]:
    """Only the rows with a time. Those above the first are header rows, such as codes."""
    body, timed = table.body, ~pd.isna(timeline.times)
    if timed.all():
        return table, timeline
    column = timeline.columns[0]
    untimed = np.flatnonzero(~timed)
    first, last = np.flatnonzero(timed)[[0, -1]] if timed.any() else (-1, len(body))
    for row in untimed.tolist():
        among_dates = first < row < last and body.text(row, column)[:1].isdigit()
        if among_dates or body.kinds[row, column] == DATE:
            found = f"Line {body.lines[row]} has the date {quoted(body.text(row, column))}"
            advice = 'Correct it, or set time_column to "none".'
            raise ReadError(f"{found}, which cannot be read. {advice}", "time_column")
    table = _with_top_rows(table, first, options, log)
    inside = untimed[(untimed > first) & (untimed < last)]
    if len(inside):
        lines = listed(body.lines[inside], 10)
        log.warn(f"Left out {counted(len(inside), 'row')} with no date: line {lines}.")
    note_skipped(body, untimed[untimed > last], "below the data", log)
    return replace(table, body=body.rows(timed)), replace(timeline, times=timeline.times[timed])


def untimed_rows(table: Table, options: Options, log: Log) -> Table:
    """With no dates to go by, names and totals give themselves away by their contents."""
    if table.is_bare:
        return table
    body = table.body
    first, last = 0, len(body)
    while first < min(MOST_EDGE_ROWS, last - 1) and _is_labelled(body, first):
        first += 1
    while last > max(first + 1, len(body) - MOST_EDGE_ROWS) and _is_labelled(body, last - 1):
        last -= 1
    if not (first or options.header == "none") and _starts_with_codes(body, bool(table.header)):
        first = 1
    sums = body.numbers[first:last, np.flatnonzero(body.numeric)[:FEW]]
    if len(sums) > FEW and sums[-1].any() and np.allclose(sums[:-1].sum(0), sums[-1], 1e-4, 0):
        last -= 1  # a total, which is often taken before its terms are rounded
    note_skipped(body, np.arange(last, len(body)), "below the data", log)
    return replace(_with_top_rows(table, first, options, log), body=body.rows(slice(first, last)))


def _with_top_rows(table: Table, count: int, options: Options, log: Log) -> Table:
    """Takes the first rows of the body as the header if there is none, else as codes."""
    body, rows = table.body, np.arange(count)
    titles = (*table.titles, *map(body.line_text, rows[:MOST_EDGE_ROWS].tolist()))
    header = table.header
    if count and not header and options.header is None:
        names = int(np.argmax((body.kinds[rows] == EMPTY).mean(1) <= 0.5))
        line = body.lines[names]
        log.note(f"Took the numbers on line {line} as names.", header=line)
        header, rows = [body.texts(names)], rows[rows != names]
    note_skipped(body, rows, "of codes or units above the data", log)
    return replace(table, header=header, titles=titles)


def _is_labelled(body: Grid, row: int) -> bool:
    """A word where the other rows have their first number, or nothing at all."""
    if body.numeric[0] or np.mean(body.kinds[:_SAMPLE_ROWS, 0] == EMPTY) > 0.5:
        return bool(body.kinds[row, 0] == TEXT)
    return body.text(row, 0).lower().rstrip(":") in ("total", "sum", "mean", "average", "transform")


def _starts_with_codes(body: Grid, has_header: bool) -> bool:
    """Whether the top row holds column numbers, or whole numbers above data that never are."""
    top, rest = body.numbers[0, body.numeric], body.numbers[1:_SAMPLE_ROWS, body.numeric]
    if (body.kinds[0, body.numeric] == TEXT).any():
        return not has_header
    if len(top) < 2 or len(rest) < 2 or np.isnan(top).any() or not is_whole(top):
        return False
    fractions = np.mean(rest != np.round(rest))
    if not has_header and top[0] in (0, 1) and (np.diff(top) == 1).all():
        return bool(fractions > _FRACTIONS or len(top) > 4)
    step = np.median(np.abs(np.diff(rest, axis=0)))
    apart = np.median(np.abs(top - rest[0])) > _APART_STEPS * step
    if has_header:  # Prices may well start at 100, and returns at 0.
        above_returns = len(top) > 2 and top.all() and rest.min() < 0
        return bool(fractions > _FRACTIONS_IF_NAMED and (apart or above_returns))
    return bool(fractions > _FRACTIONS and apart and len(set(top)) == len(top))
