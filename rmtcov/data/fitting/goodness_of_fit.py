"""Judge a model by real samples of its own, at the data's size.

The distance is Kolmogorov's. Between two samples of a right model it is not 0, so that is the
yardstick. At lag 1 it is the worst of three: of the moduli, the real parts and |imaginary parts|.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ...arrays import Complexes, Floats
from ...scenario import Scenario
from ...simulation.returns import returns
from ..numerics.components import Components, principal_components
from .sample import cost

FIT_LEVEL = 0.001  # a model fits unless its p-value is below this
# A model comes close within this multiple of its own samples' distance, as it does for all the real
# panels that were tried. A distance below the first bound hardly shows, and the second is gross.
_CLOSE, _SLIGHT, _GROSS = 2.5, 0.05, 0.6
# A few samples say little of their scatter, so it is taken to be at least this share of the mean.
_LEAST_SCATTER = 0.15
# The place where a spectrum differs most is named from this p-value down, though the model fits.
_WORTH_NAMING = 0.15
# Time has a direction if the asymmetry is this many times the model's, and exceeds it by this many
# of its standard deviations, which so few samples give only roughly.
_DIRECTED, _SURE = 1.2, 5


class Spectra(NamedTuple):
    """One sample's eigenvalues without zero modes, and the size of c(1) − c(1)ᵀ once whitened."""

    equal_time: Floats
    lagged: Complexes
    asymmetry: float

    def parts(self) -> dict[str, Floats]:
        lagged = self.lagged
        return {
            "eigenvalues": self.equal_time,
            "moduli": np.abs(lagged),
            "real parts": lagged.real,
            "imaginary parts": np.abs(lagged.imag),
        }

    def rescaled(self) -> "Spectra":
        """With a median eigenvalue of 1."""
        unit = np.median(self.equal_time)
        return Spectra(self.equal_time / unit, self.lagged / unit, self.asymmetry)


def spectra_of(components: Components, lagged: Complexes | None = None) -> Spectra:
    """`lagged` holds the eigenvalues of c(1), if they are already known."""
    lagged = components.lagged_eigenvalues(1) if lagged is None else lagged
    lagged = lagged[-len(components.variances) :]
    white = components.scores / np.sqrt(components.variances + np.median(components.variances))
    matrix = white[:-1].T @ white[1:]
    return Spectra(
        components.variances, lagged[lagged != 0], float(np.linalg.norm(matrix - matrix.T))
    )


def _excess(first: Floats, second: Floats) -> tuple[float, float]:
    """Where the shares above a value differ most: that value, and the first less the second."""
    x = np.concatenate([first, second])
    below = [np.searchsorted(np.sort(each), x, "right") / len(each) for each in (first, second)]
    worst = np.abs(below[1] - below[0]).argmax()
    return float(x[worst]), float(below[1][worst] - below[0][worst])


def _distances(first: Spectra, second: Spectra) -> tuple[float, float]:
    pairs = zip(first.parts().values(), second.parts().values(), strict=True)
    equal_time, *lagged = (abs(_excess(*pair)[1]) for pair in pairs)
    return equal_time, max(lagged)


@dataclass(frozen=True)
class Gap:
    """The mean `distance` from the data to a model's samples, and that between its `own`."""

    distance: float
    own: float
    p_value: float

    @property
    def ratio(self) -> float:
        return self.distance / self.own

    @property
    def fits(self) -> bool:
        return self.p_value >= FIT_LEVEL

    @property
    def close(self) -> bool:
        near = self.distance <= max(_CLOSE * self.own, _SLIGHT) and self.distance < _GROSS
        return self.fits or near


@dataclass(frozen=True)
class Miss:
    """The shares of one part of the spectrum that exceed `value`, in the data and in the model."""

    part: str
    value: float
    data: float
    model: float
    beyond_chance: bool


