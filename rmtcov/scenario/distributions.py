"""The distribution of the returns: Gaussian, or with fat tails of one kind or another."""

from typing import Annotated, Any, Literal

from pydantic import Field, ValidationInfo, field_validator

from .parameter import evaluate
from .parameters import PARAMETERS
from .part import Part


class Gaussian(Part):
    """Gaussian returns, which are the default.

    Examples
    --------
    >>> import rmtcov
    >>> rmtcov.Scenario(r=0.5).distribution
    Gaussian()
    """

    title = "Gaussian"
    summary = "Thin tails and constant volatility."

    kind: Literal["gaussian"] = "gaussian"


class Student(Part):
    """Gaussian returns times a volatility σ, with θ²/σ² distributed as χ² with μ degrees."""

    kind: str
    mu: Annotated[float, PARAMETERS["student.mu"]]
    theta: float = Field(default=None)  # type: ignore[assignment]

    @field_validator("theta", mode="before")
    @classmethod
    def _standard_scale(cls, value: Any, info: ValidationInfo) -> float:
        theta = PARAMETERS["student.theta"]
        if value is None:
            return evaluate(theta.follows, {"distribution.mu": info.data.get("mu", 1.0)})
        return theta.check(value)


class StudentCommon(Student):
    """Gaussian returns times one random volatility σ for the whole sample.

    Parameters
    ----------
    mu : float
        The degrees of freedom: θ²/σ² is distributed as χ² with μ degrees.
    theta : float, default √mu
        The scale of the returns.

    Examples
    --------
    >>> import rmtcov
    >>> rmtcov.StudentCommon(mu=4)
    StudentCommon(mu=4.0, theta=2.0)
    """

    title = "Student, common volatility"
    summary = "One random volatility for a whole sample."

    kind: Literal["student-common"] = "student-common"


class StudentPerStep(Student):
    """Gaussian returns times a volatility σ that is new at each step and shared by all series.

    Parameters
    ----------
    mu : float
        The degrees of freedom: θ²/σ² is distributed as χ² with μ degrees.
    theta : float, default √mu
        The scale of the returns.

    Examples
    --------
    >>> import rmtcov
    >>> rmtcov.StudentPerStep(mu=3, theta=1)
    StudentPerStep(mu=3.0, theta=1.0)
    """

    title = "Student, volatility per step"
    summary = "A new random volatility at each step."

    kind: Literal["student-per-step"] = "student-per-step"


class StudentSlow(Student):
    """Gaussian returns times a volatility σ that changes slowly and is shared by all series.

    Over a sample σ takes all the values of its law, and over the lag and the memory it stays put.

    Parameters
    ----------
    mu : float
        The degrees of freedom: θ²/σ² is distributed as χ² with μ degrees.
    theta : float, default √mu
        The scale of the returns.

    Examples
    --------
    >>> import rmtcov
    >>> rmtcov.StudentSlow(mu=9)
    StudentSlow(mu=9.0, theta=3.0)
    """

    title = "Student, slow volatility"
    summary = "Calm and wild times, each much longer than the memory."

    kind: Literal["student-slow"] = "student-slow"


class Levy(Part):
    """Free Lévy returns: N rows of a T × T matrix with a free stable spectrum.

    Parameters
    ----------
    alpha : float
        The stability index, at most 2. At 2 the returns are Gaussian.
    beta : float, default 0
        The skew, from −1 to 1. It must be 0 when `alpha` is 1.
    gamma : float, default 1
        The width. At α = 2 it is the variance.

    Examples
    --------
    >>> import rmtcov
    >>> rmtcov.Levy(alpha=1.5, beta=0.5)
    Levy(alpha=1.5, beta=0.5)
    """

    title = "Free Lévy"
    summary = "Stable returns, with infinite variance when α < 2."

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


Distribution = Gaussian | StudentCommon | StudentPerStep | Levy | StudentSlow
