"""Read a file of time series as people really have it.

bytes → grid of cells → table → frame with gaps → panel. Each stage writes its guesses in a log.
The thresholds at the top of each module are judgements, not derived values. The files in
tests/data/reading show what they must tell apart.
"""

import io
from itertools import islice
from typing import Any

import pandas as pd

from ..panel import Log, Panel, ReadError
from ..screening.outcome import Provenance
from ..screening.screen import screen
from . import limits
from .binary import binary_format, binary_table
from .checks import check_size, varying, without_constants
from .codes import without_codes
from .folded import unfolded, with_years_split_off
from .gaps import without_empty, without_gaps
from .npy import NPY, array_grid
from .one_asset import holds_one_asset
from .options import Options, checked
from .orientation import oriented
from .own_dates import joined_on_dates
from .rows import timed_rows, untimed_rows, without_ragged_rows
from .selection import selected
from .shaping import to_frame
from .step import given_step, step_of
from .tables import Table, find_table
from .text import text_grid
from .timeline import Timeline, find_timeline
from .unpack import Source, unpack
from .values import changes, only_positive, price_series, standardised, without_market

__all__ = ["Panel", "ReadError", "read"]

_HEAD_LINES = 15


def read(path: Source, values: str = "auto", missing: str = "auto", **options: Any) -> Panel:
    """Read a file of time series, and say what was guessed and what was dropped.

    Parameters
    ----------
    path : path, bytes or binary file
        A text table, a workbook or an array, alone or inside a zip or gzip. The content decides
        the format, not the name.
    values : {"auto", "prices", "as-is", "changes"}
        Prices become log returns. "changes" takes log returns of prices and differences of the
        other series.
    missing : {"auto", "drop-series", "drop-rows", "model"}
        What gaps cost. "model" drops as "auto" does, and notes that `clean` is to model them.
    **options
        To choose the data: start, end, series, exclude, standardise, remove_market.
        To override a guess: orientation, member, sheet, table, header, encoding, separator,
        decimal, time_column, date_order, order, form, name_column, field, missing_values.

    Returns
    -------
    Panel
        Its `frame` has a row for each time step and no gaps; see also `notes` and `warnings`.

    Raises
    ------
    ValueError
        With the cause, where a file is ambiguous, broken or too large.

    Examples
    --------
    >>> import rmtcov
    >>> text = b"Date;A;B\\n30.01.2024;1,5;-2\\n31.01.2024;-0,5;3\\n01.02.2024;-1;-4"
    >>> rmtcov.read(text).frame["A"].tolist()
    [1.5, -0.5, -1.0]
    """
    chosen, log = checked({"values": values, "missing": missing, **options}), Log()
    if chosen.missing == "model" and chosen.remove_market:
        raise ReadError(
            'remove_market needs complete series, so missing cannot be "model" with it.', "missing"
        )
    try:
        return _panel(path, chosen, log)
    except ReadError as error:
        error.log = log
        raise


def _panel(source: Source, chosen: Options, log: Log) -> Panel:
    frame, titles = _frame(_table(source, chosen, log), chosen, log)
    one_asset = holds_one_asset(frame, chosen, log)
    check_size(frame, log)
    frame = without_codes(frame, chosen.missing_values, titles, log)
    frame = without_empty(selected(frame, chosen, log), log)
    check_size(frame, log)
    prices = pd.Series(price_series(frame, titles, chosen.values, log), frame.columns)
    gappy = only_positive(frame, prices.to_numpy(), log)
    frame = without_gaps(gappy, chosen.missing, log)
    is_whole = frame.shape == gappy.shape
    if log.settings["values"] != "as-is":
        frame = changes(frame, prices[frame.columns].to_numpy())
        gappy = frame if is_whole else changes(gappy, prices.to_numpy())
    check_size(frame, log)
    frame = without_constants(frame, log)
    with_gaps = None if is_whole or chosen.remove_market else varying(gappy, log)
    source = Provenance(
        log.settings["values"],  # type: ignore[arg-type]
        frozenset(chosen.model_fields_set),
        frozenset(prices.index[prices]),
        time_is_labelled="time_column" in log.settings,
        one_asset=one_asset,
    )
    modelled = with_gaps is not None and chosen.missing == "model"
    screening = screen(with_gaps if modelled else frame, source)
    for concern in screening.concerns:
        log.warn(concern.text, **concern.remedy)
    if chosen.remove_market:
        frame = without_constants(without_market(frame, log), log)
    if chosen.standardise:
        log.note("Standardised each series to mean 0 and variance 1.", standardise=True)
        frame = standardised(frame)
        with_gaps = None if with_gaps is None else standardised(with_gaps)
    step = (
        given_step(chosen.step)
        if chosen.step
        else step_of(frame.index, log.settings["time_column"])
    )
    return Panel(
        frame, **vars(log), screening=screening, step=step, one_asset=one_asset, with_gaps=with_gaps
    )


def _table(source: Source, options: Options, log: Log) -> Table:
    data = unpack(source, options.member, log)
    if data.startswith(NPY):
        return Table([], array_grid(data, log), [])
    if kind := binary_format(data):
        return binary_table(data, kind, options, log)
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
    limits.check_width(frame.shape[1], limits.MAX_SERIES)


def _frame(table: Table, options: Options, log: Log) -> tuple[pd.DataFrame, list[str]]:
    table = oriented(with_years_split_off(table, options, log), options, log)
    limits.check_width(table.body.width, limits.MAX_COLUMNS)
    timeline: Timeline | None
    if joined := joined_on_dates(table, options, log):
        table, timeline = joined
    elif timeline := find_timeline(table, options, log):
        table, timeline = timed_rows(table, timeline, options, log)
    else:
        table = untimed_rows(table, options, log)
    table, timeline = unfolded(table, timeline, options, log)
    return to_frame(table, timeline, options, log), table.titles
