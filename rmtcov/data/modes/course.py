"""A combination's values in time, cut down to what a figure can show."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Array, Floats

_MOST_POINTS = 4000  # a few for each pixel
_POINTS_A_PERIOD = 12  # averaging over more steps than this leaves would flatten a cycle


@dataclass(frozen=True)
class Course:
    """Means over runs of `stride` steps that start at `positions`, of `steps` steps in all.

    `dates` label the positions, if the rows have dates. `smooth` is the part of the values that
    oscillates, if any does.
    """

    values: Floats
    positions: Array
    dates: pd.DatetimeIndex | None
    stride: int
    steps: int
    smooth: Floats | None = None

    @property
    def shown(self) -> int:
        """How many steps it covers, from the first."""
        return len(self.values) * self.stride


def course_of(
    values: Floats, rows: pd.Index, period: float | None = None, smooth: Floats | None = None
) -> Course:
    """The whole sample, or as much of its start as still shows a cycle of this `period`."""
    stride = -(-len(values) // _MOST_POINTS)
    if period:
        stride = min(stride, max(1, int(period / _POINTS_A_PERIOD)))
    positions = stride * np.arange(min(_MOST_POINTS, len(values) // stride))

    def means(series: Floats) -> Floats:
        return series[: len(positions) * stride].reshape(-1, stride).mean(axis=1)

    if isinstance(rows, pd.PeriodIndex):
        rows = rows.to_timestamp()
    dates = rows[positions] if isinstance(rows, pd.DatetimeIndex) else None
    kept = None if smooth is None else means(smooth)
    return Course(means(values), positions, dates, stride, len(values), kept)
