"""The values that the theory can take, and the sentence for a solve that fails beyond them."""

import math
import reprlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from ..errors import NotConverged
from ..scenario import Levy, Market, PowerLaw, Scenario, Shifted, Student
from . import lags

MOST_FREQUENCIES = 200_000  # of a finite lag, at which a picture takes about ten seconds
FEW_GROUPS = 5  # with more memories each frequency costs as their square, and so fewer are allowed


class Value(NamedTuple):
    """A number of a scenario, the range in which solves succeed, and that in which they start."""

    name: str
    value: float
    reliable: tuple[float, float]
    tried: tuple[float, float] = (0, math.inf)

    @property
    def excess(self) -> float:
        """By what factor it lies outside the reliable range; below 1 within it."""
        low, high = self.reliable
        return max(self.value / high, low / max(self.value, 1e-300) if low else 0)

    def sentence(self, verb: str) -> str:
        """Name the value, and what would work."""
        low, high = self.reliable
        advice = f"at most {high:g}" if self.value > high else f"at least {low:g}"
        return f"The theory {verb} with {self.name} = {self.value:.6g}; make it {advice}."


def _scales(scenario: Scenario) -> Iterator[Value]:
    """The values that drop out when the estimator is divided by c(0)."""
    assets, distribution = scenario.assets, scenario.distribution
    scale = (1e-50, 1e50), (1e-150, 1e150)  # a density per unit area divides by the square
    if isinstance(assets, PowerLaw):
        yield Value("λ_min", assets.lambda_min, (1e-10, 1), (1e-100, 1))
        yield Value("the variances' μ", assets.mu, (1.05, 1e3), (1, 1e12))
    elif not isinstance(assets, Market):
        least, most = min(assets.variances), max(assets.variances)
        yield Value("the largest variance", most, *scale)
        yield Value("the ratio of the variances", min(most / least, 1e308), (0, 1e10), (0, 1e100))
    largest = max(getattr(assets, "variances", [1]))
    for factor in assets.planted:
        ratio = min(factor.variance / largest, 1e308)
        yield Value("a factor's variance over the bulk's", ratio, (1e-10, 1e10), (1e-100, 1e100))
    if isinstance(distribution, Student):
        yield Value("θ", distribution.theta, (1e-25, 1e25), (1e-75, 1e75))
    elif isinstance(distribution, Levy):
        yield Value("α", distribution.alpha, (0.5, 2), (0.05, 2))
        yield Value("γ", distribution.gamma, (1e-10, 1e10), (1e-150, 1e150))


def _values(scenario: Scenario) -> Iterator[Value]:
    assets, distribution, estimator = scenario.assets, scenario.distribution, scenario.estimator
    yield Value("r", scenario.r, (1e-3, 0.99 if scenario.whitened else 100), (1e-12, 1e12))
    yield Value("the longest memory τ", lags.longest_memory(scenario), (0, 1e4), (0, 1e10))
    yield Value("the EWMA decay ϑ", estimator.ewma, (0, 10))
    if isinstance(assets, Market):
        coupling = abs(assets.beta) * math.sqrt(min(scenario.n, 1e300))
        yield Value("|β| √N", coupling, (0, 1e4), (0, 1e30))
    yield Value("the smallest share", min(getattr(assets, "shares", [1])), (1e-5, 1))
    if isinstance(distribution, Student):
        yield Value("μ", distribution.mu, (1, 1e4), (0.05, 1e15))
    if not scenario.whitened:
        yield from _scales(scenario)
    if isinstance(estimator, Shifted) and lags.longest_memory(scenario):
        yield Value("memory and the lag t", float(estimator.lag), (0, 100))


def out_of_range(scenario: Scenario) -> str | None:
    """Why the scenario is not even tried: it would overflow, or take too much time or memory."""
    for each in _values(scenario):
        if not each.tried[0] <= each.value <= each.tried[1]:
            return each.sentence("cannot be solved")
    estimator, time = scenario.estimator, lags.longest_memory(scenario)
    if not isinstance(estimator, Shifted):
        return None
    count = lags.listed_frequencies(scenario)
    groups = len(set(scenario.assets.memories)) if count else 0
    most = MOST_FREQUENCIES * FEW_GROUPS**2 // max(groups, FEW_GROUPS) ** 2
    if count > most:
        steps = reprlib.repr(scenario.steps)
        return (
            f"The theory of this finite lag cannot be solved with T = {steps}; lower N until T is "
            f"at most {scenario.steps * most // count:,}."
        )
    lag = 0 if count else lags.lag_to_solve(scenario)
    if lag > lags.CHEAP_LAG and lag > lags.longest_lag(scenario):
        return (
            f"The theory cannot be solved with the lag t = {float(estimator.lag):g} and a memory "
            f"of {time:.4g} steps; make the lag at most {lags.longest_lag(scenario):,}."
        )
    return None


class _Explained(NotConverged):
    """Its message is already in the user's terms."""


@contextmanager
def explained(model: Any) -> Iterator[None]:
    """A failure of the arithmetic becomes one sentence about the likeliest cause.

    Any other error is a fault of the program, and passes through as it is.
    """
    if not isinstance(model, Scenario):
        yield
        return
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            yield
    except _Explained:
        raise
    except (ArithmeticError, np.linalg.LinAlgError) as error:
        worst = max(_values(model), key=lambda each: each.excess)
        sentence = (
            worst.sentence("did not converge")
            if worst.excess > 1
            else f"The theory did not converge at r = {model.r:g} with these values; "
            "a slightly different r should work."
        )
        raise _Explained(sentence) from error
