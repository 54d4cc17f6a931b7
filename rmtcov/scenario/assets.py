"""The assets: how large each series is, and what it remembers."""

from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator, ValidationInfo, field_validator, model_validator

from .memory import Exponential, Memory, memory_of
from .parameters import PARAMETERS
from .part import Part


def _one_or_many_times(value: Any) -> float | tuple[float, ...]:
    if isinstance(value, list | tuple) or np.ndim(value) == 1:
        return tuple(PARAMETERS["tau"].check(item) for item in value)
    return PARAMETERS["tau"].check(value)


class Sectors(Part):
    """Independent series in groups, each with a variance and an autocorrelation time.

    These are the paper's models 1 (one sector), 2a (several), and with memory 3, 4a and 4b.

    Parameters
    ----------
    variances : sequence of float, default (1,)
        The variance of the series in each sector.
    shares : sequence of float, optional
        The share of the series in each sector. They add up to 1, and are equal by default.
    tau : float or sequence of float, default 0
        The autocorrelation is exp(−k/τ). One number, or one per sector; 0 means no memory.

    Examples
    --------
    >>> import rmtcov
    >>> rmtcov.Sectors(variances=[1, 5], tau=2)
    Sectors(variances=(1.0, 5.0), shares=(0.5, 0.5), tau=2.0)
    """

    title = "Sectors"
    summary = "Independent series, in groups with their own variance."

    kind: Literal["sectors"] = "sectors"
    variances: tuple[Annotated[float, PARAMETERS["sectors.variances"]], ...] = (1.0,)
    shares: tuple[Annotated[float, PARAMETERS["sectors.shares"]], ...] = (1.0,)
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

    @property
    def memories(self) -> tuple[Memory, ...]:
        """The memory of each sector."""
        return tuple(map(memory_of, self.taus))


class PowerLaw(Part):
    """Independent series whose variances have a power-law tail: the paper's model 2b.

    The variances have mean 1, and P(σ² > λ) = (1 + (λ − λ_min)/((μ − 1)(1 − λ_min)))^(−μ).

    Parameters
    ----------
    mu : float
        The tail exponent, above 1.
    lambda_min : float
        The smallest variance, between 0 and 1.
    tau : float, default 0
        The autocorrelation of every series is exp(−k/τ).

    Examples
    --------
    >>> import rmtcov
    >>> rmtcov.PowerLaw(mu=2, lambda_min=0.35)
    PowerLaw(mu=2.0, lambda_min=0.35)
    """

    title = "Power-law variances"
    summary = "Independent series whose variances have a heavy tail."

    kind: Literal["power-law"] = "power-law"
    mu: Annotated[float, PARAMETERS["power-law.mu"]]
    lambda_min: Annotated[float, PARAMETERS["power-law.lambda_min"]]
    tau: Annotated[float, PARAMETERS["tau"]] = 0.0

    @property
    def memories(self) -> tuple[Memory, ...]:
        """The one memory that all the series share."""
        return (memory_of(self.tau),)


class Market(Part):
    """One market that every other series follows, a step behind: the paper's model 4c.

    It is a VAR(1) with unit noise: m′ = α m + e for the market, x′ = β m + γ x + e for the rest.

    Parameters
    ----------
    alpha : float
        How much of its last value the market keeps, between −1 and 1.
    beta : float
        How strongly each asset follows the market.
    gamma : float
        How much of its own last value each asset keeps, between −1 and 1.

    Examples
    --------
    >>> import rmtcov
    >>> market = rmtcov.Market(alpha=0.9, beta=0.03, gamma=0.5)
    >>> rmtcov.theory(rmtcov.Scenario(r=0.5, n=400, assets=market)).outliers.round(1)
    array([14.])
    """

    title = "One market (VAR)"
    summary = "Every asset follows one market factor, a step behind."

    kind: Literal["market"] = "market"
    alpha: Annotated[float, PARAMETERS["market.alpha"]]
    beta: Annotated[float, PARAMETERS["market.beta"]]
    gamma: Annotated[float, PARAMETERS["market.gamma"]]

    @property
    def memories(self) -> tuple[Memory, ...]:
        """The memory of the bulk, which is what the assets have apart from the market."""
        return (Exponential(self.gamma),)


Assets = Sectors | PowerLaw | Market
