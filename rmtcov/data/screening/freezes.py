"""Stretches in which a series, or the whole panel, stands still."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...text import counted, number, time_text
from .artefacts import cutting, top_eigenvalue
from .outcome import Concern, Provenance

_SHORTEST_FREEZE = 10  # steps; half as many at the end of a series, twice as many if not prices
_PEGGED = 0.1  # of its usual step: a price that moved less just before was held, not stuck
_FREEZE_CHANCE = 1e-9  # of such a run anywhere in the series, were unchanged steps independent
_MOST_FREEZES = 5  # in one series; more long runs are a habit, as dry spells of rain
# So is a share of unchanged steps above this. Thinly traded prices often stand still for a day.
_HABIT, _PRICE_HABIT = 0.1, 0.5


def freezes(frame: pd.DataFrame, standard: Floats, source: Provenance) -> Iterator[Concern]:
    """If most series freeze together the remedy cuts the rows, and otherwise it drops series."""
    (steps, n), stretches = frame.shape, dict(_stretches(frame, source))
    frozen = np.zeros(steps)
    for first, last in stretches.values():
        frozen[first + (source.values != "as-is") : last + 1] += 1
    if len(rows := np.flatnonzero(frozen > n / 2)):
        with_them, without = top_eigenvalue(standard), top_eigenvalue(np.delete(standard, rows, 0))
        effect = "inflates" if with_them > without else "distorts"
        who = "All series" if frozen.max() == n else "Most series"
        span = _span(frame.index, rows[0] - (source.values != "as-is"), rows[-1])
        yield Concern(
            f"{who} are frozen {span}. That {effect} their correlations: the largest eigenvalue is "
            f"{number(with_them)} with those steps, and {number(without)} without.",
            cutting(rows, frame.index),
            caveat=f"{who} are frozen {span}, which {effect} their correlations.",
        )
    elif stretches:
        texts = [
            (frame.columns[k], f"is frozen {_span(frame.index, *ends)}")
            for k, ends in stretches.items()
        ]
        advice = "A stuck feed or a delisting distorts correlations: cut the dates"
        yield Concern.of_faults(texts, advice, n)


def _span(times: pd.Index, first: int, last: int) -> str:
    until = "the end" if last == len(times) - 1 else time_text(times[last])
    return f"from {time_text(times[max(first, 0)])} to {until} ({counted(last - first, 'step')})"


def _stretches(frame: pd.DataFrame, source: Provenance) -> Iterator[tuple[int, tuple[int, int]]]:
    """Each frozen column, with the first and last row of its value. A change's row may be −1."""
    values, is_price = frame.to_numpy(float), frame.columns.isin(source.log_returns)
    for k in np.flatnonzero((values[1:] == values[:-1]).sum(0) >= _SHORTEST_FREEZE // 2 - 1):
        rows = np.flatnonzero(~np.isnan(values[:, k]))
        levels = values[rows, k]
        if source.values != "as-is":
            rows, levels = np.r_[rows[0] - 1, rows], np.r_[0, levels.cumsum()]
        if stretch := _frozen_stretch(levels, bool(is_price[k])):
            first, last = stretch
            # Sensors often stick for a while at an ordinary value, which changes little.
            brief = last < len(rows) - 1 and last - first <= len(rows) / 10
            steps = np.abs(np.diff(levels))
            lead_in = steps[max(0, first - _SHORTEST_FREEZE) : first]
            pegged = first > 0 and lead_in.mean() < _PEGGED * steps.mean()
            if not pegged if is_price[k] else not (brief and levels[first]):
                yield int(k), (int(rows[first]), int(rows[last]))


def _frozen_stretch(values: Floats, is_price: bool) -> tuple[int, int] | None:
    """The first and last row of the longest run of one value, if the series' habits rule it out."""
    edges = np.flatnonzero(np.r_[True, values[1:] != values[:-1], True])
    runs = np.diff(edges) - 1  # unchanged steps
    longest = int(np.argmax(runs))
    shortest = _SHORTEST_FREEZE if is_price else 2 * _SHORTEST_FREEZE
    if runs[longest] < (shortest / 2 if longest == len(runs) - 1 else shortest) or len(runs) < 10:
        return None
    short = runs[runs < shortest / 2]
    habit = (short.sum() + 1) / (short.sum() + len(short) + 2)
    if len(runs) - len(short) > _MOST_FREEZES or habit > (_PRICE_HABIT if is_price else _HABIT):
        return None
    if len(values) * habit ** runs[longest] > _FREEZE_CHANCE:
        return None
    return int(edges[longest]), int(edges[longest + 1] - 1)
