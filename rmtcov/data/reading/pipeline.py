"""The stages of reading: formats → cells → layout and columns → values → screening.

Each stage writes its guesses in the log, which no stage reads. The thresholds are judgements, and
tests/data/reading shows what they must tell apart.
"""

import os
from contextvars import copy_context
from typing import Any

from ..panel import Log, Panel, ReadError
from ..screening.outcome import Provenance
from ..screening.screen import screen
from . import limits
from .formats.archives import unpack
from .formats.binary import binary_format, binary_table
from .formats.frames import as_pandas, frame_table
from .formats.json_tables import is_json, json_grid
from .formats.npy import NPY, npy_table
from .formats.text import as_utf8, text_grid
from .layout.rows import without_ragged_rows
from .layout.shaping import Shaped, shaped
from .layout.tables import Table, find_table
from .options import Options, checked
from .values.codes import without_codes
from .values.gaps import modelled_series, without_empty, without_gaps
from .values.one_asset import holds_one_asset
from .values.prices import only_positive, price_series
from .values.selection import selected
from .values.step import panel_step
from .values.transforms import changes, standardised, varying, without_market


def read(path: Any, values: str = "auto", missing: str = "auto", **options: Any) -> Panel:
    """Read time series, and say what was guessed and what was dropped.

    Parameters
    ----------
    path : path, bytes, binary file, table or array
        A text table, JSON, a workbook, a recording or an array, alone or inside a zip or gzip. The
        content decides the format, not the name. A DataFrame or an array is read as a file is.
    values : {"auto", "prices", "as-is", "changes"}
        Prices become log returns. "changes" takes log returns of prices and differences of the
        other series.
    missing : {"auto", "drop-series", "drop-rows", "model"}
        What gaps cost. "model" drops as "auto" does, and notes that `clean` is to model them.
    **options
        To choose the data: start, end, series, exclude, standardise, remove_market.
        To override a guess: step, orientation, member, sheet, table, header, encoding, separator,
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
    try:
        return _panel(shaped(_table(path, chosen, log), chosen, log), chosen, log)
    except ReadError as error:
        error.log = log
        raise


def read_on_a_server(content: bytes, **options: Any) -> Panel:
    """`read` within the lower limits of a machine that others share."""
    context = copy_context()
    context.run(limits.in_force.set, limits.SERVER)
    return context.run(read, content, **options)


def _table(source: Any, options: Options, log: Log) -> Table:
    if not isinstance(source, str | bytes | os.PathLike) and not hasattr(type(source), "read"):
        return frame_table(as_pandas(source), log)
    data = unpack(source, options.member, log)
    if data.startswith(NPY):
        return npy_table(data, log)
    if kind := binary_format(data):
        return binary_table(data, kind, options, log)
    data = as_utf8(data, options.encoding, log)
    grid = json_grid(data, options, log) if is_json(data) else text_grid(data, options, log)
    del data  # which takes more memory than the grid
    return without_ragged_rows(find_table(grid, options, log), log)


def _panel(found: Shaped, options: Options, log: Log) -> Panel:
    frame = selected(found, options, log)
    frame = without_empty(without_codes(frame, found, options, log), log)
    one_asset = holds_one_asset(frame, found.field, options)
    frame = varying(frame, log)
    kind, prices = price_series(frame, found, options.values, log)
    gappy = only_positive(frame, prices, log)
    frame = without_gaps(gappy, options, log)
    is_whole = frame.shape == gappy.shape
    if kind != "as-is":
        frame = changes(frame, prices)
        gappy = frame if is_whole else changes(gappy, prices)
    frame = varying(frame, log)
    is_modelled = options.missing == "model" and not is_whole
    with_gaps = None
    if not (is_whole or options.remove_market):
        with_gaps = modelled_series(gappy, log if is_modelled else Log())
    screened = with_gaps if is_modelled and with_gaps is not None else frame
    step = panel_step(screened.index, found, options.step, log)
    source = Provenance(
        kind,
        frozenset(options.model_fields_set),
        frozenset(prices),
        found.time_is_labelled,
        found.transposed,
        one_asset,
    )
    screening = screen(screened, source)
    for concern in screening.concerns:
        log.warn(concern.text, **concern.remedy)
    if options.remove_market:
        frame = varying(without_market(frame, log), log)
    if options.standardise:
        log.note("Standardised each series to mean 0 and variance 1.", standardise=True)
        frame = standardised(frame)
        with_gaps = None if with_gaps is None else standardised(with_gaps)
    return Panel(
        frame, **vars(log), screening=screening, step=step, one_asset=one_asset, with_gaps=with_gaps
    )
