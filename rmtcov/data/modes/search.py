"""Every wave and cycle of a panel, each once."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from scipy.fft import rfft

from ...arrays import Floats
from .cycles import cycles_in_combinations, cycles_in_components, cycles_in_series
from .folds import FOLDS, split, stretches, tamed
from .fronts import without_ringing
from .resonance import Oscillation, distinct
from .waves import lags, travels, waves_at


def stages(steps: int) -> int:
    """How often the search advances."""
    return len(lags(steps)) + 2


def oscillations(
    standard: Floats, scores: Floats, advance: Callable[[], None]
) -> list[Oscillation]:
    """From the standardised series and their principal components."""
    values, steps = tamed(scores), len(scores)
    folds = split(values, stretches(steps, FOLDS))

    def in_combinations() -> Iterator[Oscillation]:
        for lag in lags(steps):
            yield from waves_at(values, folds, lag)
            advance()
        yield from cycles_in_combinations(values)
        yield from cycles_in_components(values, folds)
        advance()

    found = without_ringing(in_combinations(), rfft(values, axis=0))
    found = distinct([*found, *cycles_in_series(standard)])
    advance()
    if not lags(steps):
        return found
    return [replace(each, travels=each.travels or travels(values, folds, each)) for each in found]
