"""Batches of samples: the task that runs on a worker."""

import reprlib
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Integral
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import ScenarioError
from ..machine import memory
from ..scenario import Levy, Scenario, is_lagged
from ..scenario.general import GeneralModel, not_a_model
from .estimators import estimator_of, spectrum
from .general import Draw, general_sampler
from .returns import returns, warm_up
from .threads import one_blas_thread

Model = Scenario | GeneralModel

_BATCH_SECONDS = 0.25
_LARGEST_BATCH = 256
_MOST_ENTRIES = 2**31
# The peak memory of one sample, in arrays of its own size (measured with N = T, the worst case).
_COPIES, _COPIES_OF_FREE_LEVY, _COPIES_OF_STABLE = 7, 10, 28


def check_whole(name: str, value: Any, least: int) -> None:
    """Raise unless `value` is an integer of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        allowed = f"must be a whole number that is at least {least}, not {reprlib.repr(value)}"
        raise ScenarioError({name: allowed})


def _is_levy(scenario: Model) -> bool:
    return isinstance(scenario, Scenario) and isinstance(scenario.distribution, Levy)


def check_request(
    scenario: Any, seed: Any, real: Any, independent_entries: Any, periodic: Any = False
) -> None:
    """Raise a `ScenarioError` for anything that cannot be sampled."""
    if not isinstance(scenario, Model):
        raise not_a_model(scenario)
    check_whole("seed", seed, 0)
    flags = {"real": real, "independent_entries": independent_entries, "periodic": periodic}
    for name, flag in flags.items():
        if not isinstance(flag, bool | np.bool_):
            raise ScenarioError({name: f"must be true or false, not {reprlib.repr(flag)}"})
    if independent_entries and not _is_levy(scenario):
        allowed = "must be false unless the distribution is levy"
        raise ScenarioError({"independent_entries": allowed})
    if isinstance(scenario, Scenario):
        scenario.require_room()
    elif periodic:
        raise ScenarioError({"periodic": "must be false for a model that is given by matrices"})
    elif real and not scenario.is_real:
        raise ScenarioError({"real": "must be false, since this model's covariance is complex"})
    if scenario.n * scenario.steps > _MOST_ENTRIES:
        sizes = f"{scenario.n:,.12g} × {scenario.steps:,.12g}"
        raise ScenarioError({"n": f"must leave N × T at most {_MOST_ENTRIES:,}, not {sizes}"})


def require_memory(field: str, entries: int, what: str) -> None:
    """Raise unless so many complex numbers fit in memory, before any is asked for."""
    if 16 * entries > (room := memory()):
        need = f"{what} needs about {min(entries, 1e300) / 2**26:.3g} GiB of memory"
        raise ScenarioError({field: f"must be smaller: {need}, and there are {room / 2**30:.3g}"})


@contextmanager
def sampling(scenario: Model, independent_entries: bool) -> Iterator[None]:
    """Check that a sample fits in memory, and keep to one BLAS thread while it is drawn.

    Overflow is silent here but not lost: it is found in the finished returns and raised there.
    """
    n, steps, copies = scenario.n, scenario.steps, _COPIES
    if isinstance(scenario, Scenario) and isinstance(law := scenario.distribution, Levy):
        copies = _COPIES_OF_STABLE if independent_entries else _COPIES_OF_FREE_LEVY
        steps += warm_up(scenario.assets, law) if independent_entries else 0
    require_memory("n", copies * (n + 1) * steps, f"a sample of N × T = {n:,} × {scenario.steps:,}")
    with one_blas_thread(), np.errstate(over="ignore", divide="ignore", invalid="ignore"):
        yield


def generator(seed: int, index: int) -> np.random.Generator:
    """The random numbers of one sample of a run."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(index,)))


def empty_rows(scenario: Model, count: int) -> Array:
    """Room for `count` samples: complex when lagged, else real."""
    require_memory("samples", count * scenario.n, f"a run of {reprlib.repr(count)} samples")
    return np.empty((count, scenario.n), complex if is_lagged(scenario) else float)


def _sampler(scenario: Model, real: bool, independent_entries: bool, periodic: bool) -> Draw:
    if isinstance(scenario, GeneralModel):
        return general_sampler(scenario, real)
    estimator, entries = estimator_of(scenario), (real, independent_entries, periodic)
    return lambda rng: spectrum(returns(scenario, rng, *entries), estimator)


def sample_batch(
    scenario: Model,
    seed: int,
    first: int,
    count: int,
    real: bool = False,
    independent_entries: bool = False,
    periodic: bool = False,
) -> Array:
    """The eigenvalues of samples first, …, first + count − 1, a row each."""
    check_request(scenario, seed, real, independent_entries, periodic)
    check_whole("first", first, 0)
    check_whole("count", count, 0)
    with sampling(scenario, independent_entries):
        rows = empty_rows(scenario, count)
        sample = _sampler(scenario, real, independent_entries, periodic)
        for row in range(count):
            rows[row] = sample(generator(seed, first + row))
    return rows


def batch_size(scenario: Model) -> int:
    """Samples worth about a quarter of a second on one core, judged from the sizes alone."""
    if isinstance(scenario, GeneralModel):  # each batch factorises the covariance again
        return _LARGEST_BATCH
    short, long = sorted(min(size, _MOST_ENTRIES) for size in (scenario.n, scenario.steps))
    # Rough costs of drawing and multiplying the returns, and of solving for the eigenvalues.
    products = 10 if _is_levy(scenario) else 1
    square, cube = (900, 2) if is_lagged(scenario) else (40, 0.3)
    nanoseconds = (
        1e5 + products * short * long * (35 + 0.2 * short) + short**2 * (square + cube * short)
    )
    return int(min(max(_BATCH_SECONDS * 1e9 / nanoseconds, 1), _LARGEST_BATCH))
