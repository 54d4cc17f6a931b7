"""Long form, a row for each date and name, spread into a column for each series."""

import numpy as np
import pandas as pd

from ....arrays import Array, Floats
from ....text import counted, listed, quoted
from ...panel import Log, ReadError
from .. import limits
from ..cells.sequences import combined
from ..columns.roles import Roles
from .clocks import on_one_clock
from .names import PRICE_FIELDS, choose_field, field_key
from .tables import Table

_VALUE_FIELDS = (*PRICE_FIELDS, "value", "obsvalue", "ret", "return", "returns", "price", "prc")


def value_column(table: Table, roles: Roles, field: str | None, log: Log) -> int:
    """A column that never varies within a name, such as a station's height, only describes it."""
    body, others = table.body, roles.series + roles.text
    names = combined([pd.factorize(body.labels(key))[0] for key in roles.names])
    varies = pd.DataFrame(body.numbers[:, others]).groupby(names).std().gt(0).any().to_numpy()
    fields = {table.name(k): k for k in np.array(others, int)[varies].tolist() if body.numeric[k]}
    named = [k for k in others if field_key(table.name(k)) in _VALUE_FIELDS]
    # Volumes must not stand in for prices that are absent or unreadable.
    if not fields or (named and not field and not body.numeric[named].any()):
        cause = f": {quoted(table.name(named[0]))} holds no numbers that vary" if named else ""
        other = " Correct it, or set field to another column." if fields else ""
        raise ReadError(
            f"The table is in long form, but has no column of values{cause}.{other}", "field"
        )
    if unused := [table.name(k) for k in others if table.name(k) not in fields]:
        log.note(f"Left out, as text or as fixed for each series: {listed(unused, 20)}.")
    return fields[choose_field(list(fields), _VALUE_FIELDS, field, log)]


def spread(
    table: Table, times: Array, keys: list[int], column: int, log: Log
) -> tuple[list[list[str]], Array, Floats]:
    """Header rows, times and values of the wide table. Absent rows become gaps."""
    body = table.body
    labels = [body.labels(key) for key in keys]
    series = combined([pd.factorize(label)[0] for label in labels])
    steps, distinct = pd.factorize(on_one_clock(times, series, log), sort=True)
    firsts = np.unique(series, return_index=True)[1]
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
    if (nameless := np.all([label == "" for label in labels], axis=0)).any():
        log.warn(f"Line {listed(body.lines[nameless], 5)} names no series.")
    return [list(label[firsts]) for label in labels], distinct, wide
