"""The checked T × N table that every analysis starts from."""

import math
import reprlib
import sys
import warnings
from dataclasses import dataclass
from itertools import islice
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array, Floats
from ..text import Step, counted, listed
from .numerics.random_walks import wandering
from .panel import Log, Panel
from .reading.calendar_columns import is_named
from .reading.dates import looks_like_time, parse_times
from .reading.limits import MIN_ANALYSED_STEPS, MIN_SERIES
from .reading.step import step_of
from .reading.timeline import TIME_NAME, calendar
from .reading.vectors import is_counter
from .screening.outcome import Provenance, Screening
from .screening.screen import screen

FEWEST_STEPS = MIN_ANALYSED_STEPS

_LABELS_SEEN = 50  # enough to tell dates from names, and days from months
_LARGEST = 1e100  # of a value or an inverse deviation, so that sums of squares stay in range
_LEVELS_FROM_STEPS = 30  # in fewer, noise often looks like a walk


class DataError(ValueError):
    """The data or an argument cannot be analysed. The message says what is allowed."""


class DataWarning(UserWarning):
    """The data can be analysed, but are probably not what the analysis expects."""


@dataclass(frozen=True)
class Standardised:
    """`standard` has a row for each time step, and columns of mean 0 and mean square 1."""

    standard: Floats
    deviations: Floats
    names: pd.Index
    screening: Screening
    step: Step

    @property
    def steps(self) -> int:
        return self.standard.shape[0]

    @property
    def n(self) -> int:
        return self.standard.shape[1]


def standardise(data: Any, fewest_steps: int = FEWEST_STEPS, warn: bool = True) -> Standardised:
    """Check a panel, a DataFrame or a T × N array, and take each series' mean and scale out.

    `warn` is for what the user passed. A panel carries its own warnings.
    """
    frame = as_frame(data)
    steps, n = frame.shape
    if n < MIN_SERIES or steps < fewest_steps:
        raise DataError(
            f"data must have at least {fewest_steps} rows (time steps) and {MIN_SERIES} "
            f"columns (series), not {steps} and {n}{_lost_to_gaps(data)}"
            + (". The column labels are dates; pass data.T" if _are_dates(frame.columns) else "")
        )
    names = frame.columns
    kinds = np.array([dtype.kind for dtype in frame.dtypes])
    _refuse(kinds == "c", names, "must be real, but there are complex values in")
    _refuse(~np.isin(kinds, list("biuf")), names, "must be numbers, but there are other values in")
    values = np.array(frame.to_numpy(float, na_value=np.nan), order="C")
    sizes = np.abs(values).max(axis=0)
    _refuse(
        ~np.isfinite(sizes),
        names,
        "must be finite, but there are NaN or infinite values in",
        '. Drop them; clean(data, missing="model") can also keep series with gaps',
    )
    _refuse(sizes > _LARGEST, names, f"must be at most {_LARGEST:g} in size; rescale")
    flat = np.ptp(values, axis=0) <= 4 * np.finfo(float).eps * sizes
    _refuse(flat, names, "must vary, but there is one constant value in")
    _refuse(sizes < 1 / _LARGEST, names, f"must reach {1 / _LARGEST:g} in size; rescale")
    values -= values.mean(axis=0)
    deviations = root_mean_square(values)
    values /= deviations
    if warn and not isinstance(data, Panel):
        _warn_of_misuse(frame, values)
    if isinstance(data, Panel):
        return Standardised(values, deviations, names, data.screening, data.step)
    screening = screen(pd.DataFrame(values, frame.index, names), Provenance())
    return Standardised(
        values,
        deviations,
        names,
        screening,
        step_of(frame.index) if isinstance(frame.index, pd.DatetimeIndex) else None,
    )


def as_frame(data: Any, with_gaps: bool = False) -> pd.DataFrame:
    """A panel, table or T × N array as a DataFrame with its names, and its dates as the index.

    With `with_gaps`, a panel gives the series and rows that were dropped for gaps too.
    """
    if isinstance(data, Panel):
        return data.frame if data.with_gaps is None or not with_gaps else data.with_gaps
    return _dates_as_index(_as_pandas(data).infer_objects())


def _as_pandas(data: Any) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data
    # By name, since none of these libraries needs to be installed.
    libraries = {kind.__module__.partition(".")[0] for kind in type(data).__mro__}
    if "polars" in libraries and hasattr(data, "lazy"):
        return pd.DataFrame({column.name: column.to_numpy() for column in data.lazy().collect()})
    if "pyarrow" in libraries and hasattr(data, "column_names"):
        return data.to_pandas()
    if "xarray" in libraries:
        data = _from_xarray(data)
    elif hasattr(data, "frame"):
        data = data.frame
    if isinstance(data, pd.DataFrame):
        return data
    allowed = "data must be a panel, a DataFrame or a T × N array"
    try:
        array = np.asanyarray(data)  # keeps a mask, which pandas turns into NaN
    except ValueError:
        raise DataError(f"{allowed}, not rows of unequal length") from None
    if array.ndim != (1 if array.dtype.names else 2):
        found = f"an array of shape {array.shape}" if array.ndim else reprlib.repr(data)
        raise DataError(f"{allowed}, not {found}")
    return pd.DataFrame(array, copy=False)


def _from_xarray(data: Any) -> Any:
    """Dimensions have names there, so time goes down the rows wherever it stands."""
    if hasattr(data, "data_vars"):
        variables = list(data.data_vars.values())
        data = variables[0] if len(variables) == 1 else data.to_dataarray().T
    if data.ndim != 2:
        return data
    timed = [data[dim].dtype.kind == "M" or str(dim).lower() == "time" for dim in data.dims]
    return (data.T if timed == [False, True] else data).to_pandas()


