"""Recovery of known models by `fit`, on rotated populations: python -m benchmarks.data_fitting"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

import rmtcov
from benchmarks import data_panels as make
from benchmarks.data_panels import Rng
from benchmarks.data_tables import generators, heading, panel_count, row
from rmtcov.arrays import Floats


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


def measure(case: Case, rng: Rng) -> list[float]:
    """Whether the true family wins and fits, its largest error, and its intervals' coverage."""
    fits = rmtcov.fit(case.panel(rng))
    true = next(model for model in fits if model.name == case.model)
    pairs = [(each, case.truth[each.name]) for each in true.parameters if each.name in case.truth]
    error = max(abs(each.value / truth - 1) for each, truth in pairs)
    covered = np.mean([each.low <= truth <= each.high for each, truth in pairs])
    return [true is fits[0], true.fits, covered, error]


def main() -> None:
    panels = panel_count(__doc__, 30)
    heading(
        "Truth (100 × 1,000 unless stated)",
        *("Ranked first", "Said to fit", "Intervals that hold", "Median error", "Worst error"),
    )
    for name, case in CASES.items():
        *flags, errors = np.transpose([measure(case, rng) for rng in generators(name, panels)])
        shares = (f"{np.mean(each):.0%}" for each in flags)
        row([name, *shares, f"{np.median(errors):.1%}", f"{errors.max():.1%}"])


if __name__ == "__main__":
    main()
