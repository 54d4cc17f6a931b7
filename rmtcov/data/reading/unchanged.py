"""A frame or array passed straight to an analysis: classified as a file is, but unchanged."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...text import Step, listed
from ..panel import Log, ReadError
from ..screening.outcome import Provenance
from .columns.roles import classify
from .columns.timeline import find_timeline, time_heading
from .formats.frames import as_pandas, frame_table
from .layout.names import series_names
from .layout.orientation import row_of_dates
from .layout.shaping import clock_heading, is_labelled, time_index
from .options import Options
from .values.one_asset import is_one_asset
from .values.step import step_of

_WIDE = Options(form="wide")  # type: ignore[call-arg]


@dataclass(frozen=True)
class Unchanged:
    """The table without its columns of time. `times` and `names` are the labels that `read` gives.

    `doubts` are what `read` would have done otherwise, each with the code that does it.
    """

    frame: pd.DataFrame
    times: pd.Index
    names: list[str]
    source: Provenance
    step: Step
    doubts: list[str]
    is_transposed: bool = False


def unchanged(data: Any) -> Unchanged:
    frame, log = as_pandas(data), Log()
    table = frame_table(frame, log)
    try:
        timeline = find_timeline(table, _WIDE, log)
    except ReadError:  # Day and month cannot be told apart, but the rows keep their order anyway.
        timeline = None
    roles, first = classify(table, timeline, _WIDE), table.body.width - frame.shape[1]
    # Only dates, or a clock that is called so, leave the table. Other counters are pointed out.
    is_named = not isinstance(frame.columns, pd.RangeIndex)
    stays = (
        timeline
        and timeline.columns[0] >= first
        and not (
            timeline.is_certain
            and is_named
            and (
                timeline.is_calendar
                or not table.body.numeric[timeline.columns[0]]
                or time_heading(table, timeline.columns[0])
            )
        )
    )
    gone = [k for k in roles.time if k >= first and not (stays and table.body.numeric[k])]
    kept = np.setdiff1d(np.arange(first, table.body.width), gone)
    is_timed = timeline is not None and not pd.isna(timeline.times).any()
    times = time_index(timeline.times if timeline and is_timed else None, len(frame))
    if gone:
        frame = (
            frame.iloc[:, kept - first].set_axis(times) if is_timed else frame.iloc[:, kept - first]
        )
    names = list(
        series_names([[row[k] for k in kept] for row in table.header], len(kept), "all", log)[
            0
        ].values()
    )
    doubts = []
    if counters := [table.name(k) for k in kept if k in roles.time or k in roles.counters]:
        doubts.append(
            f"Taken as series, though they count like a clock: {listed(counters, 10)}. "
            "To leave them out, pass rmtcov.read(data)"
        )
    if not times.is_monotonic_increasing and not stays:
        if times.is_monotonic_decreasing:
            doubts.append(
                "The newest row comes first, so leads and lags are reversed; pass data[::-1]"
            )
        elif timeline and timeline.is_calendar:
            doubts.append("The rows are not in the order of their dates; pass rmtcov.read(data)")
    clock = clock_heading(table, timeline)
    one_asset = frame.shape[1] < 20 and is_one_asset(
        pd.DataFrame(table.body.numbers[:, kept], columns=names)
    )
    source = Provenance(time_is_labelled=is_labelled(timeline, clock, names), one_asset=one_asset)
    is_transposed = bool(row_of_dates(table)) and not (timeline and timeline.is_calendar)
    return Unchanged(frame, times, names, source, step_of(times, clock), doubts, is_transposed)
