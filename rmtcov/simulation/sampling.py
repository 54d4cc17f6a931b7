"""Batches of samples: the task that runs on a worker."""

import reprlib
from numbers import Integral
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import ScenarioError
from ..scenario import Lagged, Levy, Scenario
from ..scenario.general import GeneralModel, not_a_model
from .estimators import spectrum
from .general import Draw, general_sampler
from .returns import returns
from .threads import one_blas_thread

Model = Scenario | GeneralModel

_BATCH_SECONDS = 0.25
_LARGEST_BATCH = 256
_MOST_ENTRIES = 2**31


def check_whole(name: str, value: Any, least: int) -> None:
    """Raise unless `value` is an integer of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        allowed = f"must be a whole number that is at least {least}, not {reprlib.repr(value)}"
        raise ScenarioError({name: allowed})


def _is_levy(scenario: Model) -> bool:
    return isinstance(scenario, Scenario) and isinstance(scenario.distribution, Levy)


def _is_lagged(scenario: Model) -> bool:
    return (
        scenario.lagged
        if isinstance(scenario, GeneralModel)
        else isinstance(scenario.estimator, Lagged)
    )


def check_request(scenario: Any, seed: Any, real: Any, independent_entries: Any) -> None:
    """Raise a `ScenarioError` for anything that cannot be sampled."""
    if not isinstance(scenario, Model):
        raise not_a_model(scenario)
    check_whole("seed", seed, 0)
    for name, flag in (("real", real), ("independent_entries", independent_entries)):
        if not isinstance(flag, bool | np.bool_):
            raise ScenarioError({name: f"must be true or false, not {reprlib.repr(flag)}"})
    if independent_entries and not _is_levy(scenario):
        raise ScenarioError(
            {"independent_entries": "must be false unless the distribution is levy"}
        )
    if isinstance(scenario, Scenario):
        scenario.require_room()
    elif real and not scenario.is_real:
        raise ScenarioError({"real": "must be false, since this model's covariance is complex"})
    if scenario.n * scenario.steps > _MOST_ENTRIES:
        sizes = f"{scenario.n} × {scenario.steps}"
        raise ScenarioError({"n": f"must leave N × T at most {_MOST_ENTRIES}, not {sizes}"})


def empty_rows(scenario: Model, count: int) -> Array:
    """Room for `count` samples: complex when lagged, else real."""
    return np.empty((count, scenario.n), complex if _is_lagged(scenario) else float)


def _sampler(scenario: Model, real: bool, independent_entries: bool) -> Draw:
    if isinstance(scenario, GeneralModel):
        return general_sampler(scenario, real)
    estimator = scenario.estimator.model_copy(update={"ewma": scenario.decay})
    return lambda rng: spectrum(returns(scenario, rng, real, independent_entries), estimator)


def sample_batch(
    scenario: Model,
    seed: int,
    first: int,
    count: int,
    real: bool = False,
    independent_entries: bool = False,
) -> Array:
    """The eigenvalues of samples first, …, first + count − 1, a row each."""
    check_request(scenario, seed, real, independent_entries)
    check_whole("first", first, 0)
    check_whole("count", count, 0)
    rows = empty_rows(scenario, count)
    # Overflow is not lost by this: it is found in the finished returns and raised there.
    with one_blas_thread(), np.errstate(over="ignore", divide="ignore", invalid="ignore"):
        sample = _sampler(scenario, real, independent_entries)
        for row in range(count):
            rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(first + row,)))
            rows[row] = sample(rng)
    return rows


def batch_size(scenario: Model) -> int:
    """Samples worth about a quarter of a second on one core, judged from the sizes alone."""
    if isinstance(scenario, GeneralModel):  # each batch factorises the covariance again
        return _LARGEST_BATCH
    short, long = sorted((scenario.n, scenario.steps))
    products = 10 if _is_levy(scenario) else 1
    square, cube = (900, 2) if _is_lagged(scenario) else (40, 0.3)
    nanoseconds = (
        1e5 + products * short * long * (35 + 0.2 * short) + short**2 * (square + cube * short)
    )
    return int(min(max(_BATCH_SECONDS * 1e9 / nanoseconds, 1), _LARGEST_BATCH))
