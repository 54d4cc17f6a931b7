"""The three independent choices in a scenario: assets, distribution and estimator."""

import math
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StrictBool,
    ValidationInfo,
    field_validator,
    model_validator,
)

from .parameters import PARAMETERS


class Part(BaseModel):
    """Frozen, hashable, and closed to unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", validate_default=True)


def _one_or_many_times(value: Any) -> float | tuple[float, ...]:
    if isinstance(value, list | tuple) or np.ndim(value) == 1:
        return tuple(PARAMETERS["tau"].check(item) for item in value)
    return PARAMETERS["tau"].check(value)


class Sectors(Part):
    """Independent series in groups, each with a variance and an autocorrelation time."""

    kind: Literal["sectors"] = "sectors"
    variances: tuple[Annotated[float, PARAMETERS["sectors.variances"]], ...] = (1.0,)
    shares: tuple[Annotated[float, PARAMETERS["sectors.shares"]], ...] = ()
    tau: Annotated[float | tuple[float, ...], BeforeValidator(_one_or_many_times)] = 0.0

    @model_validator(mode="before")
    @classmethod
    def _equal_shares(cls, data: Any) -> Any:
        if isinstance(data, dict) and data.get("shares") is None:
            variances = data.get("variances")
            count = (
                max(1, len(variances)) if isinstance(variances, list | tuple | np.ndarray) else 1
            )
            return {**data, "shares": (1 / count,) * count}
        return data

    @field_validator("variances")
    @classmethod
    def _not_empty(cls, value: tuple[float, ...]) -> tuple[float, ...]:
        if not value:
            raise ValueError("must list at least one variance, not []")
        return value

    @field_validator("shares", "tau")
    @classmethod
    def _one_per_sector(cls, value: Any, info: ValidationInfo) -> Any:
        variances = info.data.get("variances")
        if variances and isinstance(value, tuple) and len(value) != len(variances):
            raise ValueError(
                f"must have one entry per variance ({len(variances)}), not {len(value)}"
            )
        return value

    @field_validator("shares")
    @classmethod
    def _add_up(cls, value: tuple[float, ...]) -> tuple[float, ...]:
        if abs(sum(value) - 1) > 1e-6:
            raise ValueError(f"must add up to 1, not {sum(value):.8g}")
        return value

    @property
    def taus(self) -> tuple[float, ...]:
        """The autocorrelation time of each sector."""
        return self.tau if isinstance(self.tau, tuple) else (self.tau,) * len(self.variances)


class PowerLaw(Part):
    """Variances of mean 1 with P(σ² > λ) = (1 + (λ − λ_min)/((μ − 1)(1 − λ_min)))^(−μ)."""

    kind: Literal["power-law"] = "power-law"
    mu: Annotated[float, PARAMETERS["power-law.mu"]]
    lambda_min: Annotated[float, PARAMETERS["power-law.lambda_min"]]
    tau: Annotated[float, PARAMETERS["tau"]] = 0.0


class Market(Part):
    """A VAR(1) with unit noise: m′ = α m + e for the market, x′ = β m + γ x + e for the rest."""

    kind: Literal["market"] = "market"
    alpha: Annotated[float, PARAMETERS["market.alpha"]]
    beta: Annotated[float, PARAMETERS["market.beta"]]
    gamma: Annotated[float, PARAMETERS["market.gamma"]]


class Gaussian(Part):
    """Gaussian returns."""

    kind: Literal["gaussian"] = "gaussian"


class Student(Part):
    """Gaussian returns times a volatility σ, with θ²/σ² distributed as χ² with μ degrees."""

    kind: str
    mu: Annotated[float, PARAMETERS["student.mu"]]
    theta: float = Field(default=None)  # type: ignore[assignment]

    @field_validator("theta", mode="before")
    @classmethod
    def _standard_scale(cls, value: Any, info: ValidationInfo) -> float:
        if value is None:
            return math.sqrt(info.data.get("mu", 1.0))
        return PARAMETERS["student.theta"].check(value)


class StudentCommon(Student):
    """One random volatility per sample."""

    kind: Literal["student-common"] = "student-common"


class StudentPerStep(Student):
    """One random volatility per time step, shared by all series."""

    kind: Literal["student-per-step"] = "student-per-step"


class Levy(Part):
    """Free Lévy returns: N rows of a T × T matrix with a free stable spectrum."""

    kind: Literal["levy"] = "levy"
    alpha: Annotated[float, PARAMETERS["levy.alpha"]]
    beta: Annotated[float, PARAMETERS["levy.beta"]] = 0.0
    gamma: Annotated[float, PARAMETERS["levy.gamma"]] = 1.0

    @field_validator("beta")
    @classmethod
    def _strictly_stable(cls, value: float, info: ValidationInfo) -> float:
        if value and info.data.get("alpha") == 1:
            raise ValueError(f"must be 0 when alpha is 1, not {value:g}")
        return value


class EqualTime(Part):
    """c = R W² R† / T, with W² the EWMA weights."""

    kind: Literal["equal-time"] = "equal-time"
    ewma: Annotated[float, PARAMETERS["ewma"]] = 0.0


class Shifted(Part):
    """What the two estimators with a lag share.

    With `wrap` the sum over time runs modulo T; without, it stops at T − t and is divided by that.
    `finite_lag` asks for the theory at this t/T instead of t ≪ T.
    """

    kind: str
    lag: Annotated[int, PARAMETERS["lag"]]
    ewma: Annotated[float, PARAMETERS["ewma"]] = 0.0
    wrap: StrictBool = True
    finite_lag: StrictBool = False


class Lagged(Shifted):
    """c(t)_ij = (1/T) Σ_a w_a w_(a+t) R_ia conj(R_j,a+t), which has complex eigenvalues."""

    kind: Literal["lagged"] = "lagged"


class Symmetrised(Shifted):
    """(c(t) + c(t)†)/2."""

    kind: Literal["symmetrised"] = "symmetrised"
