"""Tables and arrays that are in memory already."""

import reprlib
from typing import Any

import numpy as np
import pandas as pd

from ...panel import Log, ReadError
from ..cells.grid import Grid
from ..cells.sequences import is_counter
from ..columns.timeline import numeric_dates
from ..layout.tables import Table
from .decoders.columns import encoded


def as_pandas(data: Any) -> pd.DataFrame:
    """Other libraries are known by name, since none of them needs to be installed."""
    libraries = {kind.__module__.partition(".")[0] for kind in type(data).__mro__}
    if "polars" in libraries and hasattr(data, "lazy"):
        data = pd.DataFrame({column.name: column.to_numpy() for column in data.lazy().collect()})
    elif "pyarrow" in libraries and hasattr(data, "column_names"):
        data = data.to_pandas()
    elif "xarray" in libraries:
        data = _from_xarray(data)
    elif "pandas" not in libraries:
        data = getattr(data, "frame", data)
    if isinstance(data, pd.DataFrame):
        return data.infer_objects()
    allowed = "data must be a panel, a DataFrame or a T × N array"
    try:
        array = np.asanyarray(data)  # keeps a mask, which pandas turns into NaN
    except ValueError:
        raise ReadError(f"{allowed}, not rows of unequal length") from None
    if array.ndim != (1 if array.dtype.names else 2):
        found = f"an array of shape {array.shape}" if array.ndim else reprlib.repr(data)
        raise ReadError(f"{allowed}, not {found}")
    return pd.DataFrame(array, copy=False).infer_objects()


def _from_xarray(data: Any) -> Any:
    """Dimensions have names there, so time goes down the rows wherever it stands."""
    if hasattr(data, "data_vars"):
        variables = list(data.data_vars.values())
        data = variables[0] if len(variables) == 1 else data.to_dataarray().T
    if data.ndim != 2:
        return data
    timed = [data[dim].dtype.kind == "M" or str(dim).lower() == "time" for dim in data.dims]
    return (data.T if timed == [False, True] else data).to_pandas()


def frame_table(frame: pd.DataFrame, log: Log) -> Table:
    """The frame as a file would hold it: its index comes first, unless it has only row numbers."""
    kinds = [dtype.kind for dtype in frame.dtypes]
    if frame.empty:
        raise ReadError(f"data must have rows and columns, not {len(frame)} and {len(kinds)}")
    index = [pd.Series(frame.index.get_level_values(k)) for k in range(frame.index.nlevels)]
    if frame.index.dtype.kind in "iu" and frame.index.name is None:
        numbers = frame.index.to_numpy(float)
        if not ((numbers[0] and is_counter(numbers)) or numeric_dates(numbers) is not None):
            index = []
    corner = ["" if level.name is None else str(level.name) for level in index]
    if isinstance(frame.index, pd.TimedeltaIndex):
        corner = ["time (s)"]
    plain = np.isin(kinds, list("biuf"))
    numbers = (frame if plain.all() else frame.loc[:, plain]).to_numpy(float, na_value=np.nan)
    others = dict(enumerate(index))
    others |= {len(corner) + k: frame.iloc[:, k] for k in np.flatnonzero(~plain).tolist()}
    labels = {}
    if others:
        numbers, given = np.empty((len(frame), len(corner) + len(kinds)), order="F"), numbers
        numbers[:, len(corner) + np.flatnonzero(plain)] = given
        for place, column in others.items():
            numbers[:, place], labels[place] = encoded(column)
    levels = map(frame.columns.get_level_values, range(frame.columns.nlevels))
    header = [[*corner, *map(str, level)] for level in levels]
    log.settle(format="table in memory")
    return Table(header, Grid.of_columns(numbers, labels), is_bare=True)