def _dates_as_index(frame: pd.DataFrame) -> pd.DataFrame:
    dated = [
        k
        for k, (name, dtype) in enumerate(frame.dtypes.items())
        if (dtype.kind not in "bf" or TIME_NAME.fullmatch(str(name)))
        and _is_date_column(frame.iloc[:, k], str(name))
    ]
    parts = _date_parts(frame)
    if not (dated or parts):
        return frame
    series = frame.iloc[:, np.setdiff1d(np.arange(frame.shape[1]), dated + parts)]
    whole = [k for k in dated if k not in parts]
    return series.set_axis(pd.Index(frame.iloc[:, whole[0]])) if whole else series


def _date_parts(frame: pd.DataFrame) -> list[int]:
    """The columns of year, month and so on, where a year and a month run as a calendar does."""
    columns = list(enumerate(frame.dtypes.items()))
    parts = {
        part: k
        for part in ("year", "month", "day", "hour", "minute")
        for k, (name, dtype) in columns
        if dtype.kind in "iu" and is_named(str(name), part)
    }
    if not {"year", "month"} <= parts.keys():
        return []
    year, month = frame.iloc[:, [parts["year"], parts["month"]]].to_numpy(float, na_value=np.nan).T
    return list(parts.values()) if _is_monotonic(12 * year + month) else []


def _is_monotonic(numbers: Floats) -> bool:
    steps = np.diff(numbers)
    return bool((steps >= 0).all() or (steps <= 0).all())


def _is_date_column(column: pd.Series, name: str) -> bool:
    if pd.api.types.infer_dtype(column) not in ("integer", "floating"):
        return _are_dates(column)
    numbers = column.to_numpy(float, na_value=np.nan)
    if TIME_NAME.fullmatch(name):
        return calendar(numbers, name) is not None or is_counter(numbers)
    # With no name to go by, it takes as many digits as 202401: a slow level can look like years.
    return bool((numbers > 1e5).all()) and _are_dates(column)


def _are_dates(labels: pd.Series | pd.Index) -> bool:
    kind = pd.api.types.infer_dtype(labels)
    if kind in ("string", "categorical", "integer"):
        first = [str(label) for label in islice(labels.dropna(), _LABELS_SEEN)]
        if len(first) > 2 and all(label.isdecimal() for label in first):
            numbers = np.array([float(label) for label in first])
            return _is_monotonic(numbers) and calendar(numbers) is not None
        return bool(first) and all(map(looks_like_time, first))
    return kind.startswith(("date", "time", "period"))


def _is_newest_first(times: pd.Index) -> bool:
    if isinstance(times, pd.DatetimeIndex | pd.PeriodIndex):
        return bool(times[0] > times[-1])
    if not _are_dates(times):
        return False
    words = [str(time) for time in times.dropna()[:_LABELS_SEEN]]
    try:
        times = pd.Index(words if words[0].isdecimal() else parse_times(words, None, Log()))
    except ValueError:
        return False  # Day and month cannot be told apart.
    return not times.is_monotonic_increasing and times.is_monotonic_decreasing


def _warn_of_misuse(frame: pd.DataFrame, standard: Floats) -> None:
    """What `read` would have noticed in a file."""
    steps, n = frame.shape
    if _are_dates(frame.columns):
        _warn(
            "the column labels are dates, but each column is taken as a series and each row as a "
            "time step; pass data.T"
        )
        return
    if _is_newest_first(frame.index):
        _warn("the newest row comes first, so leads and lags are reversed; pass data[::-1]")
    walks = int(wandering(standard).sum())
    if 2 * walks <= n:
        return
    found = f"{walks} of {n} series wander like random walks, and so look correlated in any case"
    if (frame.to_numpy() > 0).all():
        _warn(f"the data look like prices, not returns: {found}; pass np.log(data).diff().dropna()")
    elif steps >= _LEVELS_FROM_STEPS:
        _warn(f"the data look like levels: {found}; pass their changes, data.diff().dropna()")


def _warn(text: str) -> None:
    """Points at the user's own line, however deep in the library the call began."""
    frame, depth = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("rmtcov."):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(text, DataWarning, stacklevel=depth)


def _lost_to_gaps(data: Any) -> str:
    if not isinstance(data, Panel) or data.with_gaps is None:
        return ""
    rows, series = np.subtract(data.with_gaps.shape, data.frame.shape).tolist()
    lost = [counted(n, noun) for n, noun in ((rows, "row"), (series, "series")) if n > 0]
    other = {"drop-series": data.with_gaps.dropna(axis=1), "drop-rows": data.with_gaps.dropna()}
    enough = [
        f'. Set missing to "{missing}"'
        for missing, frame in other.items()
        if len(frame) >= FEWEST_STEPS and frame.shape[1] >= MIN_SERIES
    ]
    return f": {listed(lost)} went for gaps{''.join(enough[:1])}" if lost else ""


def _refuse(wrong: Array, names: pd.Index, text: str, advice: str = "") -> None:
    if wrong.any():
        culprits = listed(map(reprlib.repr, names[wrong]), 5)
        raise DataError(f"data {text} series {culprits}{advice}")


def whole_number(field: str, value: Any, low: int, high: float = math.inf) -> int:
    """`value` as an int, or a `DataError` that gives the range."""
    if isinstance(value, Integral) and not isinstance(value, bool) and low <= int(value) <= high:
        return int(value)
    allowed = f"from {low} to {high}" if math.isfinite(high) else f"of at least {low}"
    raise DataError(f"{field} must be a whole number {allowed}, not {reprlib.repr(value)}")


def root_mean_square(values: Floats) -> Floats:
    """Of each column."""
    return np.sqrt(np.einsum("ai,ai->i", values, values) / len(values))
