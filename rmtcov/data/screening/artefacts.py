"""What passes for a signal in the panel as a whole: a transposed matrix, a few rows, one break."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...arrays import Array, Floats
from ...text import counted, listed, number, time_text
from ..numerics.components import PLAINLY_BEYOND, gram, leading_scores, standard_scores, white_edge
from .outcome import FEWEST_STEPS, Concern, Provenance, Remedy

# Steps two apart differ 1 + ρ times as much as neighbours do. In any order that means nothing, or
# that only sorts the series into groups, that ratio is 1.
_GRADUAL = 1.25
_FEWEST_COLUMNS = 50  # among fewer, chance can give that ratio
_ALIKE = 0.9  # a mean correlation that comes only from a level of its own in each row
_LEFT = 1 / 3  # of the excess over that edge; a market keeps more than this without its crash
# A wild step lies this many robust deviations out. The widest share of such steps, or of one
# stretch of time, that is an event rather than the series' fat tails or changing volatility.
_WILD, _FEW, _BRIEF = 6, 0.02, 0.1


def transposed(standard: Floats, source: Provenance) -> Concern | None:
    """An unlabelled matrix, wider than long, whose rows behave as series and whose columns do not.

    Either its values change gradually along each row and less so down each column, or each row has
    a level of its own, unlike that of the next.
    """
    steps, n = standard.shape
    is_wide = steps > 3 and n > max(steps, _FEWEST_COLUMNS)
    if source.time_is_labelled or "orientation" in source.given or not is_wide:
        return None
    levels, turned = standard.mean(axis=1), standard_scores(standard.T)
    down, across = _gradualness(standard_scores(turned.T)), _gradualness(turned)
    if across > _GRADUAL * max(1, down):
        sign = "change more gradually from one series to the next than from step to step"
    elif _ALIKE < levels.var() < 4 * np.diff(levels).var():
        sign = "are almost the same in every series, and jump from step to step"
    else:
        return None
    other = "time-in-rows" if source.transposed else "time-in-columns"
    return Concern(
        f"The {n:,} series over {steps:,} steps look like {steps:,} series over {n:,} steps, since "
        f"the values {sign}. Set the orientation either way to get a verdict.",
        {"orientation": other},
        refusal="No verdict until the orientation is known",
    )


def _gradualness(standard: Floats) -> float:
    """The typical squared change over two rows, over that from one row to the next."""
    near, far = (np.median(np.sum((standard[k:] - standard[:-k]) ** 2, axis=1)) for k in (1, 2))
    return float(far / near) if near else 1


def carried_by_few_rows(standard: Floats, times: pd.Index) -> Iterator[Concern]:
    """Whether the largest eigenvalue mostly goes with one end of the sample, or a few wild rows."""
    steps, n = standard.shape
    course = leading_scores(standard)
    edge = white_edge(n / steps)
    if course.var() < PLAINLY_BEYOND * edge:
        return
    limit = edge + _LEFT * (course.var() - edge)
    sizes = np.abs(course - np.median(course))
    wild = sizes > _WILD * 1.48 * np.median(sizes)
    wild &= wild.mean() <= _FEW or np.ptp(np.flatnonzero(wild)) < _BRIEF * steps
    shifted, lively = _shorter_side(course), _shorter_side(course**2)
    for blamed in (wild, shifted, lively & (lively.mean() <= _BRIEF)):
        # The first test is cheap, and nearly always settles it.
        if course[~blamed].var() > limit or steps - blamed.sum() < FEWEST_STEPS:
            continue
        rows = np.flatnonzero(blamed)
        cause, advice = _rows_text(rows, times), "If that is an artefact, leave it out."
        without = "that"
        if blamed is shifted and len(rows) > _BRIEF * steps:
            if np.ptp([np.median(course[side]) for side in (blamed, ~blamed)]) < course.std():
                continue  # a few wild values moved the mean
            change = time_text(times[np.flatnonzero(np.diff(blamed))[0] + 1])
            without, advice = cause, "Analyse one side of it."
            cause = f"one break or a trend around {change}"
        if (left := top_eigenvalue(standard[~blamed])) > limit:
            continue
        found = f"The strongest common movement comes from {cause}."
        effect = f"the largest eigenvalue is {number(left)}, not {number(top_eigenvalue(standard))}"
        remedy = cutting(rows, times)
        yield Concern(f"{found} Without {without} {effect}. {advice}", remedy, caveat=found)
        return


def top_eigenvalue(values: Floats) -> float:
    """Of the correlation matrix."""
    return float(np.linalg.eigvalsh(gram(standard_scores(values)))[-1])


def cutting(rows: Array, times: pd.Index) -> Remedy:
    """`start` and `end` for the longest stretch without these rows; none if most would go."""
    bounds = np.r_[-1, rows, len(times)]
    longest = int(np.argmax(np.diff(bounds)))
    first, last = bounds[longest] + 1, bounds[longest + 1] - 1
    if last - first <= max(FEWEST_STEPS, (len(times) - len(rows)) / 2):
        return {}
    ends = {"start": (first, 0), "end": (last, len(times) - 1)}
    # A bare date would stand for its whole day.
    exact = isinstance(times, pd.DatetimeIndex) and not times.is_normalized
    label = str if exact else time_text
    return {name: label(times[row]) for name, (row, end) in ends.items() if row != end}


def _shorter_side(course: Floats) -> Array:
    """The shorter side of the cut that best explains `course` by one mean before and one after."""
    steps = len(course)
    before = np.arange(1, steps)
    cut = 1 + np.argmax(np.cumsum(course - course.mean())[:-1] ** 2 / (before * (steps - before)))
    return (np.arange(steps) < cut) != (2 * cut > steps)


def _rows_text(rows: Array, times: pd.Index) -> str:
    labels = [time_text(times[row]) for row in rows[[0, -1]]]
    noun = "step" if pd.api.types.is_integer_dtype(times) else "the step at"
    if len(rows) == 1:
        return f"{noun} {labels[0]}"
    if rows[-1] - rows[0] == len(rows) - 1:
        return f"{'steps' if noun == 'step' else 'the steps from'} {labels[0]} to {labels[1]}"
    return f"{counted(len(rows), 'wild step')} ({listed(map(time_text, times[rows]), 3)})"
