"""The checked T × N table that every analysis starts from."""

import math
import reprlib
import sys
import warnings
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array, Floats
from ..text import Step, counted, listed
from .numerics.components import root_mean_square
from .panel import Panel, ReadError
from .reading.limits import MIN_SERIES
from .reading.unchanged import Unchanged, unchanged
from .screening.outcome import FEWEST_STEPS, Screening
from .screening.screen import screen

_LARGEST = 1e100  # of a value or an inverse deviation, so that sums of squares stay in range
_TRANSPOSED = "The column labels are dates, but each column is taken as a series; pass data.T"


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
    times: pd.Index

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
    given = None if isinstance(data, Panel) else _unchanged(data)
    frame = given.frame if given else data.frame
    steps, n = frame.shape
    if n < MIN_SERIES or steps < fewest_steps:
        raise DataError(
            f"data must have at least {fewest_steps} rows (time steps) and {MIN_SERIES} "
            f"columns (series), not {steps} and {n}{_lost_to_gaps(data)}"
            + (f". {_TRANSPOSED}" if given and given.is_transposed else "")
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
        '. Pass rmtcov.read(data), which drops them; clean(data, missing="model") can also keep '
        "series with gaps",
    )
    _refuse(sizes > _LARGEST, names, f"must be at most {_LARGEST:g} in size; rescale")
    flat = np.ptp(values, axis=0) <= 4 * np.finfo(float).eps * sizes
    _refuse(flat, names, "must vary, but there is one constant value in")
    _refuse(sizes < 1 / _LARGEST, names, f"must reach {1 / _LARGEST:g} in size; rescale")
    values -= values.mean(axis=0)
    deviations = root_mean_square(values)
    values /= deviations
    if given is None:
        return Standardised(values, deviations, names, data.screening, data.step, frame.index)
    labelled = pd.DataFrame(frame.to_numpy(float), given.times, given.names, copy=False)
    screening = screen(labelled, given.source)
    if warn:
        for text in _advice(given, screening):
            _warn(text)
    return Standardised(values, deviations, names, screening, given.step, frame.index)


def as_frame(data: Any, with_gaps: bool = False) -> pd.DataFrame:
    """A panel, table or T × N array as a DataFrame with its names, and its dates as the index.

    With `with_gaps`, a panel gives the series and rows that were dropped for gaps too.
    """
    if isinstance(data, Panel):
        return data.frame if data.with_gaps is None or not with_gaps else data.with_gaps
    return _unchanged(data).frame


def _unchanged(data: Any) -> Unchanged:
    try:
        return unchanged(data)
    except ReadError as error:
        raise DataError(str(error)) from None


def _advice(given: Unchanged, screening: Screening) -> list[str]:
    """What `read` would have warned of, each with the code that follows its remedy."""
    if given.is_transposed:
        return [_TRANSPOSED]
    texts = list(given.doubts)
    for concern in screening.concerns:
        options = ", ".join(f"{name}={value!r}" for name, value in concern.remedy.items())
        texts.append(concern.text + (f" Pass rmtcov.read(data, {options})" if options else ""))
    return texts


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
