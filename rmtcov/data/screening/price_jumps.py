"""Splits, changes of unit and wrong prices, as they show in log returns."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...text import time_text
from .outcome import Concern, Provenance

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


@dataclass(frozen=True)
class Jump:
    """A return, by its place in the table. `undone` is the step that reverses it, if any."""

    column: int
    step: int
    undone: int | None


def jumps(frame: pd.DataFrame, source: Provenance) -> Iterator[Concern]:
    """Names the series and the date of each jump."""
    returns = frame.loc[:, frame.columns.isin(source.log_returns)]
    if faults := list(_faults(returns.to_numpy(float))):
        texts = [(returns.columns[jump.column], _described(jump, returns)) for jump in faults]
        advice = "One such step can outweigh all the others. Unless it really happened, correct it"
        yield Concern.of_faults(texts, advice, frame.shape[1])


def _faults(returns: Floats) -> Iterator[Jump]:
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
            yield jump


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


def _described(jump: Jump, returns: pd.DataFrame) -> str:
    dates, move = returns.index, returns.iat[jump.step, jump.column]
    if jump.undone is None:
        cause = ", like a split or a change of unit"
        if jump.step in (0, len(dates) - 1):
            cause += f", or a wrong {'last' if jump.step else 'first'} price"
    elif jump.undone == jump.step + 1:
        cause = " and comes straight back, like one wrong price"
    else:
        cause = f" and comes back at {time_text(dates[jump.undone])}, like a spell in other units"
    factor = float(f"{np.exp(min(abs(move), 700)):.3g}")
    size = f"{'rises' if move > 0 else 'falls'} by a factor of {factor:,g}"
    return f"{size} at {time_text(dates[jump.step])}{cause}"
