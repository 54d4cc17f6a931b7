"""The families of models, each a map from a box of free parameters to a model."""

import math
from dataclasses import dataclass

import numpy as np

from ....arrays import Floats
from ....scenario import Gaussian, PowerLaw, Sectors, StudentPerStep
from ...numerics.autoregression import memory_time
from .expectation import SimpleModel

_ASSET_NAMES = {
    1: "equal variances",
    2: "two sectors",
    3: "three sectors",
    0: "power-law variances",
}
# Where among the sorted variances the sectors may start out divided, besides at the widest gaps
# (of all, and of the upper half, since near N = T the smallest variances are far apart by chance).
_CUTS: dict[int, list[tuple[float, ...]]] = {
    1: [()],
    2: [(0.5,), (0.15,), (0.85,)],
    3: [(0.33, 0.67), (0.7, 0.95), (0.5, 1)],
}
_THINNEST_TAIL = 0.01  # the least 1/μ, where a tail can hardly be told from none
_BELOW, _ABOVE = 8, 5  # how far a log variance may go beyond those that were guessed


@dataclass(frozen=True)
class Guess:
    """Rough values to start from: the N variances in rising order, φ, and 1/μ."""

    variances: Floats
    ar_coefficient: float
    tail: float


@dataclass(frozen=True)
class Family:
    """`sectors` is 0 for a power law, and `memories` counts the distinct τ.

    The parameters are the assets', then artanh φ for each memory, then 1/μ for Student tails.
    Sectors have log variances, then each share as a part of what is left. A power law has the log
    of its smallest variance, the log of its width (μ − 1)(1 − λ_min)/μ, and 1/μ.
    """

    sectors: int
    memories: int = 0
    student: bool = False

    @property
    def name(self) -> str:
        time = "Student tails" if self.student else ["", "memory", "a memory each"][self.memories]
        if self.sectors == 1:
            return time or "white noise"
        return " with ".join(filter(None, [_ASSET_NAMES[self.sectors], time]))

    @property
    def _asset_parameters(self) -> int:
        return 2 * self.sectors - 1 if self.sectors else 3

    def bounds(self, guess: Guess, steps: int, drawn: bool) -> Floats:
        """Two rows, the lowest and the highest values.

        Variances `drawn` at random need μ ≥ 2: wilder draws would explain any few large factors.
        """
        exponent = (_THINNEST_TAIL, 0.5 if drawn else 0.95)
        variance = (math.log(guess.variances[0]) - _BELOW, math.log(guess.variances[-1]) + _ABOVE)
        one = 0.999 / len(guess.variances)
        assets = [variance] * self.sectors + [(one, 1 - one)] * (self.sectors - 1)
        memory = [(0, math.atanh(1 - 1 / steps))] * self.memories
        tails = [(_THINNEST_TAIL, 1)] * self.student
        return np.array([*(assets or [variance, variance, exponent]), *memory, *tails]).T

    def starts(self, guess: Guess) -> list[Floats]:
        variances, n = guess.variances, len(guess.variances)
        time = [math.atanh(guess.ar_coefficient)] * self.memories + [guess.tail] * self.student
        if not self.sectors:
            low = np.quantile(variances, 0.1)
            return [np.array([*np.log([low, np.median(variances) - low / 2]), 0.4, *time])]
        starts = []
        gaps = 1 + np.argsort(-np.diff(np.log(variances)), kind="stable")
        divisions = [np.clip(np.round(np.multiply(x, n)), 1, n - 1) for x in _CUTS[self.sectors]]
        divisions += [np.sort(each[: self.sectors - 1]) for each in (gaps, gaps[gaps >= n // 2])]
        for ends in sorted({tuple(each.astype(int)) for each in divisions}):
            groups = np.split(variances, ends)
            sizes = np.array([len(group) for group in groups])
            if len(groups) == self.sectors and sizes.all():
                parts = sizes / np.cumsum(sizes[::-1])[::-1]
                starts.append(np.array([*(np.log(g).mean() for g in groups), *parts[:-1], *time]))
        return starts

    def model(self, parameters: Floats, unit: float = 1) -> SimpleModel:
        """The model for data whose variances are `unit` times those that were fitted."""
        values = parameters.tolist()
        own, time = values[: self._asset_parameters], values[self._asset_parameters :]
        taus = [memory_time(math.tanh(each)) for each in time[: self.memories]] or [0.0]
        distribution = StudentPerStep(mu=1 / time[-1]) if self.student else Gaussian()
        if self.sectors:
            return SimpleModel(_sectors(own, taus, unit), distribution, 1.0)
        low = math.exp(own[0])
        mean = low + math.exp(own[1]) / (1 - own[2])
        assets = PowerLaw(mu=1 / own[2], lambda_min=min(low / mean, 1 - 1e-12), tau=taus[0])
        return SimpleModel(assets, distribution, mean * unit)


def _sectors(values: list[float], taus: list[float], unit: float) -> Sectors:
    count = (len(values) + 1) // 2
    shares, left = [], 1.0
    for part in [*values[count:], 1]:
        shares.append(left * part)
        left *= 1 - part
    order = sorted(range(count), key=values.__getitem__)
    return Sectors.model_construct(  # checking them would take a third of the fit's time
        variances=tuple(unit * math.exp(values[k]) for k in order),
        shares=tuple(shares[k] for k in order),
        tau=tuple(taus[k] for k in order) if len(taus) > 1 else taus[0],
    )


def quantities(model: SimpleModel) -> dict[str, float]:
    """What is reported of a model, by name."""
    assets = model.assets
    if isinstance(assets, PowerLaw):
        values = {
            "mean variance": model.scale,
            "power-law μ": assets.mu,
            "λ_min": assets.lambda_min,
        }
    elif len(assets.variances) == 1:
        values = {"σ²": assets.variances[0]}
    else:
        values = _numbered("σ²", assets.variances) | _numbered("share", assets.shares)
    values |= _numbered("τ", assets.tau) if isinstance(assets.tau, tuple) else {"τ": assets.tau}
    if isinstance(model.distribution, StudentPerStep):
        values["Student μ"] = model.distribution.mu
    return values


def _numbered(name: str, values: tuple[float, ...]) -> dict[str, float]:
    return {f"{name} of sector {k + 1}": value for k, value in enumerate(values)}


FAMILIES = (
    *(Family(count) for count in _ASSET_NAMES),
    *(Family(count, memories=1) for count in _ASSET_NAMES),
    *(Family(count, student=True) for count in _ASSET_NAMES),
    Family(2, memories=2),
)
