"""Series that each stand beside their own column of dates, as terminals export them."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from ....arrays import Array
from ....text import listed
from ...panel import Log, ReadError
from .. import limits
from ..cells.grid import DATE, NUMBER, TEXT, Grid
from ..cells.sequences import is_counter, seldom_repeat, without_nan
from ..columns.timeline import (
    TIME_NAME,
    Timeline,
    holds_times_of_day,
    numeric_dates,
    time_heading,
    written_times,
)
from ..options import Options
from .tables import Table


def joined_on_dates(table: Table, options: Options, log: Log) -> tuple[Table, Timeline] | None:
    """The table with one row for each date of any series; None if it has one calendar."""
    body, trial = table.body, Log()
    dates = _dates(table, options, trial) if options.time_column is None else {}
    columns, is_value = sorted(dates), body.numeric.copy()
    is_value[columns] = False
    is_value[0] &= not is_counter(body.numbers[:, 0])
    # The stretches before, between and after the dates. Values follow their dates, or precede them.
    stretches = [range(left + 1, right) for left, right in pairwise([-1, *columns, body.width])]
    widths = [int(is_value[stretch].sum()) for stretch in stretches]
    if len(columns) < 2 or np.count_nonzero(widths) < 2:
        return None
    blocks, widths = (stretches[:-1], widths[:-1]) if widths[0] else (stretches[1:], widths[1:])
    names = {re.sub(r"[\W\d_]+$", "", table.name(column)).lower() for column in columns}
    # A further column of dates may as well describe the row, as a date of settlement does.
    alike = (len(set(widths)) == 1 or len(names) == 1) and sum(widths) == is_value.sum()
    own = [dates[k] for k in columns]
    if not (alike and all(seldom_repeat(without_nan(each)) for each in own)):
        for column, other in zip(columns[1:], own[1:], strict=True):
            differs = (other < own[0]) | (other > own[0])
            if differs.any() and is_value[column:].any() and seldom_repeat(other):
                raise ReadError(
                    f"Columns {columns[0] + 1} and {column + 1} both hold dates, and they differ "
                    f"on line {body.lines[np.argmax(differs)]}. Give each series its own column of "
                    "dates, or set time_column if one of them holds for the whole row.",
                    "time_column",
                    {"time_column": table.name(columns[0])},
                )
        return None
    log.absorb(trial)
    log.note("The series were joined on their own dates.", time_column="one for each series")
    # A name above the dates belongs to the values beside them.
    places = [(k, date) for date, block in zip(columns, blocks, strict=True) for k in block]
    header = [[row[k] or _unless_time(row[date]) for k, date in places] for row in table.header]
    times = without_nan(np.unique(own))
    joined = _joined(body, places, dates, times, log)
    return replace(table, header=header, body=joined), Timeline(times, ())


def _unless_time(name: str) -> str:
    return "" if TIME_NAME.fullmatch(name) else name


def _dates(table: Table, options: Options, log: Log) -> dict[int, Array]:
    """By column. Written dates are read together, so that all share one order of day and month."""
    body, numeric = table.body, np.flatnonzero(table.body.numeric).tolist()

    def numbered(columns: list[int]) -> dict[int, Array]:
        found = {k: numeric_dates(body.numbers[:, k], time_heading(table, k)) for k in columns}
        return {k: dates for k, dates in found.items() if dates is not None}

    # Dates as numbers stand under a heading, or else begin in one of the first two columns.
    headed = [k for k in numeric if time_heading(table, k)]
    dates = numbered(headed or (numeric if numbered([k for k in numeric if k < 2]) else []))
    written = np.flatnonzero(body.count(DATE) > np.maximum(2, body.count(NUMBER, TEXT))).tolist()
    written = [k for k in written if not holds_times_of_day(body, k)]
    if written and len(written) + len(dates) > 1:
        dates |= zip(written, written_times(body, written, options.date_order, log).T, strict=True)
    return dates


def _joined(
    body: Grid, places: list[tuple[int, int]], dates: dict[int, Array], times: Array, log: Log
) -> Grid:
    """`places` pairs each column of values with its column of dates."""
    limits.check_cells(len(times) * len(places))
    numbers = np.full((len(times), len(places)), np.nan)
    codes, lines = np.zeros(numbers.shape, np.int32), np.zeros(len(times), int)
    lost = np.zeros(len(body), bool)
    for place, (k, date) in enumerate(places):
        dated, values = ~pd.isna(dates[date]), body.numbers[:, k]
        rows = np.searchsorted(times, dates[date]).clip(max=len(times) - 1)
        numbers[rows[dated], place], codes[rows[dated], place] = values[dated], body.codes[dated, k]
        lines[rows[dated]] = body.lines[dated]
        lost |= ~np.isnan(values) & (~dated | (numbers[rows, place] != values))
    if lost.any():
        where = listed(body.lines[lost], 10)
        log.warn(f"Left out values whose date is missing or comes again, on line {where}.")
    lengths = np.full(len(times), len(places))
    return replace(body, numbers=numbers, codes=codes, lines=lines, lengths=lengths)
