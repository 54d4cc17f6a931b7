"""The checked T × N table that every analysis starts from."""

import math
import reprlib
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array, Floats

FEWEST_SERIES = 2
FEWEST_STEPS = 12

_LARGEST = 1e100  # of a value or an inverse deviation, so that sums of squares stay in range


class DataError(ValueError):
    """The data or an argument cannot be analysed. The message says what is allowed."""


@dataclass(frozen=True)
class Series:
    """`standard` has a row for each time step, and columns of mean 0 and mean square 1."""

    standard: Floats
    deviations: Floats
    names: pd.Index

    @property
    def steps(self) -> int:
        return self.standard.shape[0]

    @property
    def n(self) -> int:
        return self.standard.shape[1]


def as_series(data: Any, fewest_steps: int = FEWEST_STEPS) -> Series:
    """Check a panel, a DataFrame or a T × N array, and take each series' mean and scale out."""
    frame = _as_frame(data)
    steps, n = frame.shape
    if n < FEWEST_SERIES or steps < fewest_steps:
        raise DataError(
            f"data must have at least {fewest_steps} rows (time steps) and {FEWEST_SERIES} "
            f"columns (series), not {steps} and {n}"
        )
    names = frame.columns
    kinds = np.array([dtype.kind for dtype in frame.dtypes])
    _refuse(kinds == "c", names, "must be real, but there are complex values in")
    _refuse(~np.isin(kinds, list("biuf")), names, "must be numbers, but there are other values in")
    values = np.array(frame.to_numpy(float, na_value=np.nan), order="C")
    sizes = np.abs(values).max(axis=0)
    _refuse(~np.isfinite(sizes), names, "must be finite, but there are NaN or infinite values in")
    _refuse(sizes > _LARGEST, names, f"must be at most {_LARGEST:g} in size; rescale")
    flat = np.ptp(values, axis=0) <= 4 * np.finfo(float).eps * sizes
    _refuse(flat, names, "must vary, but there is one constant value in")
    _refuse(sizes < 1 / _LARGEST, names, f"must reach {1 / _LARGEST:g} in size; rescale")
    values -= values.mean(axis=0)
    deviations = root_mean_square(values)
    values /= deviations
    return Series(values, deviations, names)


def _as_frame(data: Any) -> pd.DataFrame:
    if not isinstance(data, pd.DataFrame):  # first, because a column may be called "frame"
        data = getattr(data, "frame", data)
    if isinstance(data, pd.DataFrame):
        return data.infer_objects()
    allowed = "data must be a panel, a DataFrame or a T × N array"
    try:
        array = np.asanyarray(data)  # keeps a mask, which pandas turns into NaN
    except ValueError:
        raise DataError(f"{allowed}, not rows of unequal length") from None
    if array.ndim != 2:
        found = f"an array of shape {array.shape}" if array.ndim else reprlib.repr(data)
        raise DataError(f"{allowed}, not {found}")
    return pd.DataFrame(array, copy=False).infer_objects()


def _refuse(wrong: Array, names: pd.Index, text: str) -> None:
    if wrong.any():
        raise DataError(f"data {text} series {listed([reprlib.repr(x) for x in names[wrong]])}")


def whole_number(field: str, value: Any, low: int, high: float = math.inf) -> int:
    """`value` as an int, or a `DataError` that gives the range."""
    if isinstance(value, Integral) and not isinstance(value, bool) and low <= int(value) <= high:
        return int(value)
    allowed = f"from {low} to {high}" if math.isfinite(high) else f"of at least {low}"
    raise DataError(f"{field} must be a whole number {allowed}, not {reprlib.repr(value)}")


def listed(items: list[str], most: int = 5) -> str:
    """'a, b and c', or 'a, b and 7 more'."""
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def root_mean_square(values: Floats) -> Floats:
    """Of each column."""
    return np.sqrt(np.einsum("ai,ai->i", values, values) / len(values))
