"""What a fitted profile says about the data, as numbers."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from types import MappingProxyType
from typing import ClassVar

import numpy as np
from scipy.special import gammainccinv

from ....arrays import Floats
from ....scenario import Memory, Profile, Scenario, StudentSlow
from ....simulation.weights import slow_chi_squared
from ...numerics.components import Components
from ...numerics.tails import volatility_spread
from ..sample import Sample
from .inference import log_volatility


@dataclass(frozen=True)
class Group:
    """The components of ranks `first` to `last`, and their autocorrelation at lags 0, 1, 2, …

    After `steps` steps it stays below 1/e; that is 0 if none of it is beyond chance.
    `independent_steps` is what the sample is worth to them.
    """

    first: int
    last: int
    autocorrelation: Floats
    steps: int
    independent_steps: float

    period: ClassVar[None] = None  # kept for older programs: `rmtcov.modes` finds cycles


@dataclass(frozen=True)
class Description:
    """`true_eigenvalues` and `sample_eigenvalues` go from the largest down.

    `volatility` is its 90th percentile over its 10th. `fat_tails` says that the data have wild
    steps, and `clustered` that they come together. Autocorrelations below `chance` may be noise.
    """

    true_eigenvalues: Floats
    sample_eigenvalues: Floats
    groups: tuple[Group, ...]
    volatility: float
    fat_tails: bool
    clustered: bool
    chance: float
    steps: int

    # Kept for older programs: `rmtcov.modes` finds cycles.
    lines: ClassVar[Mapping[int, float]] = MappingProxyType({})
    echo: ClassVar[None] = None
    hinted_echo: ClassVar[None] = None

    @property
    def independent_steps(self) -> float:
        """The harmonic mean over the components, since their errors add as its inverse."""
        errors = sum((g.last - g.first + 1) / g.independent_steps for g in self.groups)
        return self.groups[-1].last / errors


def _group(ranks: range, memory: Memory, series: Floats, kurtosis: float, chance: float) -> Group:
    """Memory counts only if the data's own `series` of these components show it too.

    A sample variance has the error of T/(kurtosis · Σ_k ρ(k)²) independent Gaussian steps.
    """
    steps = len(series)
    lags = np.arange(min(steps, int(8 * memory.time) + 9))
    rho = memory.autocorrelation(lags)
    strongest = 1 + int(np.abs(rho[1:]).argmax())
    seen = np.sum(series[:-strongest] * series[strongest:]) / series.size
    remembers = min(abs(rho[strongest]), abs(seen)) > chance
    lasting = int(lags[np.abs(rho) >= np.exp(-1)].max()) + 1 if remembers else 0
    worth = steps / (kurtosis * (2 * np.sum(rho**2 * (1 - lags / steps)) - 1))
    return Group(ranks[0], ranks[-1], rho, lasting, max(1.0, float(worth)))


def _clustered(components: Components) -> bool:
    """Whether the volatility of a block foretells the next one's, by three standard errors."""
    logs = log_volatility(components)
    logs -= logs.mean()
    return bool(logs[1:] @ logs[:-1] > 3 * (logs @ logs) / np.sqrt(len(logs)))


def describe(
    scenario: Scenario, components: Components, grouped: list[Floats], sample: Sample
) -> Description:
    """From a fitted profile, the components that it describes, and their series by group."""
    profile, law, steps = scenario.assets, scenario.distribution, scenario.steps
    assert isinstance(profile, Profile)
    kurtosis = volatility = 1.0
    if isinstance(law, StudentSlow):
        squares = 1 / slow_chi_squared(law.mu, steps, 0)
        kurtosis = float(np.mean(squares**2) / np.mean(squares) ** 2)
        volatility = float(np.sqrt(np.divide(*gammainccinv(law.mu / 2, [0.1, 0.9]))))
    chance = 3 * (kurtosis / steps) ** 0.5
    ranks = [range(a + 1, b + 1) for a, b in pairwise([0, *profile.cuts, scenario.n])]
    parts = zip(ranks, profile.group_memories, grouped, strict=False)
    groups = tuple(_group(*part, kurtosis, chance) for part in parts)
    seen, fat = sample.unit * components.variances, volatility_spread(sample.series.standard).fat
    clustered = _clustered(components)
    return Description(profile.by_rank, seen, groups, volatility, fat, clustered, chance, steps)
