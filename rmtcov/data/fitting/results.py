"""What `fit` returns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from types import ModuleType
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from ...arrays import Complexes, Floats
from ...plotting import plot
from ...scenario import Lagged, Scenario
from ..result import Result
from .goodness_of_fit import Judgement
from .profile.description import Description

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Omission = Literal["leads", "cycles", "direction", "memory", "signals"]
"""What data can have and a model lack. "direction" is any difference from reversed time."""


@dataclass(frozen=True)
class Estimate:
    """A fitted value with its 95% interval, which holds only if the model fits."""

    name: str
    value: float
    low: float
    high: float

    def __str__(self) -> str:
        return f"{self.name} = {self.value:.3g} ({self.low:.3g} to {self.high:.3g})"


@dataclass(frozen=True, eq=False, repr=False)
class Explanation(Result):
    """What a profile says of the data, and how far it can be trusted.

    `held_out` judges a fit to the first half on the second. With `standardised`, the profile is
    that of the correlations. `relations` counts the series that are combinations of the others.
    """

    numbers: Description
    judgement: Judgement
    held_out: Judgement | None
    standardised: bool
    relations: int
    omits: frozenset[Omission]

    @property
    def verdict(self) -> str:
        """The outcome in a few words."""
        return _wording().verdict(self)

    @property
    def learnt(self) -> tuple[str, ...]:
        """Sentences on the true eigenvalues, the memory and the volatility."""
        return _wording().described(self) if self.screening.allows_verdict else ()

    @property
    def judged(self) -> tuple[str, ...]:
        """Sentences on how it was judged, and what it misses."""
        return _wording().judged(self) if self.screening.allows_verdict else ()

    def to_dict(self) -> dict[str, Any]:
        """The words and the numbers, ready for JSON."""
        return _wording().explanation_entry(self)


def _wording() -> ModuleType:
    from ..report import model  # the report imports every result

    return model


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Result):
    """One fitted model. `scenario` is at the data's size and in the data's units.

    The data's eigenvalues are `scale` times the scenario's. That is 1, except for a power law,
    whose mean variance is 1 by definition, and for standardised series, whose true variances are
    1 while a sample's fall short of the true ones. `score` is the Bayesian information criterion
    less the best model's.

    The model `matches` the spectra unless `p_value` is below 0.001 or the lagged eigenvalues are
    far from those of its own samples. `omits` is what the data have and it lacks.

    A profile has an `explanation` in place of `parameters`, and a `score` of 0.
    """

    name: str
    scenario: Scenario
    scale: float
    parameters: tuple[Estimate, ...]
    score: float
    p_value: float
    matches: bool
    explanation: Explanation | None = None
    omits: frozenset[Omission] = frozenset()

    @property
    def fits(self) -> bool:
        """Whether it matches the spectra, and omits nothing that the data are known to have."""
        return self.matches and not self.omits and self.screening.allows_verdict

    @property
    def lagged(self) -> Scenario:
        """The same model, seen at lag 1."""
        return self.scenario.model_copy(update={"estimator": Lagged(lag=1, wrap=False)})

    @property
    def remembers(self) -> bool:
        """Whether it has memory; for a profile, whether any stands out from chance."""
        if self.explanation:
            return any(group.steps for group in self.explanation.numbers.groups)
        return self.scenario.has_memory

    @property
    def has_one_variance(self) -> bool:
        return not self.explanation and len(getattr(self.scenario.assets, "variances", ())) == 1

    def given(self, *features: Omission) -> "Fit":
        """The same model, for data that are known to have these features. It omits most."""
        held = {"memory": self.remembers, "signals": not self.has_one_variance}
        omits = self.omits.union(each for each in features if not held.get(each))
        explanation = self.explanation and replace(self.explanation, omits=omits)
        return replace(self, omits=omits, explanation=explanation)


@dataclass(frozen=True, eq=False, repr=False)
class Fits(Result, Sequence[Fit]):
    """The fitted models, best first, with the eigenvalues of the data's c(0) and c(1).

    Those are of the standardised data if the first model is a profile that says so. `shape` is
    the whole panel's T and N, which exceed the scenarios' where only a part was fitted. With
    `equal_variances`, the first model describes correlations, whatever the units were.
    """

    models: tuple[Fit, ...]
    eigenvalues: Floats
    lagged_eigenvalues: Complexes
    shape: tuple[int, int]
    equal_variances: bool

    def __getitem__(self, index: Any) -> Any:
        return self.models[index]

    def __len__(self) -> int:
        return len(self.models)

    def given(self, *features: Omission) -> "Fits":
        """The same models, for data that are known to have these features."""
        return replace(self, models=tuple(model.given(*features) for model in self.models))

    def plot(self, kind: str = "eigenvalues") -> "Figure":
        """A Plotly figure: the data's "eigenvalues" or "lagged" ones under the first model's law.

        A profile also has "true", its eigenvalues beside the sample's, and "memory".
        """
        return plot("data.of_result", self, kind)

    def _table(self) -> pd.DataFrame:
        """The models that do not fit are left out, unless they come first."""
        shown = [self[0], *(model for model in self[1:] if model.fits)]
        rows = [(each.name, each.score, each.p_value, each.fits) for each in shown]
        return pd.DataFrame(rows, columns=["model", "score", "p_value", "fits"]).set_index("model")
