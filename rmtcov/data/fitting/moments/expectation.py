"""The mean and the covariance that a model gives to the measures."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import gammaincinv, ndtr, polygamma

from ....arrays import Floats
from ....scenario import Gaussian, PowerLaw, Sectors, StudentPerStep
from ....simulation.assets import population
from .determinant import Determinants, Population
from .measures import LAG_SHIFTS, LAGGED, LAGS, SHIFTS, Measures

# A lagged measure is the derivative in κ of log det(s + c(0) + κ c(t)), taken over this step.
_KAPPA = 1e-3
_BANDS = 40  # of frequency, at most, whatever T is
# Nodes for averaging over the volatility, as normal scores.
_NORMAL = np.linspace(-5, 5, 41)
_NORMAL_WEIGHTS = np.exp(-(_NORMAL**2) / 2) / np.exp(-(_NORMAL**2) / 2).sum()


@dataclass(frozen=True)
class SimpleModel:
    """`scale` multiplies all the variances."""

    assets: Sectors | PowerLaw
    distribution: Gaussian | StudentPerStep
    scale: float

    @property
    def mean_variance(self) -> float:
        if isinstance(self.assets, PowerLaw):
            return self.scale
        return self.scale * float(np.dot(self.assets.variances, self.assets.shares))


@lru_cache(maxsize=8)
def _frequencies(steps: int) -> tuple[Floats, Floats, Floats]:
    """Nodes ω and amounts that stand for j = 1 … T − 1, and every probe's filter on them.

    Bands are narrow near 0, where memory peaks, and each has the two nodes of a Gauss rule.
    """
    cuts = np.unique(np.round(1 + (steps - 1) * np.linspace(0, 1, _BANDS + 1) ** 3))
    sizes, middles = np.diff(cuts), (cuts[:-1] + cuts[1:] - 1) / 2
    offsets = np.sqrt((sizes**2 - 1) / 12)
    nodes = np.pi / steps * np.concatenate([middles - offsets, middles + offsets])
    tilts = _KAPPA * np.cos(np.outer(LAGS, nodes))
    filters = 1 + np.vstack([np.zeros((SHIFTS, len(nodes))), tilts, -tilts])
    return nodes, np.tile(sizes, 2) / (2 * steps), filters


def _power(tau: float, nodes: Floats, steps: int) -> Floats:
    """The variance of a cosine coefficient of T steps of AR(1) noise, to order 1/T.

    With l = 1 + φ² − 2φ cos ω it is (1 − φ²)/l · (1 − 2φ(1 − φ)(1 + cos ω)/((1 + φ) l T)).
    """
    phi, cosines = np.exp(-1 / tau) if tau else 0, np.cos(nodes)
    level = 1 + phi**2 - 2 * phi * cosines
    ends = 2 * phi * (1 - phi) / ((1 + phi) * steps) * (1 + cosines) / level
    return (1 - phi**2) / level * (1 - ends)


def _rows(*rows: Floats) -> Floats:
    """A profile: the two rows, or the one and zeros."""
    return np.array([*rows, np.zeros(len(rows[0]))][:2])


def _series(model: SimpleModel, n: int, steps: int) -> Population:
    assets = model.assets
    if isinstance(assets, PowerLaw):
        return Population(np.full(n, 1 / steps), _rows(model.scale * population(assets, n)[0]))
    variances = model.scale * np.array(assets.variances)
    profile = np.diag(variances) if isinstance(assets.tau, tuple) else _rows(variances)
    return Population(np.array(assets.shares) * n / steps, profile)


def _scatter(effects: Floats, counts: Floats) -> Floats:
    """The covariance of a sum of independent draws, of which `counts` are expected of each sort."""
    centred = effects - (effects @ counts / counts.sum())[:, None]
    return (centred * counts) @ centred.T


class Expectation:
    """Student volatility varies in time and memory in frequency, so no model here has both."""

    def __init__(self, model: SimpleModel, data: Measures) -> None:
        self._data, steps = data, data.steps
        self._series = _series(model, data.n, steps)
        self._mu = model.distribution.mu if isinstance(model.distribution, StudentPerStep) else 0
        if self._mu:
            volatilities = self._mu / (2 * gammaincinv(self._mu / 2, ndtr(_NORMAL)))
            self._times = Population(_NORMAL_WEIGHTS * (1 - 1 / steps), _rows(volatilities))
            shifts = data.shifts
            filters: Floats = np.ones((SHIFTS, len(volatilities)))
        else:
            nodes, amounts, filters = _frequencies(steps)
            powers = [_power(tau, nodes, steps) for tau in np.atleast_1d(model.assets.tau)]
            self._times = Population(amounts, _rows(*powers))
            shifts = np.concatenate([data.shifts, data.shifts[LAG_SHIFTS], data.shifts[LAG_SHIFTS]])
        self._probes = Determinants(self._series, self._times, shifts, filters)

    def _as_measures(self, probes: Floats) -> Floats:
        """Turn a row for each probe into a row for each measure; those without a probe are 0."""
        rows = np.zeros((len(self._data.values), *probes.shape[1:]))
        rows[:SHIFTS] = probes[:SHIFTS]
        if not self._mu:
            rows[LAGGED] = (probes[LAGGED] - probes[LAGGED.stop :]) / (2 * _KAPPA)
        return rows

    def mean(self) -> Floats:
        mean = self._as_measures(self._probes.mean(self._data.steps))
        if self._mu:
            mean[LAGGED], mean[-1] = self._data.shuffled[0], polygamma(1, self._mu / 2)
        return mean

    def covariance(self) -> Floats:
        steps = self._data.steps
        covariance = self._as_measures(self._as_measures(self._probes.covariance()).T)
        covariance[-1, -1] = self._data.errors[-1] ** 2
        if self._mu:
            covariance[LAGGED, LAGGED] = self._data.shuffled[1]
            logs = np.log(self._times.profile[0])
            effects = self._as_measures(self._probes.by_time)
            effects[-1] = (logs - logs @ _NORMAL_WEIGHTS) ** 2 / steps
            covariance += _scatter(effects, steps * self._times.amounts)
        return covariance

    def sampling_of_series(self) -> Floats:
        """What the covariance gains if the series' variances are a random sample of the model's."""
        effects = self._as_measures(self._probes.by_series)
        return _scatter(effects, self._data.steps * self._series.amounts)
