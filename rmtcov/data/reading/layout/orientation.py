"""Decide from the labels, never from the shape, whether time runs down or across."""

import re
from dataclasses import replace
from string import digits

import numpy as np

from ...panel import Log
from ..cells.dates import looks_like_time
from ..cells.grid import EMPTY, LETTER, NUMBER, TEXT, Grid, build_grid, side_by_side
from ..cells.sequences import is_counter, is_sorted, seldom_repeat, without_nan
from ..columns.timeline import TIME_NAME, numeric_dates
from ..options import Options
from .tables import Table

_STEP_LABEL = re.compile(
    r"(t|time|obs\w*|day|week|month|step|row|sample|period|id)[ _=.-]?\d+", re.I
)
_SERIES_STEM = re.compile(r"(s|series|asset|stock|ch(an|annel)?|var|x|sensor|roi)[ _.-]?", re.I)
_NUMBERED_DATE = re.compile(r"(1[89]|20)\d\d(0[1-9]|1[0-2]| \[YR\d+\])?")
_LABELS = slice(1, 200)  # the rows to judge the first column by; the top one may be a heading
_MOST_LABELS = 0.8  # must be dates, or words; the others may be notes or totals


def oriented(table: Table, options: Options, log: Log) -> tuple[Table, bool]:
    """The table with a row for each time step, and whether it had to be transposed."""
    dates = row_of_dates(table)
    given = options.orientation
    orientation, reason = (given, "as asked") if given else _guess(table, bool(dates))
    across = orientation == "time-in-columns"
    note = f"Each {'column' if across else 'row'} is a time step{f' ({reason})' if reason else ''}."
    log.note(note, orientation=orientation)
    return _transposed(table, dates) if across else table, across


def _guess(table: Table, dated_header: bool) -> tuple[str, str]:
    body = table.body
    if (dated_header or _has_dates_on_top(body)) and not _has_dates_down(body):
        return "time-in-columns", "the dates run along the top"
    names_down = not body.numeric[0] and _has_names_down(body)
    if names_down and body.numeric[1:].all() and _steps_across(table):
        return "time-in-columns", "the rows have names and the columns do not"
    return "time-in-rows", ""


def row_of_dates(table: Table) -> list[str] | None:
    columns = np.flatnonzero(table.body.numeric)
    sample = columns[:: max(1, len(columns) // 50)]
    for row in table.header:
        dated = {
            row[k] for k in sample if looks_like_time(row[k]) or _NUMBERED_DATE.fullmatch(row[k])
        }
        if len(dated) >= max(3, _MOST_LABELS * len(sample)):
            return row
    return None


def _has_dates_on_top(body: Grid) -> bool:
    """Dates written as numbers make the top row look like data."""
    top = body.numbers[0, body.numeric]
    known = without_nan(top)
    return len(known) > 2 and is_sorted(known) and numeric_dates(top) is not None


def _has_dates_down(body: Grid) -> bool:
    labels = body.rows(_LABELS).labels(0)
    if not seldom_repeat(labels):
        return False
    if body.numeric[0]:
        return numeric_dates(body.numbers[1:, 0]) is not None
    return 2 * sum(map(looks_like_time, labels)) > len(labels)


def _has_names_down(body: Grid) -> bool:
    """Whether the first column names a series in each row."""
    labels = body.rows(_LABELS).labels(0)
    worded = np.isin(body.kinds[_LABELS, 0], (TEXT, LETTER)).sum() > _MOST_LABELS * len(labels)
    # Labels that differ only in a number, such as r1 and r2, may as well count the steps.
    stems = {label.rstrip(digits) for label in labels}
    named = len(stems) > 1 or any(map(_SERIES_STEM.fullmatch, stems))
    return bool(worded and seldom_repeat(labels) and named)


def _steps_across(table: Table) -> bool:
    if not table.header:
        return not TIME_NAME.fullmatch(table.body.text(0, 0)) or is_counter(table.body.numbers[0])
    return all(map(_STEP_LABEL.fullmatch, table.header[-1][1:]))


def _transposed(table: Table, dates: list[str] | None) -> Table:
    body = table.body
    is_step = body.numeric | (body.count(TEXT, LETTER, NUMBER) == 0)
    is_step &= body.count(EMPTY) < len(body)
    if table.header and not table.headings(0) and is_counter(body.numbers[:, 0]):
        is_step[0] = False  # the row numbers that pandas writes
    header = [list(body.labels(column)) for column in np.flatnonzero(~is_step)[:20]]
    turned = body.columns(is_step).transposed()
    if dates is None:
        return replace(table, header=header, body=turned)
    stamps = [re.sub(r" \[YR\d+\]", "", dates[k]) or "-" for k in np.flatnonzero(is_step)]
    first = build_grid(enumerate(([stamp] for stamp in stamps), 1), ".")
    header = [["date", *row] for row in header]
    return replace(table, header=header, body=side_by_side(first, turned))
