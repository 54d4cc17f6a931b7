"""A frame or array passed straight to an analysis: classified as a file is, but unchanged."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from ...text import Step, listed
from ..panel import Log, ReadError
from ..screening.outcome import Provenance
from .columns.roles import classify
from .columns.timeline import find_timeline
from .formats.frames import as_pandas, frame_table
from .layout.names import series_names
from .layout.orientation import row_of_dates
from .layout.shaping import clock_heading, is_labelled, time_index
from .options import checked
from .values.one_asset import is_one_asset
from .values.step import step_of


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
    is_transposed: bool


def unchanged(data: Any) -> Unchanged:
    frame, options, log = as_pandas(data), checked({"form": "wide"}), Log()
    table = frame_table(frame, log)
    try:
        timeline = find_timeline(table, options, log)
    except ReadError:  # Day and month cannot be told apart, but the rows keep their order anyway.
        timeline = None
    roles, clock = classify(table, timeline, options), clock_heading(table, timeline)
    is_dated = timeline is not None and timeline.is_calendar
    is_timed = timeline is not None and not pd.isna(timeline.times).any()
    times = time_index(timeline.times if timeline and is_timed else None, len(frame))

    # Numbers leave only if they are surely the time, and an array keeps all its columns.
    is_sure = timeline and timeline.is_certain and (is_dated or clock)
    leave = is_sure and not isinstance(frame.columns, pd.RangeIndex)
    gone = {k for k in roles.time if leave or not table.body.numeric[k]}
    first = table.body.width - frame.shape[1]  # after the levels of the index
    kept = [k for k in range(first, table.body.width) if k not in gone]
    if len(kept) < frame.shape[1]:
        frame = frame.iloc[:, [k - first for k in kept]].set_axis(
            times if is_timed else frame.index
        )

    doubts = []
    if counters := [table.name(k) for k in kept if k in roles.time or k in roles.counters]:
        found = f"Taken as series, though they count like a clock: {listed(counters, 10)}"
        doubts.append(f"{found}. To leave them out, pass rmtcov.read(data)")
    if is_sure and not times.is_monotonic_increasing:
        doubts.append(
            "The newest row comes first, so leads and lags are reversed; pass data[::-1]"
            if times.is_monotonic_decreasing
            else "The rows are not in the order of their times; pass rmtcov.read(data)"
        )
    header = [[row[k] for k in kept] for row in table.header]
    names = list(series_names(header, len(kept), "all", log)[0].values())
    one_asset = is_one_asset(pd.DataFrame(table.body.numbers[:500, kept], columns=names))
    source = Provenance(time_is_labelled=is_labelled(timeline, clock, names), one_asset=one_asset)
    is_transposed = bool(row_of_dates(table)) and not is_dated
    return Unchanged(frame, times, names, source, step_of(times, clock), doubts, is_transposed)
