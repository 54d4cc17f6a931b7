"""Fit a profile with slow volatility by indirect inference.

Three things are measured on the principal components: their log variances, the partial
autocorrelations of each group of them, and the spread of the volatility. Each is a biased estimate
of one kind of parameter. So the model is simulated at the data's size and measured in the same way,
and what its measures lack is added to its parameters, round after round.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, isotonic_regression
from scipy.special import polygamma

from ....arrays import Array, Floats
from ....scenario import Gaussian, Profile, Scenario, StudentSlow
from ....scenario.memory import autoregression
from ....simulation.weights import slow_chi_squared
from ...numerics.autoregression import STEPS_A_COEFFICIENT
from ...numerics.components import Components
from ..goodness_of_fit import sample_components

# The largest components have a variance each, and the rest are interpolated between knots.
_SINGLE_VARIANCES, _KNOTS = 5, 14
# The largest components have a memory each, and the rest are cut into groups at these shares.
_SINGLE_MEMORIES, _GROUP_CUTS = 3, (0.1, 0.3, 0.6)
_ORDER = 4  # of each group's autoregression: room for a decay and a cycle together
# Noise blurs the variances, so their measures answer by less than they move. Under 2 is stable.
_BOOST = 1.4
_BULK_REACH = 2  # no component weighs more in the bulk than this many times the upper quartile
BLOCK = 5  # steps over which the volatility is measured
_IDLE = 0.01  # of the mean is added to each block, lest idle steps dominate the logarithms
# Beyond this μ the volatility moves by under 7%, and the returns count as Gaussian.
_FEWEST_DEGREES, _MOST_DEGREES = 2.0, 100.0
# The solver's reach: the smallest variance over the largest, and the longest memory in steps.
SMALLEST, _LONGEST = 1e-10, 10_000
_LEAST_INNOVATION = 1e-7
_FADE = 0.97  # a memory beyond that reach is shrunk by this factor until it is just within
# For data that no profile describes, such as a ring of leads, the memory would run away. It stays
# between the group's measure and the pooled one, give or take these shares of it and of its row.
_OWN_SHARE, _ROW_SHARE = 0.5, 0.1


class Traits(NamedTuple):
    """What is measured on a sample; and, with the variances at the knots, a model's parameters."""

    log_variances: Floats
    partials: Floats  # through artanh, a row for each group, then one for the bulk as a whole
    spread: float  # the variance of the logarithm of the squared volatility


def _partials(scores: Floats, order: int) -> Floats:
    """The partial autocorrelations that these columns share, by least squares."""
    steps, lags = len(scores), range(order + 1)
    products = [np.einsum("ai,ai->a", scores[: steps - k], scores[k:]) for k in lags]
    gram = np.array(
        [[products[abs(i - j)][min(i, j) :][: steps - order].sum() for i in lags] for j in lags]
    )
    gram += 1e-12 * np.trace(gram) * np.eye(order + 1)  # a pure wave has no noise at all
    inverses = (np.linalg.inv(gram[: k + 1, : k + 1]) for k in lags[1:])
    return np.array([-each[0, -1] / np.sqrt(each[0, 0] * each[-1, -1]) for each in inverses])


