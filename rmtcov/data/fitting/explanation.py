"""The profile as one of the models: fit it, judge it, and say what it shows."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...arrays import Complexes
from ..numerics.components import Components, principal_components
from .judging import Judgement, judge, judge_shape, own_samples, spectra_of
from .learnt import learn
from .profile import SMALLEST, Inference
from .results import Explanation, Fit

_FEWEST_FOR_HALVES = 40  # steps; a shorter half says too little to be fitted or to judge
_NEARLY_ALL = 0.8  # with this share of T modes, it is the steps that limit the rank


def _effort(n: int, steps: int) -> tuple[int, int]:
    """The rounds of the fit and the samples that judge it.

    Small panels are noisier and cheaper, so they get more: their cost is set against 500 × 1,000.
    """
    short = min(n, steps)
    cheaper = 500 * 1000 * (500 + 200) / (n * steps * (short + 200))
    return int(np.clip(7 * cheaper**0.7, 7, 36)), int(np.clip(3 * cheaper**0.6, 3, 24))


def _halved(rounds: int, samples: int) -> tuple[int, int]:
    return rounds // 2, max(2, samples // 2)


def work(n: int, steps: int) -> int:
    """How often `explain` reports a step done, at most."""
    return sum(_effort(n, steps)) + sum(_halved(*_effort(n, steps)))


def _without_relations(modes: Components, n: int) -> tuple[Components, int]:
    """Leave out the modes that exact relations between the series take away, and count the rest.

    With more series than steps, modes are missing anyway; then a few more say nothing.
    """
    seen = int(np.count_nonzero(modes.variances > SMALLEST * modes.variances[0]))
    steps = len(modes.scores)
    kept = Components(modes.variances[:seen], modes.directions[:, :seen], modes.scores[:, :seen])
    if n >= steps - 1 and seen >= _NEARLY_ALL * steps:
        return kept, n
    return replace(kept, directions=np.eye(seen)), seen


def _held_out(
    modes: Components,
    n: int,
    counts: tuple[int, int],
    done: Callable[[], object],
) -> Judgement | None:
    """A volatility that moves slowly puts the halves at different levels, so that is taken out."""
    half, rng = len(modes.scores) // 2, np.random.default_rng(1)
    rows = modes.scores[:half], modes.scores[-half:]
    if 2 * half < _FEWEST_FOR_HALVES or not all(np.ptp(each, axis=0).any() for each in rows):
        return None
    (first, count), (second, _) = (
        _without_relations(principal_components(each - each.mean(axis=0)), n) for each in rows
    )
    inference = Inference(first, count)
    scenario = inference.scenario(inference.solve(counts[0], rng, done))
    return judge_shape(spectra_of(second), own_samples(scenario, counts[1], rng, done))


def explain(
    modes: Components,
    lagged: Complexes,
    unit: float,
    standardised: bool,
    done: Callable[[], object],
) -> Fit:
    """The profile for these modes and lag-1 eigenvalues, which are in units of `unit`."""
    series, rng = len(modes.directions), np.random.default_rng(0)
    rounds, samples = _effort(series, len(modes.scores))
    modes, n = _without_relations(modes, series)
    inference = Inference(modes, n)
    traits = inference.solve(rounds, rng, done)
    data = spectra_of(modes, lagged[-len(modes.variances) :])
    judged = judge(data, own_samples(inference.scenario(traits), samples, rng, done)).scaled(unit)
    held_out = _held_out(modes, n, _halved(rounds, samples), done)
    scenario = inference.scenario(traits, unit)
    learnt = learn(scenario, modes, inference.groups(modes), unit)
    found = Explanation(learnt, judged, held_out, standardised, series - n)
    p_value = min(judged.equal_time.p_value, judged.lagged.p_value)
    return Fit("profile", scenario, 1.0, (), 0.0, p_value, judged.fits, found)
