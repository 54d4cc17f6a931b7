"""Panels from the simple models, rotated at random, with the truth that `fit` should find."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rmtcov.arrays import Floats
from tests.data import panels as make

Rng = np.random.Generator


@dataclass(frozen=True)
class Case:
    """`variances` and `tau` may differ between sectors of equal size."""

    model: str
    variances: tuple[float, ...] | Callable[[Rng, int], Floats]
    truth: dict[str, float]
    tau: tuple[float, ...] = (0,)
    mu: float = 0
    n: int = 100
    steps: int = 1000

    def panel(self, rng: Rng) -> Floats:
        variances = self.variances(rng, self.n) if callable(self.variances) else self.variances
        taus = np.repeat(self.tau, self.n // len(self.tau))
        root = make.rotated_root(rng, np.repeat(variances, self.n // len(variances)))
        panel = make.gaussian(rng, self.n, self.steps, taus) @ root
        return (make.student(rng, panel, self.mu) if self.mu else panel) + 0.1


def power_law(levels: Floats) -> Floats:
    """The variances exceeded with these probabilities, for μ = 3 and λ_min = 0.35."""
    return 0.35 + 1.3 * (levels ** (-1 / 3) - 1)


TWO = {"σ² of sector 1": 1.0, "σ² of sector 2": 4.0}
TAUS = {"τ of sector 1": 0.5, "τ of sector 2": 2.5}
POWER = {"power-law μ": 3, "λ_min": 0.35}
CASES = {
    "white": Case("white noise", (1e-4,), {"σ²": 1e-4}),
    "white, 5 × 200": Case("white noise", (1,), {"σ²": 1}, n=5, steps=200),
    "τ = 5": Case("memory", (1,), {"σ²": 1, "τ": 5}, tau=(5,)),
    "τ = 2, 200 × 100": Case("memory", (1,), {"σ²": 1, "τ": 2}, tau=(2,), n=200, steps=100),
    "σ² = 1, 4": Case("two sectors", (1, 4), TWO),
    "σ² = 1, 4, τ = 3": Case("two sectors with memory", (1, 4), TWO | {"τ": 3}, tau=(3,)),
    "σ² = 1, 4, τ = 0.5, 2.5": Case(
        "two sectors with a memory each", (1, 4), TWO | TAUS, tau=(0.5, 2.5)
    ),
    "power law μ = 3, quantiles": Case(
        "power-law variances", lambda _, n: power_law((np.arange(n) + 0.5) / n), POWER
    ),
    "power law μ = 3, random draws": Case(
        "power-law variances", lambda rng, n: power_law(rng.random(n)), POWER
    ),
    "Student μ = 5": Case("Student tails", (1,), {"σ²": 1, "Student μ": 5}, mu=5),
}