def log_volatility(components: Components) -> Floats:
    """The logarithm of the mean squared length of the steps in each block.

    All but the smallest components count alike. Fully whitened, the steps would all be as long.
    """
    lengths = components.scores**2 @ (1 / (components.variances + np.median(components.variances)))
    blocks = lengths[: len(lengths) // BLOCK * BLOCK].reshape(-1, BLOCK).mean(axis=1)
    return np.log(blocks + _IDLE * blocks.mean())


def _degrees(spread: float) -> float:
    """The μ at which log χ² has this variance, which is the trigamma function of μ/2."""
    return 2 * brentq(lambda half: polygamma(1, half) - spread, 0.5, _MOST_DEGREES)


class Inference:
    """The fit to one panel of `n` series, given its components."""

    def __init__(self, components: Components, n: int) -> None:
        self._n = n
        self._steps, self._seen = components.scores.shape
        self._order = int(np.clip(self._steps // STEPS_A_COEFFICIENT, 1, _ORDER))
        # With N > T there are fewer components than ranks. The large ones keep theirs.
        places = np.linspace(0, 1, self._seen)
        self._ranks = np.round(np.arange(1, self._seen + 1) + (n - self._seen) * places**2)
        single = min(_SINGLE_VARIANCES, self._seen)
        between = (1 - np.cos(np.linspace(0, np.pi, _KNOTS + 1))) / 2
        knots = [*range(single), *(single - 1 + (self._seen - single) * between)]
        self._knots = np.unique(np.round(knots).astype(int))
        cuts = np.round([*range(1, _SINGLE_MEMORIES + 1), *np.multiply(_GROUP_CUTS, self._seen)])
        self._cuts = np.unique(cuts[(cuts > 0) & (cuts < self._seen)]).astype(int)
        nodes = self._ranks[self._knots]
        self._hats = np.array([np.interp(self._ranks, nodes, row) for row in np.eye(len(nodes))])
        self._masses, self._smooth = self._hats.sum(axis=1), np.linalg.pinv(self._hats.T)
        self.target = self.measure(components)

    def _kept(self, components: Components) -> Array:
        """Components that a sample lacks, or that rounding has lost, count as its last."""
        return np.minimum(np.arange(self._seen), len(components.variances) - 1)

    def groups(self, components: Components) -> list[Floats]:
        """The series of each group's components, at unit variance."""
        standard = components.scores / np.sqrt(components.variances)
        return np.split(standard[:, self._kept(components)], self._cuts, 1)

    def measure(self, components: Components) -> Traits:
        variances, groups = components.variances[self._kept(components)], self.groups(components)
        # With many series to a step, components sort themselves by frequency. Only their sum, each
        # with its own variance, then shows the memory of the series. Factors must not swamp it.
        most = _BULK_REACH * np.quantile(components.variances, 0.75)
        groups.append(components.scores * np.sqrt(np.minimum(1, most / components.variances)))
        partials = np.clip([_partials(group, self._order) for group in groups], -0.9999, 0.9999)
        spread = float(log_volatility(components).var())
        return Traits(self._smooth @ np.log(variances), np.arctanh(partials), spread)

    def _is_out_of_reach(self, partials: Floats) -> bool:
        """Whether a group's memory, as it is rounded, leaves too little noise or lasts too long."""
        if np.prod(np.cosh(partials)) ** -2 < _LEAST_INNOVATION:
            return True
        return autoregression(np.tanh(partials).round(5)).time > min(self._steps, _LONGEST)

    def _allowed(self, traits: Traits) -> Traits:
        """The nearest parameters with falling variances, within the solver's reach."""
        logs = isotonic_regression(traits.log_variances, weights=self._masses, increasing=False).x
        seen = self.target.partials
        reach = _OWN_SHARE * abs(seen) + _ROW_SHARE * abs(seen).max(axis=1, keepdims=True)
        reach += 4 / self._steps  # the bias of an autocorrelation
        low, high = np.minimum(seen, seen[-1]) - reach, np.maximum(seen, seen[-1]) + reach
        partials = np.clip(traits.partials, low, high)
        for row in partials:
            while self._is_out_of_reach(row):
                row *= _FADE
        spread = np.clip(traits.spread, 0, polygamma(1, _FEWEST_DEGREES / 2))
        return Traits(np.maximum(logs, logs[0] + np.log(SMALLEST)), partials, float(spread))

    def scenario(self, traits: Traits, unit: float = 1) -> Scenario:
        """The model, rounded to fit in a link. Its volatility has mean square 1 over T steps."""
        profile = Profile(
            variances=tuple(float(f"{unit * x:.4g}") for x in np.exp(traits.log_variances)),
            ranks=self._ranks[self._knots].tolist(),
            cuts=self._ranks[self._cuts - 1].tolist(),
            partials=np.tanh(traits.partials[:-1]).round(5).ravel().tolist(),
        )
        law: Gaussian | StudentSlow = Gaussian()
        if traits.spread > polygamma(1, _MOST_DEGREES / 2):
            mu = round(_degrees(traits.spread), 2)
            theta = np.mean(1 / slow_chi_squared(mu, self._steps, 0)) ** -0.5
            law = StudentSlow(mu=mu, theta=round(theta, 4))
        return Scenario(r=self._n / self._steps, n=self._n, assets=profile, distribution=law)

    def _start(self, rng: np.random.Generator) -> tuple[Traits, Floats]:
        """The plainest model that could do, and how far each group stands apart, from 0 to 1.

        Noise spreads equal variances out. Spreads add nearly in squares, so a sample of equal
        variances tells how much of the data's is true. All the groups start with one memory,
        and from N = T on the bulk keeps to one.
        """
        logs, partials, spread = self.target
        pooled = np.tile(partials[-1], (len(partials), 1))
        flat = self._allowed(Traits(0 * logs, pooled, spread))
        found = self.measure(sample_components(self.scenario(flat), rng))
        seen, noise = (self._hats.T @ each for each in (logs, found.log_variances))
        level = np.median(seen) - np.median(noise)
        seen, noise = seen - np.median(seen), noise - np.median(noise)
        true = np.sign(seen) * np.sqrt(np.maximum(seen**2 - noise**2, 0))
        starts = [0, *self._cuts]
        apart = np.add.reduceat(true**2, starts) / (np.add.reduceat(seen**2, starts) + 1e-30)
        apart[_SINGLE_MEMORIES:] *= np.clip(2 * (1 - self._n / self._steps), 0, 1)
        start = Traits(self._smooth @ (level + true), pooled, flat.spread + spread - found.spread)
        return self._allowed(start), np.append(apart, 0)

    def solve(self, rounds: int, rng: np.random.Generator, done: Callable[[], object]) -> Traits:
        """After a third of the rounds the gain falls, which averages their noise away.

        Components of equal variance mix, so what is measured on one group hardly answers to its
        own memory. A group is corrected on its own only as far as it stands apart.
        """
        target, (traits, apart) = self.target, self._start(rng)
        for k in range(rounds):
            found = self.measure(sample_components(self.scenario(traits), rng))
            gain = 1 / max(1, (k + 2 - rounds // 3) / 1.5)
            lack = target.partials - found.partials
            moved = Traits(
                traits.log_variances + gain * _BOOST * (target.log_variances - found.log_variances),
                traits.partials + gain * (lack[-1] + apart[:, None] * (lack - lack[-1])),
                traits.spread + gain * (target.spread - found.spread),
            )
            traits = self._allowed(moved)
            done()
        return traits
