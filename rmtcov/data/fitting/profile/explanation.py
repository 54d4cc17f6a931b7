"""The profile as one of the models: fit it, judge it, and say what it shows."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ....scenario import Profile
from ...numerics.components import Components, principal_components
from ..goodness_of_fit import Judgement, judge, judge_shape, own_samples, sample_count, spectra_of
from ..results import Explanation, Fit
from ..sample import Sample, cost
from .description import describe
from .inference import SMALLEST, Inference

_FEWEST_FOR_HALVES = 40  # steps; a shorter half says too little to be fitted or to judge
_NEARLY_ALL = 0.8  # with this share of T components, it is the steps that limit the rank


def _effort(n: int, steps: int) -> tuple[int, int]:
    """The rounds of the fit and the samples that judge it. Small panels are noisier and cheaper."""
    return int(np.clip(7 / cost(n, steps) ** 0.7, 7, 36)), sample_count(n, steps)


def _halved(rounds: int, samples: int) -> tuple[int, int]:
    return rounds // 2, max(2, samples // 2)


def work(n: int, steps: int) -> int:
    """How often `fit_profile` reports a step done, at most."""
    return sum(_effort(n, steps)) + sum(_halved(*_effort(n, steps)))


def _without_relations(components: Components, n: int) -> tuple[Components, int]:
    """Leave out the components that exact relations take away, and count the rest.

    With more series than steps, components are missing anyway; then a few more say nothing.
    """
    seen = int(np.count_nonzero(components.variances > SMALLEST * components.variances[0]))
    steps = len(components.scores)
    kept = Components(
        components.variances[:seen], components.directions[:, :seen], components.scores[:, :seen]
    )
    if n >= steps - 1 and seen >= _NEARLY_ALL * steps:
        return kept, n
    return replace(kept, directions=np.eye(seen)), seen


def _held_out(
    components: Components,
    n: int,
    counts: tuple[int, int],
    done: Callable[[], object],
) -> Judgement | None:
    """A volatility that moves slowly puts the halves at different levels, so that is taken out."""
    half, rng = len(components.scores) // 2, np.random.default_rng(1)
    rows = components.scores[:half], components.scores[-half:]
    if 2 * half < _FEWEST_FOR_HALVES or not all(np.ptp(each, axis=0).any() for each in rows):
        return None
    (first, count), (second, _) = (
        _without_relations(principal_components(each - each.mean(axis=0)), n) for each in rows
    )
    inference = Inference(first, count)
    scenario = inference.scenario(inference.solve(counts[0], rng, done))
    return judge_shape(spectra_of(second), own_samples(scenario, counts[1], rng, done))


def fit_profile(sample: Sample, done: Callable[[], object]) -> Fit:
    """Calls `done` after each sample that it draws."""
    series, unit, rng = sample.series, sample.unit, np.random.default_rng(0)
    rounds, samples = _effort(series.n, series.steps)
    components, n = _without_relations(sample.components, series.n)
    inference = Inference(components, n)
    traits = inference.solve(rounds, rng, done)
    data, fitted = spectra_of(components, sample.lagged), inference.scenario(traits)
    judged = judge(data, own_samples(fitted, samples, rng, done)).scaled(unit)
    held_out = _held_out(components, n, _halved(rounds, samples), done)
    assert isinstance(fitted.assets, Profile)
    scale = float(fitted.assets.by_rank.sum() / series.n) if sample.equal_variances else 1.0
    scenario = inference.scenario(traits, unit / scale)
    numbers = describe(scenario, components, inference.groups(components), sample)
    known = {"screening": series.screening, "step": series.step}
    explanation = Explanation(
        numbers, judged, held_out, sample.rescaled, series.n - n, frozenset(), **known
    )
    p_value = min(judged.equal_time.p_value, judged.lagged.p_value)
    fit = Fit("profile", scenario, scale, (), 0.0, p_value, judged.matches, explanation, **known)
    return fit.given("direction") if judged.direction else fit
