"""The scenario: the one description of what to compute."""

import math
import reprlib
from collections.abc import Mapping
from typing import Annotated, Any, Self, get_args

from pydantic import Field, ValidationError, ValidationInfo, field_validator, model_validator
from pydantic_core import ErrorDetails

from ..errors import ScenarioError
from .assets import Assets, Sectors
from .distributions import Distribution, Gaussian
from .estimators import EqualTime, Estimator, Lagged, Shifted, whitens
from .parameter import LARGEST
from .parameters import PARAMETERS
from .part import Part

FORMAT_VERSION = 1
NO_INVERSE = "dividing by c(0) (whiten) needs more observations than series"

_PARTS = {"assets": Assets, "distribution": Distribution, "estimator": Estimator}
# The first kind of each part is its default.
KINDS: dict[str, dict[str, type[Part]]] = {
    name: {kind.model_fields["kind"].default: kind for kind in get_args(union)}
    for name, union in _PARTS.items()
}


class Scenario(Part):
    """What to compute: N series observed T = round(N/r) times, and the estimator formed from them.

    Parameters
    ----------
    r : float
        The ratio N/T of series to observations.
    n : int, default 100
        N, the number of series in a simulated sample.
    assets : Sectors, PowerLaw, Market or Profile, default Sectors()
        The variances of the series and their memory.
    distribution : Gaussian, StudentCommon, StudentPerStep, StudentSlow or Levy, default Gaussian()
        The tails of the returns.
    estimator : EqualTime, Lagged or Symmetrised, default EqualTime()
        The matrix whose eigenvalues are wanted.

    Each part may also be a mapping with a `kind`, as in a scenario file.

    Examples
    --------
    >>> import rmtcov
    >>> scenario = rmtcov.Scenario(r=0.25, assets={"tau": 5}, estimator=rmtcov.Lagged(lag=1))
    >>> scenario
    Scenario(r=0.25, assets=Sectors(tau=5.0), estimator=Lagged(lag=1))
    >>> scenario.steps
    400
    >>> rmtcov.Scenario.from_dict(scenario.to_dict()) == scenario
    True
    """

    version: int = FORMAT_VERSION
    r: Annotated[float, PARAMETERS["r"]]
    n: Annotated[int, PARAMETERS["n"]] = 100
    assets: Assets = Field(default=Sectors(), discriminator="kind")
    distribution: Distribution = Field(default=Gaussian(), discriminator="kind")
    estimator: Estimator = Field(default=EqualTime(), discriminator="kind")

    @field_validator("version", mode="before")
    @classmethod
    def _known_version(cls, value: Any) -> Any:
        if isinstance(value, bool) or value != FORMAT_VERSION:
            raise ValueError(f"must be {FORMAT_VERSION}, not {reprlib.repr(value)}")
        return value

    @field_validator(*KINDS, mode="before")
    @classmethod
    def _known_kind(cls, value: Any, info: ValidationInfo) -> Any:
        kinds = KINDS[str(info.field_name)]
        if isinstance(value, tuple(kinds.values())):
            return value
        if not isinstance(value, Mapping):
            raise ValueError(f"must be a mapping with a kind, not {reprlib.repr(value)}")
        kind = value.get("kind", next(iter(kinds)))
        if not isinstance(kind, str) or kind not in kinds:
            allowed = f"must be one of {', '.join(kinds)}, not {reprlib.repr(kind)}"
            raise ScenarioError({f"{info.field_name}.kind": allowed})
        return {**value, "kind": kind}

    @model_validator(mode="after")
    def _finite_lag_fits(self) -> Self:
        if isinstance(self.estimator, Shifted) and self.estimator.finite_lag:
            self.require_room()
            if (ewma := self.estimator.ewma) >= self.steps:
                allowed = f"must be below T = {self.steps} at a finite lag, not {ewma:g}"
                raise ScenarioError({"estimator.ewma": allowed})
        return self

    @model_validator(mode="after")
    def _invertible(self) -> Self:
        if self.whitened and self.r >= 1:
            raise ScenarioError({"r": f"must be below 1, not {self.r:g}: {NO_INVERSE}"})
        return self

    @property
    def whitened(self) -> bool:
        """Whether the estimator is multiplied by c(0)⁻¹."""
        return whitens(self.estimator)

    @property
    def steps(self) -> int:
        """T, the number of observations in a sample."""
        return round(min(self.n / self.r, LARGEST))

    @property
    def has_memory(self) -> bool:
        """Whether any series in the bulk remembers its past."""
        return not all(memory.is_white for memory in self.assets.memories)

    @property
    def decay(self) -> float:
        """The EWMA weight of step a is proportional to exp(decay · a/T).

        The weights are κ^(−a) with κ = 1 − ϑ/T, so decay = −T log(1 − ϑ/T). That is used with
        `finite_lag`, where the theory knows T; otherwise both sides use its limit ϑ.
        """
        if isinstance(self.estimator, Shifted) and self.estimator.finite_lag:
            return -self.steps * math.log1p(-self.estimator.ewma / self.steps)
        return self.estimator.ewma

    def require_room(self) -> None:
        """Raise unless N and T can hold the factors and the lag; limiting laws do not need it."""
        if not 0.5 < self.n / self.r < 1e15:
            raise ScenarioError({"r": f"must leave T = round(n/r) in 1 to 1e15, not {self.r:g}"})
        if isinstance(self.estimator, Shifted) and self.estimator.lag >= self.steps:
            allowed = f"must be below T = round(n/r) = {self.steps}, not {self.estimator.lag}"
            raise ScenarioError({"estimator.lag": allowed})
        if (count := len(self.assets.planted)) > self.n:
            allowed = f"must be at most n = {self.n} in number, not {count}"
            if any(factor.frequency for factor in self.assets.planted):
                allowed += " (a wave counts as two)"
            raise ScenarioError({"assets.factors": allowed})

    @classmethod
    def from_dict(cls, mapping: Mapping[str, Any]) -> Self:
        """Read the JSON form; a `ScenarioError` names every field that is wrong."""
        if not isinstance(mapping, Mapping):
            raise ScenarioError({"scenario": f"must be a mapping, not {reprlib.repr(mapping)}"})
        try:
            return cls.model_validate(dict(mapping))
        except ValidationError as error:
            problems = [item for each in error.errors() for item in _describe(each).items()]
            raise ScenarioError(dict(problems)) from None

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, with every default written out but `whiten`, `period` and the factors'."""
        return self.model_dump(mode="json")


def is_lagged(model: Any) -> bool:
    """Whether the eigenvalues of a scenario or a general model are complex."""
    return isinstance(model.estimator, Lagged) if isinstance(model, Scenario) else model.lagged


def _describe(error: ErrorDetails) -> dict[str, str]:
    """Turn one of pydantic's errors into {dotted field: what is wrong}."""
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, ScenarioError):
        return cause.problems
    path = [repr(str(step)[:40])[1:-1] for step in error["loc"]]  # repr escapes control characters
    owner: type[Part] = Scenario
    if len(path) > 2:  # pydantic puts the kind between the part and its field
        owner = KINDS[path[0]][path.pop(1)]
    value = reprlib.repr(error["input"])
    texts = {
        "missing": "is required",
        "extra_forbidden": f"is an unknown key; the keys are {', '.join(owner.model_fields)}",
        "tuple_type": f"must be a list of numbers, not {value}",
        "bool_type": f"must be true or false, not {value}",
    }
    text = str(cause) if cause else texts.get(error["type"], f"is {value}: {error['msg']}")
    return {".".join(path): text}
