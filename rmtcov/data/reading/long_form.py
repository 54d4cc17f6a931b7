"""Long form, a row for each date and name, spread into a column for each series."""

from difflib import SequenceMatcher
from itertools import combinations

import numpy as np
import pandas as pd

from ...arrays import Array, Floats
from ...text import counted, listed, quoted
from ..panel import Log, ReadError
from . import limits
from .grid import EMPTY, GAP
from .names import PRICE_FIELDS, choose_field, field_key
from .options import Options
from .tables import Table, no_values
from .timeline import Timeline
from .vectors import is_whole, seldom_repeat

_VALUE_FIELDS = (*PRICE_FIELDS, "value", "obsvalue", "ret", "return", "returns", "price", "prc")
_NAME_HEADINGS = ("ticker", "symbol", "name", "series", "variable", "asset", "permno", "id")
_MAX_CANDIDATES = 8
_MOST_MISSPELT = 300  # of the rarest names are compared with the others
_UNIQUE_SHARE = 0.95  # of the rows have a date and name of their own; the rest may be repeats
_MOST_SLIPS = 3  # rows; a name this rare that fills another's holes need not look like it
_ALIKE = 0.66  # of the letters in common, so that a ticker of three may have one wrong


def name_columns(table: Table, timeline: Timeline | None, options: Options) -> list[int]:
    """The columns that, with the time, tell the rows apart; none if the table is wide."""
    if options.form == "wide":
        return []
    asked = options.form == "long" or options.name_column is not None
    if timeline is None:
        if asked:
            raise ReadError("Long form needs a column of dates. Set time_column.", "time_column")
        return []
    if options.name_column is not None:
        return [table.column(options.name_column, "name_column")]
    steps, distinct = pd.factorize(timeline.times)
    candidates = _candidates(table, timeline)
    if not asked and seldom_repeat(timeline.times):
        # Each series may have its own time of day. Then a heading must say which column names it.
        candidates = [k for k in candidates if field_key(table.name(k)) in _NAME_HEADINGS]
        if not timeline.is_calendar or seldom_repeat(timeline.times.astype("datetime64[D]")):
            return []
    keys = {k: pd.factorize(table.body.labels(k))[0] for k in candidates}
    keys = {k: key for k, key in keys.items() if key.any()}
    for size in (1, 2, 3):
        for columns in combinations(keys, size):
            series = _combined([keys[k] for k in columns])
            unique = len(pd.unique(series * len(distinct) + steps))
            if unique >= _UNIQUE_SHARE * len(steps) and len(steps) >= 2 * (series.max() + 1):
                return list(columns)
    if asked:
        raise ReadError("No column tells the series apart. Set name_column.", "name_column")
    return []


def _candidates(table: Table, timeline: Timeline) -> list[int]:
    """Columns of words, then of whole numbers, with the likeliest headings first."""
    body = table.body
    columns = [
        k
        for k in range(min(body.width, 100))
        if k not in timeline.columns and (not body.numeric[k] or is_whole(body.numbers[:, k]))
    ]
    columns.sort(key=lambda k: (field_key(table.name(k)) not in _NAME_HEADINGS, body.numeric[k]))
    return columns[:_MAX_CANDIDATES]


def _combined(keys: list[Array]) -> Array:
    series = keys[0]
    for key in keys[1:]:
        series = pd.factorize(series * (key.max() + 1) + key)[0]
    return series


def value_column(table: Table, used: list[int], field: str | None, log: Log) -> int:
    body = table.body
    others = [k for k in range(body.width) if k not in used]
    fields = {table.name(k): k for k in others if body.numeric[k]}
    words = [table.name(k) for k in others if not body.numeric[k]]
    named = [k for k in others if field_key(table.name(k)) in _VALUE_FIELDS]
    # Volumes must not stand in for prices that are absent or unreadable.
    if named and not field and not body.numeric[named].any():
        k = named[0]
        raise ReadError(
            f"The table is in long form, but its column of values, {quoted(table.name(k))}, "
            f"holds no numbers: line {body.lines[0]} has {quoted(body.text(0, k))} there. "
            f"Correct it{', or set field to another column' if fields else ''}.",
            "field",
        )
    if not fields:
        raise no_values("form")
    if words:
        log.note(f"Left out, as empty or text: {listed(words)}.")
    return fields[choose_field(list(fields), _VALUE_FIELDS, field, log)]


def spread(
    table: Table, times: Array, keys: list[int], column: int, log: Log
) -> tuple[list[list[str]], Array, Floats]:
    """Header rows, times and values of the wide table. Absent rows become gaps."""
    body = table.body
    labels = [body.labels(key) for key in keys]
    series = _combined([pd.factorize(label)[0] for label in labels])
    steps, distinct = pd.factorize(times, sort=True)
    firsts = np.unique(series, return_index=True)[1]
    limits.check_width(len(firsts), limits.MAX_COLUMNS)
    limits.check_cells(len(firsts) * len(distinct))
    values, wide = body.numbers[:, column], np.full((len(distinct), len(firsts)), np.nan)
    given = ~np.isnan(values)
    wide[steps[given], series[given]] = values[given]
    clashes = np.flatnonzero(given & (wide[steps, series] != values))
    if len(clashes):
        row = clashes[0]
        raise ReadError(
            f"Line {body.lines[row]}, {quoted(body.line_text(row))}, has the same date and name as "
            "a later line, but another value. Remove one of them, or set name_column.",
            "name_column",
        )
    names = listed(map(table.name, keys))
    log.note(
        f"The table is in long form: {names} names the series and {table.name(column)} holds "
        "the values.",
        name_column=names,
    )
    if repeats := int(given.sum() - (~np.isnan(wide)).sum()):
        log.note(f"Left out {counted(repeats, 'repeated row')}.")
    if (nameless := np.isin(body.kinds[:, keys[0]], (EMPTY, GAP)) & (labels[0] == "")).any():
        log.warn(f"Line {listed(body.lines[nameless], 5)} names no series.")
    return [list(label[firsts]) for label in labels], distinct, wide


def point_out_misspellings(frame: pd.DataFrame, log: Log) -> None:
    """Two names that never share a date: one fills the other's holes, or carries on from it."""
    present = frame.notna().to_numpy()
    counts = present.sum(0)
    gappy = np.flatnonzero((counts > 0) & (counts < len(frame)))
    gappy = gappy[np.argsort(counts[gappy], kind="stable")]
    present = present[:, gappy].astype(np.float32)
    counts, names = counts[gappy], frame.columns[gappy]
    first, last = present.argmax(0), len(frame) - present[::-1].argmax(0)
    pairs: dict[str, str] = {}
    for rare, usual in zip(*np.nonzero(present[:, :_MOST_MISSPELT].T @ present == 0), strict=True):
        if rare >= usual or first[rare] > last[usual] or first[usual] > last[rare]:
            continue
        completes = counts[rare] + counts[usual] == len(frame) and counts[rare] <= _MOST_SLIPS
        if completes or _are_alike(names[rare], names[usual]):
            pairs.setdefault(names[rare], names[usual])
    if pairs:
        shown = listed((f"{quoted(rare)} for {quoted(usual)}" for rare, usual in pairs.items()), 10)
        log.warn(
            f"A name may be misspelt or changed: {shown}. The two never share a date, and count as "
            "separate series with gaps. Correct the name in the file."
        )


def _are_alike(first: str, second: str) -> bool:
    """The same letters but for case, marks, their order, or one in three."""
    first, second = field_key(first[:100]), field_key(second[:100])
    return sorted(first) == sorted(second) or SequenceMatcher(a=first, b=second).ratio() >= _ALIKE
