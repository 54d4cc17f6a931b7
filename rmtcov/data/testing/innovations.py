"""What is new in each series at each step, which is where a lead is looked for."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.fft import irfft, rfft

from ...arrays import Floats
from ..numerics.autoregression import one_step, whitening_filters
from ..numerics.components import standard_scores

_WILDEST = 5  # deviations; a single value beyond this is cut back to it
_REPEATS = 4  # standard errors; a pattern that is taken out needlessly only costs some power
_MOST_SERIES = 500  # that take part in choosing the direction of time


@dataclass(frozen=True)
class Filtered:
    """`values` without a repeating pattern, their `filters`, and each one's `own` innovations."""

    values: Floats
    filters: Floats
    own: Floats

    def common(self) -> Floats:
        """The series through one filter for all, which leaves their differences in timing alone."""
        return _innovations(self.values, self.filters.mean(axis=0, keepdims=True))


def prepared(standard: Floats) -> Filtered:
    values = _without_repeating_pattern(standard)
    filters = whitening_filters(values)
    return Filtered(values, filters, _innovations(values, filters))


def runs_forwards(forwards: Filtered, backwards: Filtered, lag: int) -> bool:
    """Which of a panel and its reverse to test. Swapping the two gives the opposite answer.

    Filtered against the direction in which they were made, two series with unequal memories have
    their link moved to a neighbouring lag and weakened, and it can pass for a lead. So the
    direction that shows less of a lead is tested, unless the other's lead is too strong to be such
    a remnant of any link in the first.
    """
    (lead, links), (lead_back, links_back) = (_strengths(x.own, lag) for x in (forwards, backwards))
    return lead > links_back if lead > lead_back else lead_back <= links


def _strengths(fresh: Floats, lag: int) -> tuple[float, float]:
    """Σ (c_ij² − c_ji²)² at `lag`, and the largest Σ c_ij⁴ at lag 0 or beside `lag`.

    The sums are over pairs, and fourth powers let one strong pair outweigh the noise of the rest.
    """
    rows = fresh[:, :: -(-fresh.shape[1] // _MOST_SERIES)].astype(np.float32)

    def squares(k: int) -> Floats:
        return ((rows[: len(rows) - k].T @ rows[k:]).astype(float) / len(rows)) ** 2

    def strength(pairs: Floats) -> float:
        return float(np.sum(np.triu(pairs, 1) ** 2))

    lagged, rivals = squares(lag), map(squares, {0, lag - 1, lag + 1})
    return strength(lagged - lagged.T), max(strength(np.maximum(c, c.T)) for c in rivals)


def _without_repeating_pattern(standard: Floats) -> Floats:
    """Each series less its mean at each phase of the period that repeats best, if any does.

    A short sample has too few frequencies for the flips to tell such a pattern from a lead. The
    evidence for a period is the sum of the autocorrelations at its multiples, once one-step memory
    is filtered out. Its error is reckoned as if all the series were one.
    """
    rows = standard_scores(standard[1:] - one_step(standard).mean() * standard[:-1])
    steps = len(rows)
    power = np.mean(abs(rfft(rows.astype(np.float32), 2 * steps, axis=0)) ** 2, axis=1)
    sums, terms = irfft(power)[:steps], np.arange(steps, 0, -1)
    evidence = {p: sums[p::p].sum() / np.sqrt(terms[p::p].sum()) for p in range(2, steps // 2 + 1)}
    period = max(evidence, key=evidence.__getitem__)
    if evidence[period] < _REPEATS:
        return standard
    phases = pd.DataFrame(standard).groupby(np.arange(len(standard)) % period)
    rest = standard - phases.transform("mean").to_numpy()
    return rest.round(9)  # of a series that only repeats, the rounding errors repeat too


def _innovations(standard: Floats, filters: Floats) -> Floats:
    """Each series through its row of `filters`, standardised."""
    order = filters.shape[1] - 1
    rows = np.zeros_like(standard[order:])
    for k, taps in enumerate(filters.T):
        rows += taps * standard[order - k : len(standard) - k]
    return standard_scores(rows)


def downweighted(rows: Floats) -> Floats:
    """Standardised rows with the wild steps weighted down, standardised again."""
    rows = standard_scores(rows / np.sqrt(1 + np.mean(rows**2, axis=1, keepdims=True)))
    return standard_scores(rows.clip(-_WILDEST, _WILDEST)).astype(np.float32)
