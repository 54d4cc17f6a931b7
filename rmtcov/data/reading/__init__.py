"""Read a file of time series as people really have it.

bytes → grid of cells → table → frame with gaps → panel. Each stage writes its guesses in a log.
"""

import io
from itertools import islice
from typing import Any

import pandas as pd

from . import limits
from .binary import NPY, array_grid, workbook_grid
from .checks import check_size, point_out_oddities, without_constants
from .gaps import without_codes, without_gaps
from .options import Options, checked
from .orientation import oriented
from .panel import Log, Panel, ReadError
from .rows import timed_rows, untimed_rows, without_ragged_rows
from .selection import selected
from .shaping import to_frame
from .tables import Table, find_table
from .text import text_grid
from .timeline import find_timeline
from .unpack import ZIP, Source, unpack
from .values import kind_of_values, log_returns, only_positive, standardised, without_market

__all__ = ["Panel", "ReadError", "read"]

_HEAD_LINES = 15


def read(path: Source, values: str = "auto", missing: str = "auto", **options: Any) -> Panel:
    """Read CSV, TSV, a text matrix, xlsx or npy, alone or inside a zip or gzip.

    `path` may also be the file's bytes, or a binary file. `values` is "prices" (turned into log
    returns) or "as-is"; `missing` is "drop-series" or "drop-rows".

    To choose the data: start, end, series, standardise, remove_market.
    To override a guess: orientation, member, sheet, table, header, encoding, separator, decimal,
    time_column, date_order, order, form, name_column, field, missing_values.

    Raises a ValueError that names the cause where a file is ambiguous, broken or too large.
    """
    chosen, log = checked({"values": values, "missing": missing, **options}), Log()
    try:
        return _panel(path, chosen, log)
    except ReadError as error:
        error.log = log
        raise


def _panel(source: Source, chosen: Options, log: Log) -> Panel:
    frame, titles = _frame(_table(source, chosen, log), chosen, log)
    check_size(frame, log)
    frame = without_codes(frame, chosen.missing_values, titles, log)
    frame = selected(frame, chosen, log)
    are_prices = kind_of_values(frame, titles, chosen.values, log) == "prices"
    frame = without_gaps(only_positive(frame, log) if are_prices else frame, chosen.missing, log)
    frame = log_returns(frame) if are_prices else frame
    check_size(frame, log)
    frame = without_constants(frame, log)
    point_out_oddities(frame, are_prices, log)
    if chosen.remove_market:
        frame = without_constants(without_market(frame, log), log)
    return log.panel(standardised(frame, log) if chosen.standardise else frame)


def _table(source: Source, options: Options, log: Log) -> Table:
    data = unpack(source, options.member, log)
    if data.startswith(NPY):
        return Table([], array_grid(data, log), [])
    if data.startswith(ZIP):
        return find_table(workbook_grid(data, options, log), options, log)
    _refuse_early_if_too_wide(data, options)
    return _text_table(data, options, log)


def _text_table(data: bytes, options: Options, log: Log) -> Table:
    return without_ragged_rows(find_table(text_grid(data, options, log), options, log), log)


def _refuse_early_if_too_wide(data: bytes, options: Options) -> None:
    """A large file with very long lines has its series counted on its first lines alone."""
    head = b"".join(islice(io.BytesIO(data), _HEAD_LINES))
    if options.series or not _HEAD_LINES * limits.MAX_SERIES < len(head) < len(data) / 4:
        return
    try:
        frame, _ = _frame(_text_table(head, options, Log()), options, Log())
    except ReadError:
        return  # The whole file will tell.
    limits.check_series(frame.shape[1])


def _frame(table: Table, options: Options, log: Log) -> tuple[pd.DataFrame, list[str]]:
    table = oriented(table, options, log)
    limits.check_columns(table.body.width)
    timeline = find_timeline(table, options, log)
    if timeline is None:
        table = untimed_rows(table, options, log)
    else:
        table, timeline = timed_rows(table, timeline, options, log)
    return to_frame(table, timeline, options, log), table.titles
