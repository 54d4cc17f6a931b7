"""Series that each stand beside their own column of dates, as terminals export them."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from ...arrays import Array
from . import limits
from .grid import DATE, NUMBER, TEXT
from .options import Options
from .panel import Log, ReadError, counted, listed, time_text
from .tables import Table
from .timeline import TIME_NAME, Timeline, calendar, written_times


def joined_on_dates(table: Table, options: Options, log: Log) -> tuple[Table, Timeline] | None:
    """The table with one row for each date of any series; None if it has one calendar."""
    starts = _date_columns(table) if options.time_column is None else []
    ends = [*starts[1:], table.body.width]
    blocks = [range(start + 1, end) for start, end in zip(starts, ends, strict=False)]
    widths = [int(table.body.numeric[block].sum()) for block in blocks]
    if len(starts) < 2 or not all(widths):
        return None
    dates = _dates(table, starts, options, trial := Log())
    if any(len(pd.unique(each[~pd.isna(each)])) < 0.9 * (~pd.isna(each)).sum() for each in dates):
        return None  # long form, or dates that describe the rows
    _check_alike(table, starts, widths, dates)
    log.absorb(trial)
    every = np.concatenate(dates)
    times = np.unique(every[~pd.isna(every)])
    log.note(
        f"The series have their own dates, in {counted(len(starts), 'column')}, and were joined "
        "on them.",
        time_column="one for each series",
    )
    return _joined(table, blocks, dates, times, log), Timeline(times, ())


def _date_columns(table: Table) -> list[int]:
    body = table.body
    written = (body.count(DATE) >= 3) & (body.count(DATE) > body.count(NUMBER, TEXT))
    if not written[0] and _numbered(table, 0) is None:
        return []
    first = body.numbers[:, 0]
    with np.errstate(invalid="ignore"):  # Dates as numbers lie near those of the first column.
        near = np.abs(np.fmax.reduce(body.numbers) / np.fmax.reduce(first) - 1) < 0.2
    named = [any(map(TIME_NAME.fullmatch, table.headings(k))) for k in range(body.width)]
    numbered = np.flatnonzero((near | named) & body.numeric).tolist()
    return sorted(
        np.flatnonzero(written).tolist() + [k for k in numbered if _numbered(table, k) is not None]
    )


def _numbered(table: Table, column: int) -> Array | None:
    name = next((name for name in table.headings(column) if TIME_NAME.fullmatch(name)), "")
    return calendar(table.body.numbers[:, column], name)


def _dates(table: Table, columns: list[int], options: Options, log: Log) -> list[Array]:
    """Written dates are read together, so that all share one order of day and month."""
    written = [k for k in columns if not table.body.numeric[k]]
    parsed = written_times(table.body, written, options.date_order, log).T if written else []
    dates = dict(zip(written, parsed, strict=True))
    found = [dates[k] if k in dates else _numbered(table, k) for k in columns]
    return [each for each in found if each is not None]


def _check_alike(table: Table, starts: list[int], widths: list[int], dates: list[Array]) -> None:
    """A further column of dates may as well describe the row, as a date of settlement does."""
    names = {re.sub(r"[\W\d_]+$", "", table.name(k)).lower() for k in starts}
    for column, other in zip(starts[1:], dates[1:], strict=True):
        if other.dtype == dates[0].dtype:
            differs = (other != dates[0]) & ~pd.isna(other) & ~pd.isna(dates[0])
            if len(set(widths)) == 1 or len(names) == 1 or not differs.any():
                continue
        raise ReadError(
            f"Columns {starts[0] + 1} and {column + 1} both hold times, and they differ. Give each "
            "series its own column of dates, or set time_column if one holds for the whole row.",
            "time_column",
            {"time_column": table.name(starts[0])},
        )


def _joined(table: Table, blocks: list[range], dates: list[Array], times: Array, log: Log) -> Table:
    body, columns = table.body, [column for block in blocks for column in block]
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
                f"The date {time_text(own[dated][clash][0])} stands twice in column {block.start}, "
                "with different values. Remove one of them."
            )
        undated |= ~dated & (body.kinds[:, block] == NUMBER).any(1)
    if undated.any():
        log.warn(f"Left out values with no date, on line {listed(body.lines[undated], 10)}.")
    header = [[name for block in blocks for name in _names(row, block)] for row in table.header]
    lengths = np.full(len(times), len(columns))
    joined = replace(body, numbers=numbers, codes=codes, lines=lines, lengths=lengths)
    return replace(table, header=header, body=joined)


def _names(row: list[str], block: range) -> list[str]:
    """A name above the dates belongs to the values beside them."""
    above = row[block.start - 1]
    return [row[column] or ("" if TIME_NAME.fullmatch(above) else above) for column in block]
