"""Series that each stand beside their own column of dates, as terminals export them."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from ....arrays import Array
from ....text import counted, listed, time_text
from ...panel import Log, ReadError
from .. import limits
from ..cells.grid import DATE, NUMBER, TEXT, Grid
from ..cells.sequences import is_counter, seldom_repeat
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
    body = table.body
    columns = _date_columns(table) if options.time_column is None else []
    if len(columns) < 2:
        return None
    is_value = body.numeric.copy()
    is_value[columns] = False
    is_value[0] &= not is_counter(body.numbers[:, 0])
    # The stretches before, between and after the dates. Values follow their dates, or precede them.
    cuts = [-1, *columns, body.width]
    stretches = [range(left + 1, right) for left, right in pairwise(cuts)]
    widths = [int(is_value[stretch].sum()) for stretch in stretches]
    if np.count_nonzero(widths) < 2:
        return None
    blocks, widths = (stretches[:-1], widths[:-1]) if widths[0] else (stretches[1:], widths[1:])
    names = {re.sub(r"[\W\d_]+$", "", table.name(column)).lower() for column in columns}
    # A further column of dates may as well describe the row, as a date of settlement does.
    alike = (len(set(widths)) == 1 or len(names) == 1) and sum(widths) == is_value.sum()
    dates = _dates(table, columns, options, trial := Log())
    known = [each[~pd.isna(each)] for each in dates]
    if not alike or not all(map(seldom_repeat, known)):
        _check_one_calendar(table, columns, dates, is_value)
        return None
    log.absorb(trial)
    times = np.unique(np.concatenate(known))
    log.note(
        f"The series have their own dates, in {counted(len(columns), 'column')}, and were joined "
        "on them.",
        time_column="one for each series",
    )
    header = [
        [name for k, block in zip(columns, blocks, strict=True) for name in _names(row, k, block)]
        for row in table.header
    ]
    joined = _joined(body, blocks, dates, times, log)
    return replace(table, header=header, body=joined), Timeline(times, ())


def _date_columns(table: Table) -> list[int]:
    body = table.body
    written = (body.count(DATE) >= 3) & (body.count(DATE) > body.count(NUMBER, TEXT))
    dated = [k for k in np.flatnonzero(written).tolist() if not holds_times_of_day(body, k)]
    # Dates as numbers stand under a heading, or else begin in one of the first two columns.
    numeric = np.flatnonzero(body.numeric).tolist()
    is_led = any(_numbered(table, k) is not None for k in numeric if k < 2)
    numbered = [k for k in numeric if time_heading(table, k)] or (numeric if is_led else [])
    return sorted(dated + [k for k in numbered if _numbered(table, k) is not None])


def _numbered(table: Table, column: int) -> Array | None:
    return numeric_dates(table.body.numbers[:, column], time_heading(table, column))


def _dates(table: Table, columns: list[int], options: Options, log: Log) -> list[Array]:
    """Written dates are read together, so that all share one order of day and month."""
    written = [k for k in columns if not table.body.numeric[k]]
    dates = {}
    if written:
        parsed = written_times(table.body, written, options.date_order, log)
        dates = dict(zip(written, parsed.T, strict=True))
    found = [dates[k] if k in dates else _numbered(table, k) for k in columns]
    return [each for each in found if each is not None]


def _check_one_calendar(
    table: Table, columns: list[int], dates: list[Array], is_value: Array
) -> None:
    """Dates that cannot be matched to their series must agree, or a row would mix several days."""
    for column, other in zip(columns[1:], dates[1:], strict=True):
        differs = (other != dates[0]) & ~pd.isna(other) & ~pd.isna(dates[0])
        paired = is_value[columns[0] : column].any() and is_value[column:].any()
        if paired and differs.any() and 2 * len(pd.unique(other)) > len(other):
            raise ReadError(
                f"Columns {columns[0] + 1} and {column + 1} both hold dates, and they differ on "
                f"line {table.body.lines[np.argmax(differs)]}. Give each series its own column of "
                "dates, or set time_column if one of them holds for the whole row.",
                "time_column",
                {"time_column": table.name(columns[0])},
            )


def _joined(body: Grid, blocks: list[range], dates: list[Array], times: Array, log: Log) -> Grid:
    columns = [column for block in blocks for column in block]
    limits.check_cells(len(times) * len(columns))
    numbers = np.full((len(times), len(columns)), np.nan)
    codes, lines = np.zeros(numbers.shape, np.int32), np.zeros(len(times), int)
    undated, first = np.zeros(len(body), bool), 0
    for block, own in zip(blocks, dates, strict=True):
        dated = ~pd.isna(own)
        place = np.searchsorted(times, own[dated]), slice(first, first := first + len(block))
        values = body.numbers[dated, block.start : block.stop]
        numbers[place], codes[place] = values, body.codes[dated, block.start : block.stop]
        lines[place[0]] = body.lines[dated]
        if (clash := ((numbers[place] != values) & ~np.isnan(values)).any(1)).any():
            raise ReadError(
                f"The date {time_text(own[dated][clash][0])} stands twice beside column "
                f"{block.start + 1}, with different values. Remove one of them."
            )
        undated |= ~dated & (body.kinds[:, block] == NUMBER).any(1)
    if undated.any():
        log.warn(f"Left out values with no date, on line {listed(body.lines[undated], 10)}.")
    lengths = np.full(len(times), len(columns))
    return replace(body, numbers=numbers, codes=codes, lines=lines, lengths=lengths)


def _names(row: list[str], dates: int, block: range) -> list[str]:
    """A name above the dates belongs to the values beside them."""
    return [row[k] or ("" if TIME_NAME.fullmatch(row[dates]) else row[dates]) for k in block]
