"""What `fit` returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...arrays import Complexes, Floats
from ...scenario import Lagged, Scenario

LEVEL = 0.001


@dataclass(frozen=True)
class Estimate:
    """A fitted value with its 95% interval, which holds only if the model fits."""

    name: str
    value: float
    low: float
    high: float

    def __str__(self) -> str:
        return f"{self.name} = {self.value:.3g} ({self.low:.3g} to {self.high:.3g})"


@dataclass(frozen=True)
class Fit:
    """One fitted model. `scenario` is at the data's size and in the data's units.

    The exception is a power law, whose mean variance is 1 by definition: there the data's
    eigenvalues are `scale` times the scenario's. `score` is the Bayesian information criterion
    less the best model's. The model `fits` unless `p_value` is below 0.001 or the lagged
    eigenvalues miss its limiting law.
    """

    name: str
    scenario: Scenario
    scale: float
    parameters: tuple[Estimate, ...]
    score: float
    p_value: float
    fits: bool

    @property
    def lagged(self) -> Scenario:
        """The same model, seen at lag 1."""
        return at_first_lag(self.scenario)

    @property
    def summary(self) -> str:
        verdict = "It fits." if self.fits else "It does not fit, so these values are rough."
        values = ", ".join(map(str, self.parameters))
        return f"{self.name[0].upper()}{self.name[1:]}: {values}. {verdict}"


@dataclass(frozen=True)
class Fits(Sequence[Fit]):
    """The fitted models, best first, with the eigenvalues of the data's c(0) and c(1)."""

    models: tuple[Fit, ...]
    eigenvalues: Floats
    lagged_eigenvalues: Complexes
    summary: str

    def __getitem__(self, index: Any) -> Any:
        return self.models[index]

    def __len__(self) -> int:
        return len(self.models)


def at_first_lag(scenario: Scenario) -> Scenario:
    return scenario.model_copy(update={"estimator": Lagged(lag=1, wrap=False)})
