"""Faults in a feed of prices: splits, changes of unit, wild prices and frozen stretches."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Array, Floats
from ...text import counted, listed, time_text
from ..panel import Log

MIN_TELLING_STEPS = 20

# The sizes of jumps are in log price, or in σ, the size of a series' ordinary return.
# They were set on real stocks and on Student-t returns: see benchmarks/data/price_faults.py.
_SMALLEST_JUMP = np.log(1.35)  # below a 3:2 split, and above all but the rarest true returns
_JUMP_SIGMAS = 10
_SPLITS = np.log([1.5, 2])
_ANY_RATIO = np.log(2.4)  # from here on a jump needs no round ratio to be suspect
_SLACK_SIGMAS = 3.5  # the true return of the day, which blurs a split's ratio
_TIMES_THE_NEXT = 2  # how far a jump stands above the largest true return of its series
_TIMES_THE_NEWS = 1.3  # and a 3:2 split above the largest true return of any series
_NEVER_TRUE = np.log(5)  # suspect whatever else the series does
_LONGEST_ODD_SPELL = 10  # rows in other units at a ratio that is not round, as of two currencies
_LONGEST_GAP = 5  # rows; a return across more is no longer one step's

_SHORTEST_FREEZE = 10  # steps; half as many at the end of a series, twice as many if not prices
_PEGGED = 0.1  # of its usual step: a series that moved less just before was being held
_FREEZE_CHANCE = 1e-9  # of such a run anywhere in the series, were unchanged steps independent
_MOST_FREEZES = 5  # in one series; more long runs are a habit, as dry spells of rain
# So is a share of unchanged steps above this. Thinly traded prices often stand still for a day.
_HABIT, _PRICE_HABIT = 0.1, 0.5

_ADVICE = {
    "jump": "One such return can outweigh all the others: correct the prices, or exclude",
    "freeze": "A delisting or a stuck feed weakens every correlation: cut the dates, or exclude",
}
_MOST_SHOWN = 10


@dataclass(frozen=True)
class Fault:
    series: str
    text: str


@dataclass(frozen=True)
class Jump:
    """A return, by its place in the table. `undone` is the step that reverses it, if any."""

    column: int
    step: int
    undone: int | None


def point_out_faults(frame: pd.DataFrame, prices: Array, log: Log) -> set[str]:
    """Warns with the series and the date of each fault, and returns the names of those series."""
    if len(frame) < MIN_TELLING_STEPS:
        return set()
    found = {"jump": [*_jumps(frame.loc[:, prices])], "freeze": [*_freezes(frame, prices, log)]}
    for kind, faults in found.items():
        if names := tuple(dict.fromkeys(fault.series for fault in faults)):
            texts = [fault.text for fault in faults[:_MOST_SHOWN]]
            if len(faults) > _MOST_SHOWN:
                texts.append(f"There are {len(faults) - _MOST_SHOWN:,} more")
            advice = f"{_ADVICE[kind]} {listed(names, _MOST_SHOWN)}."
            log.warn(". ".join([*texts, advice]), exclude=names)
    return {fault.series for faults in found.values() for fault in faults}


def _jumps(prices: pd.DataFrame) -> Iterator[Fault]:
    returns = np.diff(np.log(prices.ffill(limit=_LONGEST_GAP).to_numpy()), axis=0)
    true_sizes = np.nan_to_num(np.abs(returns))
    columns = np.flatnonzero((true_sizes > _SMALLEST_JUMP).any(0)).tolist()
    suspects = [jump for column in columns for jump in _suspects(returns, column)]
    for jump in suspects:
        true_sizes[[jump.step, jump.undone or jump.step], jump.column] = 0
    largest = true_sizes.max(0)
    for jump in suspects:
        move = returns[jump.step, jump.column]
        # Bad news can take a third off a price, as a 3:2 split does. Other series show if it does.
        like_news = jump.undone is None and abs(move) < _SPLITS.mean()
        news = _TIMES_THE_NEWS * largest.max() * like_news
        bar = max(_TIMES_THE_NEXT * largest[jump.column], news)
        if abs(move) > min(bar, _NEVER_TRUE):
            yield _described(jump, move, prices)


def _suspects(returns: Floats, column: int) -> Iterator[Jump]:
    """The jumps of one series that have a round ratio, or that are soon undone."""
    moves = np.nan_to_num(returns[:, column])
    sizes = np.abs(moves)
    if np.count_nonzero(sizes) < 10:
        return
    sigma = np.quantile(sizes[sizes > 0], 0.8) / 1.28  # that quantile of |x| for a unit Gaussian
    steps = deque(np.flatnonzero(sizes > max(_SMALLEST_JUMP, _JUMP_SIGMAS * sigma)).tolist())
    slack = _SLACK_SIGMAS * sigma
    while steps:
        step = steps.popleft()
        size = sizes[step]
        if size < _ANY_RATIO and np.nanmin(returns[step] * np.sign(moves[step])) > size / 3:
            continue  # The whole market moved.
        is_round = size > _ANY_RATIO or np.abs(size - _SPLITS).min() < slack
        is_undone = steps and abs(moves[steps[0]] + moves[step]) < 2 * slack
        longest = np.inf if is_round else _LONGEST_ODD_SPELL
        # A wrong first price has no way in, and must not be paired with a later fault.
        if is_undone and steps[0] - step <= (longest if step else 1):
            yield Jump(column, step, steps.popleft())
        elif is_round:
            yield Jump(column, step, None)


def _described(jump: Jump, move: float, prices: pd.DataFrame) -> Fault:
    name, dates = prices.columns[jump.column], prices.index[1:]
    if jump.undone is None:
        cause = ", like a split or a change of unit"
        if jump.step in (0, len(dates) - 1):
            cause += f", or one wrong price at {time_text(prices.index[-1 if jump.step else 0])}"
    elif jump.undone == jump.step + 1:
        cause = " and comes straight back, like one wrong price"
    else:
        cause = f" and comes back at {time_text(dates[jump.undone])}, like a spell in other units"
    factor = float(f"{np.exp(min(abs(move), 700)):.3g}")
    size = f"{'rises' if move > 0 else 'falls'} by a factor of {factor:,g}"
    return Fault(name, f"{name} {size} at {time_text(dates[jump.step])}{cause}")


def _freezes(frame: pd.DataFrame, prices: Array, log: Log) -> Iterator[Fault]:
    values, brief = frame.to_numpy(), []
    for k in np.flatnonzero((values[1:] == values[:-1]).sum(0) >= _SHORTEST_FREEZE // 2):
        rows = np.flatnonzero(~np.isnan(values[:, k]))
        known, name = values[rows, k], frame.columns[k]
        if not (stretch := _frozen_stretch(known, bool(prices[k]))):
            continue
        first, last = stretch
        to_the_end = last == len(rows) - 1
        until = "the end" if to_the_end else time_text(frame.index[rows[last]])
        span = f"from {time_text(frame.index[rows[first]])} to {until}"
        where = f"at {known[first]:.6g} {span} ({counted(last - first, 'step')})"
        steps = np.abs(np.diff(known))
        lead_in = steps[max(0, first - _SHORTEST_FREEZE) : first]
        if prices[k] and first and lead_in.mean() < _PEGGED * steps.mean():
            log.note(f"{name} had all but stopped moving, and is pegged {where}.")
        elif prices[k] or to_the_end or not known[first] or last - first > len(rows) / 10:
            yield Fault(name, f"{name} is frozen {where}")
        else:
            brief.append(f"{name} {where}")
    if brief:  # Sensors often stick for a while, which changes a correlation little.
        log.note(f"Unchanged for a short stretch: {listed(brief, _MOST_SHOWN)}.")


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
