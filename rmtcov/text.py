"""Lists, counts, numbers and times in words."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

Step = Any
"""The time from one row to the next: a pandas Timedelta or offset, or None if it is not known."""

_MINUTE, _HOUR, _DAY = 60, 3600, 86_400
_YEAR = 365.25 * _DAY
# Each unit with its length in seconds, and the least count at which it replaces the one before.
_UNITS = (
    ("picosecond", 1e-12, 0),
    ("nanosecond", 1e-9, 1),
    ("microsecond", 1e-6, 1),
    ("millisecond", 1e-3, 1),
    ("second", 1, 1),
    ("minute", _MINUTE, 2),
    ("hour", _HOUR, 2),
    ("day", _DAY, 2),
    ("year", _YEAR, 2),
)
_MONTHS = {"M": 1, "SM": 0.5, "Q": 3, "Y": 12}  # in a calendar offset, by the core of its name


def listed(items: Iterable[object], most: int | None = None, last: str = "and") -> str:
    """'a, b and c', or beyond `most` items 'a, b and 7 more'."""
    texts = [str(item) for item in items]
    if most is not None and len(texts) > most:
        texts = [*texts[:most], f"{len(texts) - most:,} more"]
    return f"{', '.join(texts[:-1])} {last} {texts[-1]}" if len(texts) > 1 else "".join(texts)


def counted(count: float, noun: str) -> str:
    """'1 row', '1,200 rows' or '3 series'."""
    figure = f"{count:,}" if isinstance(count, int | np.integer) else number(count)
    return f"{figure} {noun if figure == '1' else plural(noun)}"


def plural(noun: str) -> str:
    return noun if noun.endswith("s") else f"{noun}s"


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, this leaves the capital of "Student" further on."""
    return text[:1].upper() + text[1:]


def quoted(text: str, most: int = 60) -> str:
    """A piece of a user's text for a message, cut short if it is long."""
    return '"' + (text if len(text) <= most else text[: most - 3] + "...") + '"'


def named(series: object) -> str:
    """A series in a sentence. A bare number would not read as a name."""
    text = str(series)
    return f"series {text}" if text.isdecimal() else text


def number(value: float, digits: int = 3) -> str:
    """So many significant digits, with a true minus sign, and no exponent where that is short."""
    text = f"{value + 0.0:.{digits}g}"
    text = f"{float(text):,.0f}" if "e+0" in text else text
    return text.replace("-", "−").replace("inf", "∞")


def signed(value: float) -> str:
    """A correlation: '+0.25' or '−0.50'."""
    return f"{value:+.2f}".replace("-", "−")


def percent(share: float) -> str:
    """'34%' or '1.5%'. A share that is merely close to 0 or 1 is not rounded to it."""
    if 0.99 < share < 1:
        return "over 99%"
    if 0 < share < 0.001:
        return "under 0.1%"
    return (f"{share:.1%}" if 0 < share < 0.02 else f"{share:.0%}").replace("-", "−")


def time_text(time: object) -> str:
    """A row's label: a date without a needless midnight, or a step number."""
    if isinstance(time, np.datetime64):
        import pandas as pd

        time = pd.Timestamp(time)
    if isinstance(time, datetime):
        return str(time).removesuffix(" 00:00:00")
    return f"{time:.15g}" if isinstance(time, int | float | np.number) else str(time)


class Unit(NamedTuple):
    """A unit of time by its singular name, and how many of it one step lasts."""

    name: str
    per_step: float


def time_unit(steps: float, step: Step) -> Unit:
    """The unit that suits a span of so many steps, in a sentence or on an axis."""
    if step is None:
        return Unit("step", 1)
    if (seconds := _seconds(step)) is not None:
        span = max(abs(steps), 1) * seconds
        # A unit that is no longer than one step always serves: "1 day", not "24 hours".
        name, size, _ = [x for x in _UNITS if span >= x[1] * x[2] or seconds >= x[1]][-1]
        return Unit(name, seconds / size)
    code = step.rule_code.partition("-")[0]
    if code in ("B", "C"):
        return Unit("working day", step.n)
    if code == "W":
        return Unit("week", step.n)
    months = _MONTHS.get(code.lstrip("CB")[:-1])
    if months is None:
        return Unit("step", 1)
    months *= step.n
    return (
        Unit("year", months / 12)
        if max(steps, 1) * months >= 24 or months == 12
        else Unit("month", months)
    )


def duration(steps: float, step: Step, digits: int = 3) -> str:
    """So many steps in the data's own time: '24 hours', '3 working days' or '12.8 steps'."""
    unit = time_unit(steps, step)
    return counted(float(f"{steps * unit.per_step:.{digits}g}"), unit.name)


def durations(steps: Sequence[int], step: Step) -> str:
    """Rising lags in the data's own time: '5 to 20 and 60 minutes'."""
    if len(steps) == 1:
        return duration(steps[0], step)
    unit = time_unit(steps[-1], step)
    parts: list[str] = []
    for _, group in groupby(enumerate(steps), lambda item: item[1] - item[0]):
        run = [number(count * unit.per_step) for _, count in group]
        parts += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else run
    return f"{listed(parts)} {plural(unit.name)}"


def hertz(period: float, step: Step) -> float | None:
    """The frequency of a period of so many steps, for data that are sampled faster than 1 Hz."""
    seconds = None if step is None else _seconds(step)
    return 1 / (period * seconds) if seconds and seconds < 1 else None


def _seconds(step: Step) -> float | None:
    """None for a step of the calendar, such as a month or a working day."""
    if isinstance(step, timedelta):
        return step / timedelta(days=1) * _DAY
    if step.rule_code == "D":
        return step.n * _DAY
    try:
        return step.nanos / 1e9
    except ValueError:
        return None
