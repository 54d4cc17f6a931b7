"""What `fit` returns."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd

from ...arrays import Complexes, Floats
from ...plotting import plot
from ...scenario import Lagged, Scenario
from ...text import capitalised
from ..result import Displayed
from .judging import Judgement
from .learnt import Learnt
from .words import how_it_was_judged, what_is_missed, what_was_learnt

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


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
class Explanation(Displayed):
    """What a profile says of the data, and how far it can be trusted.

    `held_out` judges a fit to the first half on the second. With `standardised`, the profile is
    that of the correlations. `relations` counts the series that are combinations of the others.
    """

    numbers: Learnt
    judgement: Judgement
    held_out: Judgement | None
    standardised: bool
    relations: int

    @property
    def verdict(self) -> str:
        """The outcome in a few words."""
        if self.judgement.fits:
            return "A profile fits"
        return "A profile comes close" if self.judgement.close else "None of the models fits"

    @property
    def learnt(self) -> tuple[str, ...]:
        """Sentences on what was learnt."""
        return what_was_learnt(self.numbers)

    @property
    def judged(self) -> tuple[str, ...]:
        """Sentences on how it was judged, and what it misses."""
        return how_it_was_judged(self.judgement, self.held_out)

    @property
    def summary(self) -> str:  # type: ignore[override]
        model = "a variance and a memory for each size of mode, and a slow volatility"
        if self.judgement.close:
            others = "does" if self.judgement.fits else "fits"
            sentences = [f"{self.verdict}, where no simple model {others}. It has {model}."]
        else:
            sentences = [f"{self.verdict}. The nearest is a profile, and its values are rough."]
        if not self.judgement.fits:
            sentences += what_is_missed(self.judgement)
        if self.standardised:
            sentences.append(
                "The series differ greatly in size, so it describes them standardised."
            )
        if self.relations:
            sentences.append(
                f"It leaves out {self.relations:,} of the eigenvalues, which are zero because some "
                "series are combinations of the others."
            )
        return " ".join(sentences)

    def to_dict(self) -> dict[str, Any]:
        """The words and the numbers, ready for JSON."""

        def gaps(judged: Judgement) -> dict[str, Any]:
            return {"equal_time": asdict(judged.equal_time), "lagged": asdict(judged.lagged)}

        numbers, fields = self.numbers, ("first", "last", "steps", "period", "independent_steps")
        return {
            "verdict": self.verdict,
            "learnt": list(self.learnt),
            "judged": list(self.judged),
            "standardised": self.standardised,
            "true_eigenvalues": numbers.true_eigenvalues.tolist(),
            "memory": [{key: getattr(group, key) for key in fields} for group in numbers.groups],
            "cycles": [{"mode": rank, "period": period} for rank, period in numbers.lines.items()],
            "echo": numbers.echo,
            "volatility": numbers.volatility,
            "clustered": numbers.clustered,
            "independent_steps": numbers.independent_steps,
            "distances": gaps(self.judgement),
            "held_out": self.held_out and gaps(self.held_out),
            "misses": [asdict(miss) for miss in self.judgement.misses],
        }


@dataclass(frozen=True, repr=False)
class Fit(Displayed):
    """One fitted model. `scenario` is at the data's size and in the data's units.

    The exception is a power law, whose mean variance is 1 by definition: there the data's
    eigenvalues are `scale` times the scenario's. `score` is the Bayesian information criterion
    less the best model's. The model `fits` unless `p_value` is below 0.001 or the lagged
    eigenvalues miss its limiting law.

    A profile has an `explanation` in place of `parameters`, and a `score` of 0.
    """

    name: str
    scenario: Scenario
    scale: float
    parameters: tuple[Estimate, ...]
    score: float
    p_value: float
    fits: bool
    explanation: Explanation | None = None

    @property
    def lagged(self) -> Scenario:
        """The same model, seen at lag 1."""
        return at_first_lag(self.scenario)

    @property
    def summary(self) -> str:  # type: ignore[override]
        if self.explanation:
            return self.explanation.summary
        verdict = "It fits." if self.fits else "It does not fit, so these values are rough."
        values = ", ".join(map(str, self.parameters))
        return f"{capitalised(self.name)}: {values}. {verdict}"


@dataclass(frozen=True, repr=False)
class Fits(Displayed, Sequence[Fit]):
    """The fitted models, best first, with the eigenvalues of the data's c(0) and c(1).

    Those are of the standardised data if the first model is a profile that says so.
    """

    models: tuple[Fit, ...]
    eigenvalues: Floats
    lagged_eigenvalues: Complexes
    summary: str

    def __getitem__(self, index: Any) -> Any:
        return self.models[index]

    def __len__(self) -> int:
        return len(self.models)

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


def at_first_lag(scenario: Scenario) -> Scenario:
    return scenario.model_copy(update={"estimator": Lagged(lag=1, wrap=False)})
