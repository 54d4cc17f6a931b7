"""A column of pandas in the form that the decoders answer in."""

from typing import Any

import numpy as np
import pandas as pd


def encoded(column: pd.Series) -> tuple[Any, list[str]]:
    """Numbers and no texts; or for dates and words, places in a list of texts."""
    if isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.start_time
    if column.dtype.kind == "m":
        column = column.dt.total_seconds()
    if column.dtype.kind in "biuf":
        return column.to_numpy(float, na_value=np.nan), []
    if column.dtype.kind == "M":
        # Days keep their local dates; within a day, only universal time puts rows in order.
        stamps = pd.DatetimeIndex(column)
        is_local = stamps.tz is None or stamps.dropna().is_normalized
        places, times = pd.factorize(
            stamps.tz_localize(None) if is_local else stamps.tz_convert(None)
        )
        texts = np.datetime_as_string(times.to_numpy("datetime64[us]"), "auto").tolist()
    else:
        places, words = pd.factorize(column.astype(object).map(str, na_action="ignore"))
        texts = list(words)
    return np.where(places < 0, np.nan, places), texts
