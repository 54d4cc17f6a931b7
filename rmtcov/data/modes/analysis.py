"""What moves in the data: the public function and its result."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...arrays import Array, Complexes, Floats
from ...plotting import plot
from ...progress import Progress, reporting
from ...scenario import Scenario
from ..numerics.autoregression import memory_time
from ..numerics.components import first_steps, principal_components
from ..result import Result
from ..standardised import standardise, whole_number
from .course import Course, course_of
from .folds import FOLDS, component_count, split, stretches
from .persistence import slowest_mode
from .prediction import predictability
from .resonance import Oscillation
from .search import oscillations, stages
from .transition import transition

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

SLOWEST = "slowest"

_MOST_CELLS = 2**23  # of a longer recording only the start is analysed
_COLUMNS = {
    **dict.fromkeys(["period", "decay", "share"], float),
    "travels": bool,
    **dict.fromkeys(["period_low", "period_high", "decay_low", "decay_high"], float),
}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Modes(Result):
    """What moves in the data. All times are in steps.

    Attributes
    ----------
    waves : DataFrame
        A row for each confirmed wave or cycle, the largest `share` of the variance first. It has
        the `period` and the `decay` (the time in which it forgets its phase, at most the length of
        the sample), their 95% intervals from `period_low` to `period_high` and from `decay_low` to
        `decay_high`, and whether it was seen to pass from series to series (`travels`).
    patterns : DataFrame
        Complex, with a row for each series and a column for each row of `waves`. The squared
        modulus is the wave's share of that series' variance. A larger angle peaks earlier.
    slowest : float
        The decay time −1/log ρ of the most persistent combination, ρ being its autocorrelation at
        one step, on held-out steps.
    slowest_in_sample : float
        The same on the steps that chose the combination, as TICA reports it. Noise lengthens it.
    predictable : dict
        The held-out R² of the next step, from each series' `"own"` past and from `"all"` series'.
    eigenvalues : ndarray
        Of the transition matrix c(1) c(0)⁻¹, by modulus. With nearly as many series as steps, or
        more, or over 1,000 of them, it is that of the leading principal components.
    noise : Scenario
        Independent series with the data's memories, whose law is drawn behind the eigenvalues.
    summary : str
        The result in words.
    """

    waves: pd.DataFrame
    patterns: pd.DataFrame
    slowest: float
    slowest_in_sample: float
    predictable: dict[str, float]
    eigenvalues: Complexes
    noise: Scenario
    # What the words and the figures need besides.
    steps: int  # that were analysed
    all_steps: int
    rank: int
    searched: int  # how many leading components
    persists: bool  # whether the slowest mode's memory is beyond chance
    slowest_pattern: pd.Series  # its correlation with each series
    slowest_wave: int | None  # the row of `waves` that the slowest mode mostly is
    marked: Complexes  # each wave's eigenvalue, or NaN
    courses: dict[int | str, Course]  # by row of `waves`, and for "slowest"

    def plot(self, kind: str = "eigenvalues", mode: int | str | None = None) -> "Figure":
        """Draw the "eigenvalues" over their noise, or one mode's "pattern" or "course" in time.

        `mode` is a row of `waves`, or "slowest". By default it is the first that there is.
        """
        return plot("data.modes.of_modes", self, kind, mode)

    def _table(self) -> pd.DataFrame:
        return self.waves


def modes(data: Any, seed: int = 0, *, progress: Progress = False) -> Modes:
    """Find the waves, the cycles and the slowest mode, and measure what the past foretells.

    Noise gives the transition matrix slow and oscillating eigenvalues too. So every combination
    of the series is learnt from some steps and judged on others. Of a recording with more than
    about eight million numbers only the start is analysed, and the summary says so.

    Parameters
    ----------
    data : panel, DataFrame or T × N array
        The oldest row first.
    seed : int
        As for the other analyses. Nothing here is drawn at random, so every seed gives one result.
    progress : bool or callable
        True shows a bar. A function is called with the steps done and their total.

    Returns
    -------
    Modes
        With `waves`, `patterns`, `slowest`, `predictable`, `eigenvalues` and a `summary`.

    Examples
    --------
    >>> import numpy as np, rmtcov
    >>> noise = np.random.default_rng(0).normal(size=(1000, 10))
    >>> phases = 2 * np.pi * (np.arange(1000)[:, None] - np.arange(10)) / 12
    >>> found = rmtcov.modes(noise + np.cos(phases))
    >>> found.waves[["period", "share", "travels"]].round(1)
       period  share  travels
    0    12.0    0.3     True
    """
    series = standardise(data)
    whole_number("seed", seed, 0)
    standard = first_steps(series.standard, _MOST_CELLS // series.n)
    steps, rows = len(standard), series.times
    allowed = series.screening.allows_verdict
    with reporting(progress, stages(steps) + 4, "Modes") as advance:
        components = principal_components(standard)
        scores = components.scores
        advance()
        found = oscillations(standard, scores, advance) if allowed else []
        described = [(*_complex_mode(standard, each, rows), each) for each in found]
        described.sort(key=lambda item: -np.linalg.norm(item[0]))
        patterns, found = [item[0] for item in described], [item[2] for item in described]
        courses: dict[int | str, Course] = {k: item[1] for k, item in enumerate(described)}
        folds = split(scores, stretches(steps, FOLDS))
        slowest = slowest_mode(scores, folds)
        loadings, slow_course = _real_mode(standard, slowest.course)
        advance()
        predictable = predictability(standard, scores, folds, [x.period.value for x in found])
        advance()
        sample = transition(components)
        marked = [sample.eigenvalue_of(x.filtered) if x.travels else np.nan for x in found]
        return Modes(
            waves=_as_table(found, patterns),
            patterns=pd.DataFrame(dict(enumerate(patterns)), series.names, dtype=complex),
            slowest=_decay(slowest.autocorrelation),
            slowest_in_sample=_decay(sample.top_autocorrelation),
            predictable=predictable,
            eigenvalues=sample.eigenvalues,
            noise=sample.noise(),
            steps=steps,
            all_steps=series.steps,
            rank=scores.shape[1],
            searched=min(scores.shape[1], component_count(steps)),
            persists=allowed and slowest.beyond_chance,
            slowest_pattern=pd.Series(loadings, series.names, name=SLOWEST),
            slowest_wave=_cycle_in(slow_course, found),
            marked=np.array(marked, complex),
            courses=courses | {SLOWEST: course_of(slow_course, rows)},
            screening=series.screening,
            step=series.step,
        )


def _decay(autocorrelation: float) -> float:
    return memory_time(autocorrelation) if autocorrelation < 1 else np.inf


def _cycle_in(course: Floats, found: list[Oscillation]) -> int | None:
    """The oscillation that holds most of a combination's variance, if one does."""
    parts = stretches(len(course), FOLDS)  # each has weights, and so a phase, of its own

    def explained(wave: Complexes) -> float:
        pairs = ((np.c_[wave[rows].real, wave[rows].imag], course[rows]) for rows in parts)
        return sum(float(y @ x @ np.linalg.lstsq(x, y)[0]) for x, y in pairs)

    shares = [explained(each.filtered) for each in found]
    return int(np.argmax(shares)) if 2 * max(shares, default=0) > course @ course else None


