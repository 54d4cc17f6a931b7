"""One sample kept whole, with its series and its matrix, and what it shows of planted factors."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats
from ..errors import ScenarioError
from ..lazy import lazy
from ..scenario import Factor, Scenario, is_lagged
from .estimators import estimate, estimator_of, spectrum
from .returns import returns
from .sampling import check_request, check_whole, generator, require_memory, sampling


@dataclass(frozen=True, eq=False, repr=False)
class Sample:
    """`series` is T × N with the oldest row first; `eigenvalues` are ordered as in a `Run`."""

    scenario: Scenario
    series: Array
    eigenvalues: Array

    @lazy
    def matrix(self) -> Array:
        """The N × N estimator."""
        require_memory("n", 4 * self.scenario.n**2, f"a matrix of N = {self.scenario.n:,}")
        return estimate(self.series, estimator_of(self.scenario))


def draw(
    scenario: Scenario,
    rng: np.random.Generator,
    real: bool,
    independent_entries: bool,
    periodic: bool,
) -> Sample:
    """The sample that these random numbers give."""
    with sampling(scenario, independent_entries):
        series = returns(scenario, rng, real, independent_entries, periodic)
        return Sample(scenario, series, spectrum(series, estimator_of(scenario)))


def one_sample(
    scenario: Scenario,
    seed: int = 0,
    index: int = 0,
    real: bool = False,
    independent_entries: bool = False,
    periodic: bool = False,
) -> Sample:
    """What lies behind row `index` of `simulate(scenario, seed=seed)`."""
    check_request(scenario, seed, real, independent_entries, periodic)
    check_whole("index", index, 0)
    return draw(scenario, generator(seed, index), real, independent_entries, periodic)


class FactorSamples(NamedTuple):
    """A row for each sample, and a column for each of `assets.planted`, so two for a wave.

    A factor's mode is the eigenvector that points most nearly along it. Above the threshold that is
    the outlier. Below, it is one of the bulk, and its overlap falls with N.
    """

    values: Array  # the eigenvalue of the factor's mode
    overlaps: Floats  # the squared cosine between that mode and the factor, or the wave's plane


def _directions(planted: tuple[Factor, ...]) -> Array:
    """A row for each planted mode, among the planted series: (1, ±i) for the two of a wave."""
    directions = np.eye(len(planted), dtype=complex)
    for k, factor in enumerate(planted):
        if factor.frequency > 0:
            directions[k : k + 2, k : k + 2] = [[1, 1j], [1, -1j]]
    return directions


def factor_samples(
    scenario: Scenario, samples: int = 5, seed: int = 0, real: bool = False, periodic: bool = False
) -> FactorSamples:
    """Where the planted factors show in the first `samples` samples of a run."""
    check_request(scenario, seed, real, False, periodic)
    check_whole("samples", samples, 1)
    count = len(scenario.assets.planted)
    if not count:
        raise ScenarioError({"assets.factors": "must list at least one variance, not []"})
    solve = np.linalg.eig if is_lagged(scenario) or scenario.whitened else np.linalg.eigh
    directions, rows = _directions(scenario.assets.planted), []
    for index in range(samples):
        values, vectors = solve(one_sample(scenario, seed, index, real, False, periodic).matrix)
        planted = vectors[-count:]  # the factors are the last series
        nearest = np.abs(directions.conj() @ planted).argmax(axis=1)
        overlaps = ((directions != 0) * np.abs(planted[:, nearest].T) ** 2).sum(axis=1)
        rows.append((values[nearest] if is_lagged(scenario) else values[nearest].real, overlaps))
    return FactorSamples(*map(np.array, zip(*rows, strict=True)))