@dataclass(frozen=True)
class Judgement:
    """`misses` has the worst place in each spectrum that is notably far from the model.

    `largest` holds the data's largest lagged modulus, then the least and greatest of the samples'.
    `direction` is the data's asymmetry in time over the model's, or None if that is within chance.
    """

    equal_time: Gap
    lagged: Gap
    misses: tuple[Miss, ...]
    largest: tuple[float, float, float]
    direction: float | None

    @property
    def matches(self) -> bool:
        return self.equal_time.fits and self.lagged.fits

    @property
    def fits(self) -> bool:
        return self.matches and self.direction is None

    @property
    def close(self) -> bool:
        return self.equal_time.close and self.lagged.close

    def scaled(self, unit: float) -> "Judgement":
        """The same for eigenvalues that are `unit` times as large."""
        data, least, most = (unit * each for each in self.largest)
        misses = tuple(replace(miss, value=unit * miss.value) for miss in self.misses)
        return replace(self, misses=misses, largest=(data, least, most))


def _gap(to_data: Floats, own: Floats, count: int) -> Gap:
    """Distances are skewed, so the normal law is taken for their logarithm."""
    step = 0.5 / count  # by which a distance can at least be off
    usual = max(float(own.mean()), step)
    scatter = max(float(np.log(own + step).std()), _LEAST_SCATTER)
    excess = math.log((to_data.mean() + step) / (usual + step))
    return Gap(float(to_data.mean()), usual, float(ndtr(-excess / scatter)))


def _miss(data: Spectra, samples: list[Spectra], parts: list[str], gap: Gap) -> Miss:
    misses = []
    for part in parts:
        values, pooled = data.parts()[part], np.concatenate([s.parts()[part] for s in samples])
        value, excess = _excess(values, pooled)
        share = float(np.mean(values > value))
        misses.append(Miss(part, value, share, share - excess, not gap.fits))
    return max(misses, key=lambda miss: abs(miss.data - miss.model))


def sample_count(n: int, steps: int) -> int:
    """How many samples judge a model. Small panels are noisier and cheaper, so they get more."""
    return int(np.clip(3 / cost(n, steps) ** 0.6, 3, 24))


def sample_components(scenario: Scenario, rng: np.random.Generator) -> Components:
    """The components of one real sample, less its means as the data are."""
    series = returns(scenario, rng, real=True)
    series -= series.mean(axis=0)
    return principal_components(series)


def own_samples(
    scenario: Scenario, count: int, rng: np.random.Generator, done: Callable[[], object]
) -> list[Spectra]:
    """Call `done` after each."""
    samples = []
    for _ in range(count):
        samples.append(spectra_of(sample_components(scenario, rng)))
        done()
    return samples


def judge(data: Spectra, samples: list[Spectra]) -> Judgement:
    """Hold the data against a model's samples, and those against each other."""
    to_data = np.transpose([_distances(data, sample) for sample in samples])
    own = np.transpose([_distances(*pair) for pair in combinations(samples, 2)])
    equal_time, lagged = (_gap(*pair, len(data.lagged)) for pair in zip(to_data, own, strict=True))
    names = list(data.parts())
    misses = [
        _miss(data, samples, parts, gap)
        for gap, parts in ((equal_time, names[:1]), (lagged, names[1:]))
        if gap.p_value < _WORTH_NAMING
    ]
    moduli = [float(np.abs(each.lagged).max()) for each in (data, *samples)]
    largest = moduli[0], min(moduli[1:]), max(moduli[1:])
    usual = np.array([sample.asymmetry for sample in samples])
    directed = data.asymmetry > max(_DIRECTED * usual.mean(), usual.mean() + _SURE * usual.std())
    direction = float(data.asymmetry / usual.mean()) if directed else None
    return Judgement(equal_time, lagged, tuple(misses), largest, direction)


def judge_shape(data: Spectra, samples: list[Spectra]) -> Judgement:
    """The same apart from the overall level."""
    return judge(data.rescaled(), [sample.rescaled() for sample in samples])