def _as_table(found: list[Oscillation], patterns: list[Array]) -> pd.DataFrame:
    rows = [
        (each.period.value, each.decay.value, np.mean(np.abs(pattern) ** 2), each.travels)
        + (*each.period[1:], *each.decay[1:])
        for each, pattern in zip(found, patterns, strict=True)
    ]
    return pd.DataFrame(rows, columns=list(_COLUMNS)).astype(_COLUMNS)


def _complex_mode(standard: Floats, found: Oscillation, rows: pd.Index) -> tuple[Array, Course]:
    """Each series' regression on the oscillation, and its course in the phase of the strongest."""
    filtered = found.filtered
    overlaps = standard.T @ np.c_[filtered.real, filtered.imag] @ np.array([1, -1j])
    pattern = overlaps / np.vdot(filtered, found.course) * np.sqrt(2 * found.power)
    phase = np.exp(1j * np.angle(pattern[np.abs(pattern).argmax()]))
    if np.iscomplexobj(found.course):
        values, smooth = (phase * found.course).real, (phase * filtered).real
    else:
        sign = 1 if phase.real > 0 else -1
        values, smooth = sign * found.course, 2 * sign * filtered.real
    course = course_of(values / values.std(), rows, found.period.value, smooth / values.std())
    return pattern / phase / np.maximum(1, np.abs(pattern)), course


def _real_mode(standard: Floats, course: Floats) -> tuple[Floats, Floats]:
    """Each series' correlation with a combination, and its values, signed by the strongest."""
    course = (course - course.mean()) / (course.std() + 1e-300)
    loadings = standard.T @ course / len(course)
    sign = 1 if loadings[np.abs(loadings).argmax()] > 0 else -1
    return sign * loadings, sign * course
