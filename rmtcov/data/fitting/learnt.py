"""What a fitted profile says about the data, as numbers."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.special import gammainccinv

from ...arrays import Floats
from ...scenario import Memory, Profile, Scenario, StudentSlow
from ...simulation.weights import slow_chi_squared
from ..numerics.components import Components
from .profile import log_volatility

# A line in a periodogram holds this share of the mode's variance, and stands this many times above
# the median of its neighbours, which a smooth spectrum does less than once in 10,000.
_LINE_SHARE, _LINE_HEIGHT = 0.1, 40
_NEIGHBOURS = np.array([*range(-8, -2), *range(3, 9)])
_MODES_WITH_LINES, _MODES_WITH_ECHOES = 5, 20
# An autocorrelation that falls this far below 0 and comes back as far above counts as a cycle.
_SWING = 0.1
# Standard errors by which an echo is a finding, and a hint. A cycle that fits only a few times into
# the sample widens its own standard error, so even a plain one may be no more than a hint.
_SURE_ECHO, _HINTED_ECHO = 4, 3
_FIRST_RISE = 0.7  # of the highest, which may be at a multiple of the period by chance
_FEWEST_CYCLES = 4  # in the sample, for a line; fewer could be a trend or long memory


@dataclass(frozen=True)
class Group:
    """The modes of ranks `first` to `last`, and their autocorrelation at lags 0, 1, 2 and so on.

    After `steps` steps it stays below 1/e; that is 0 if none of it is beyond chance. `period` is
    that of its cycle, if it has one, and `independent_steps` what the sample is worth to it.
    """

    first: int
    last: int
    autocorrelation: Floats
    steps: int
    period: float | None
    independent_steps: float


@dataclass(frozen=True)
class Learnt:
    """`true_eigenvalues` and `sample_eigenvalues` go from the largest down.

    `lines` maps the rank of a mode to the period of a steady cycle in the data themselves, and
    `echo` is the period of a less regular one. `hinted_echo` is the same on weaker evidence.
    `volatility` is its 90th percentile over its 10th, and `clustered` says that wild steps come
    together in the data. An autocorrelation below `chance` could be noise.
    """

    true_eigenvalues: Floats
    sample_eigenvalues: Floats
    groups: tuple[Group, ...]
    lines: dict[int, float]
    echo: float | None
    hinted_echo: float | None
    volatility: float
    clustered: bool
    chance: float
    steps: int

    @property
    def independent_steps(self) -> float:
        """The harmonic mean over the modes, since their errors add as its inverse."""
        errors = sum((g.last - g.first + 1) / g.independent_steps for g in self.groups)
        return self.groups[-1].last / errors


def _period(rho: Floats, chance: float) -> float | None:
    """The frequency of greatest power, if the autocorrelation swings."""
    least = max(_SWING, chance)
    if rho.min() > -least or rho[rho.argmin() :].max() < least:
        return None
    size = 16 * len(rho)
    peak = np.fft.rfft(rho, size).real.argmax()
    return float(size / peak) if peak else None


def _group(ranks: range, memory: Memory, series: Floats, kurtosis: float, chance: float) -> Group:
    """Memory and a cycle count only if the data's own `series` of these modes show them too.

    A sample variance has the error of T/(kurtosis · Σ_k ρ(k)²) independent Gaussian steps.
    """
    steps = len(series)

    def seen(lag: float) -> float:
        return float(np.sum(series[: -round(lag)] * series[round(lag) :]) / series.size)

    lags = np.arange(min(steps, int(8 * memory.time) + 9))
    rho = memory.autocorrelation(lags)
    strongest = 1 + int(np.abs(rho[1:]).argmax())
    remembers = min(abs(rho[strongest]), abs(seen(strongest))) > chance
    lasting = int(lags[np.abs(rho) >= np.exp(-1)].max()) + 1 if remembers else 0
    period = _period(rho, chance) if remembers else None
    if period and not seen(period / 2) < min(0, seen(period) - _SWING):
        period = None
    worth = steps / (kurtosis * (2 * np.sum(rho**2 * (1 - lags / steps)) - 1))
    return Group(ranks[0], ranks[-1], rho, lasting, period, max(1.0, float(worth)))


def _line(series: Floats) -> float | None:
    """The period of the strongest steady cycle that fits often enough into the series."""
    steps = len(series)
    power = np.abs(np.fft.rfft(series * np.hanning(steps))) ** 2
    if len(power) < 2 * len(_NEIGHBOURS):
        return None
    peak = _FEWEST_CYCLES + int(power[_FEWEST_CYCLES:].argmax())
    around = peak + _NEIGHBOURS
    floor = np.median(power[around[(around > 0) & (around < len(power))]])
    near = np.arange(peak - 1, min(peak + 2, len(power)))
    if power[near].sum() < _LINE_SHARE * power.sum() or power[peak] < _LINE_HEIGHT * floor:
        return None
    return float(steps / np.average(near, weights=power[near]))


def _echoes(modes: Components, groups: list[Group]) -> tuple[float | None, float | None]:
    """The lag at which the large modes' joint autocorrelation comes back: if sure, and if hinted.

    This finds a cycle that is too irregular to make a line, such as days with weekends among them.
    The error of a mode's autocorrelation is 1/√(independent steps), by Bartlett's formula.
    """
    scores, steps = modes.scores[:, :_MODES_WITH_ECHOES], len(modes.scores)
    shares = modes.variances[:_MODES_WITH_ECHOES] / modes.variances[:_MODES_WITH_ECHOES].sum()
    power = np.sum(np.abs(np.fft.rfft(scores, 2 * steps, axis=0)) ** 2, axis=1)
    rho = np.fft.irfft(power)[: steps // 3]
    rho /= rho[0]
    worth = np.repeat([g.independent_steps for g in groups], [g.last - g.first + 1 for g in groups])
    error = np.sqrt(np.sum(shares**2 / worth[: len(shares)]))
    rise = np.minimum(rho, rho - np.minimum.accumulate(rho))
    if rise.max() < max(_SWING, _HINTED_ECHO * error):
        return None, None
    first = int(np.argmax(rise > _FIRST_RISE * rise.max()))
    period = first + int(rho[first : first + first // 3 + 1].argmax())
    hinted = float(period) if period > 2 else None
    return (hinted if rise.max() >= _SURE_ECHO * error else None), hinted


def _clustered(modes: Components) -> bool:
    """Whether the volatility of a block foretells the next one's, by three standard errors."""
    logs = log_volatility(modes)
    logs -= logs.mean()
    return bool(logs[1:] @ logs[:-1] > 3 * (logs @ logs) / np.sqrt(len(logs)))


def learn(scenario: Scenario, modes: Components, grouped: list[Floats], unit: float) -> Learnt:
    """From a fitted profile, the data's modes in this `unit`, and their series by group."""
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
    groups = [_group(*part, kurtosis, chance) for part in parts]
    periods = enumerate(map(_line, modes.scores.T[:_MODES_WITH_LINES]), 1)
    lines = {rank: period for rank, period in periods if period}
    return Learnt(
        profile.by_rank,
        unit * modes.variances,
        tuple(groups),
        lines,
        *_echoes(modes, groups),
        volatility,
        _clustered(modes),
        chance,
        steps,
    )
