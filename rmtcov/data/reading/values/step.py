"""The time from one row to the next."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....arrays import Array
from ....text import Step, duration, quoted
from ...panel import Log, ReadError
from ..cells.sequences import usual_steps
from ..layout.shaping import Shaped

_SECONDS = {
    "fs|femtoseconds?": 1e-15,
    "ps|picoseconds?": 1e-12,
    "ns|nanoseconds?": 1e-9,
    "[uµμ]s|microseconds?": 1e-6,
    "ms|msecs?|millis|milliseconds?": 1e-3,
    "s|secs?|seconds?": 1,
    "mins?|minutes?": 60,
    "h|hrs?|hours?": 3600,
    "d|days?": 86_400,
    "w|weeks?": 7 * 86_400,
}
_MONTHS = {"mo|months?": 1, "q|quarters?": 3, "y|yr|years?": 12}
_REGULAR_SHARE = 0.9  # of the steps; the others are holidays, nights and dropped rows


@dataclass(frozen=True)
class Picoseconds:
    """A step of molecular dynamics, finer than a Timedelta. It has the fields of an offset."""

    n: float
    rule_code = "ps"

    @property
    def nanos(self) -> float:
        return self.n / 1000


def panel_step(times: pd.Index, found: Shaped, given: str | None, log: Log) -> Step:
    """The step that is given, or else that of the sampling rate, the times or a title line."""
    stated = re.findall(
        r"(?i)sampl\w+ ?(?:rate|freq\w*)\W+([1-9][\d.]* ?k?hz)", " ".join(found.titles)
    )
    step = _of_seconds(1 / found.rate) if found.rate else step_of(times, found.clock)
    if given or (step is None and stated):
        step = _spelt(given or stated[0])
    log.settle(step="unknown" if step is None else duration(1, step))
    return step


def _spelt(text: str) -> Step:
    """The step that the option spells: "5min", "160Hz", "1 month" or "working day"."""
    parts = re.fullmatch(r"(\d*\.?\d+(?:e-?\d+)?)? *(\D+)", text.strip())
    count = float(parts[1] or 1) if parts else 0
    try:
        if parts and count:
            if rate := re.fullmatch("(k?)hz", parts[2].lower()):
                step = _of_seconds(1 / count / (1000 if rate[1] else 1))
            else:
                step = None if parts[2] == "MS" else _in_unit(count, parts[2])
            if step is not None:
                return step
        if (offset := pd.tseries.frequencies.to_offset(text)).n > 0:  # such as B, MS or 1h30min
            return pd.Timedelta(offset) if isinstance(offset, pd.offsets.Tick) else offset
    except (ValueError, OverflowError):
        pass
    allowed = 'a time or a rate, such as "5min", "160Hz", "1 month" or "1 working day"'
    raise ReadError(f"step cannot be {quoted(text)}. It must be {allowed}.", "step")


def step_of(times: pd.Index, heading: str = "") -> Step:
    """The usual step of dates, or of numbers under a heading such as "Time (ms)"."""
    if len(times) < 3 or not (times.is_monotonic_increasing or times.is_monotonic_decreasing):
        return None
    if isinstance(times, pd.DatetimeIndex):
        return _of_dates(np.sort(times.to_numpy("datetime64[us]")))
    size = _usual(np.abs(np.diff(times.to_numpy(float))))
    words = re.findall(r"[^\W\d_]+", heading)
    return _in_unit(size, words[-1]) if size and words else None


def _of_dates(times: Array) -> Step:
    seconds = np.diff(times) / np.timedelta64(1, "s")
    days, months = times.astype("datetime64[D]"), times.astype("datetime64[M]")
    if np.median(seconds) >= 28 * 86_400 and np.ptp(seconds) > 0:
        count = _usual(np.diff(months).astype(float))
        return _of_months(round(count), bool((days == months).all())) if count else None
    skips_weekends = np.is_busday(days).all() and seconds.max() > 2 * 86_400
    if skips_weekends and _usual(np.busday_count(days[:-1], days[1:])) == 1:
        return pd.offsets.BusinessDay()
    size = _usual(seconds)
    if size and np.mean(seconds == np.median(seconds)) >= _REGULAR_SHARE:
        size = float(np.median(seconds))  # The days on which clocks change do not count.
    return _of_seconds(size) if size else None


def _usual(steps: Array) -> float:
    """The mean of the steps that lie near their median; 0 if too many do not."""
    near = usual_steps(steps)
    return float(steps[near].mean()) if near.mean() >= _REGULAR_SHARE else 0


def _in_unit(count: float, unit: str) -> Step:
    for names, seconds in _SECONDS.items():
        if re.fullmatch(names, unit.lower()):
            return _of_seconds(count * seconds)
    for names, months in _MONTHS.items():
        if re.fullmatch(names, unit.lower()) and (whole := round(count * months)):
            return _of_months(whole) if abs(count * months / whole - 1) < 0.01 else None
    is_working = re.fullmatch("(working|business|trading)[ -]days?", unit) and count % 1 == 0
    return pd.offsets.BusinessDay(int(count)) if is_working else None


def _of_seconds(seconds: float) -> Step:
    nanos = float(f"{seconds * 1e9:.9g}")
    if not nanos >= 1e-9:
        return None
    if nanos < 1000 and nanos % 1:
        return Picoseconds(float(f"{nanos * 1000:.9g}"))
    return pd.Timedelta(round(nanos), "ns") if nanos < 2**63 else None


def _of_months(count: int, begins: bool = True) -> Step:
    if count % 12 == 0:
        return (pd.offsets.YearBegin if begins else pd.offsets.YearEnd)(count // 12)
    if count == 3:
        return pd.offsets.QuarterBegin(startingMonth=1) if begins else pd.offsets.QuarterEnd()
    return (pd.offsets.MonthBegin if begins else pd.offsets.MonthEnd)(count)
