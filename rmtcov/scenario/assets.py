"""The assets: how large each series is, and what it remembers."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any, Literal, NamedTuple

from pydantic import ValidationInfo, field_validator, model_serializer, model_validator

from .memory import Exponential, Memory, memory_of
from .parameters import PARAMETERS
from .part import Part, Sector, numbers, one_each, plain
from .profile import Profile

OneOrMany = float | tuple[float, ...]
# These joined version 1 of the format later, so they are written only when they are used.
_OPTIONAL = {"period": 0, "factors": (), "factor_tau": 0, "factor_period": 0}
_SUM_TOLERANCE = 1e-6  # shares such as thirds are written with a few digits


class Factor(NamedTuple):
    """One series planted among the N, with the power spectrum Â(p − frequency) of its memory.

    A travelling wave is two of these, with the frequencies 1/period and −1/period in that order.
    """

    variance: float
    memory: Memory
    frequency: float = 0.0

    @property
    def period(self) -> float:
        """The steps in one turn of a wave; 0 for a plain factor."""
        return 1 / abs(self.frequency) if self.frequency else 0.0


def _one_or_one_each(value: Any, info: ValidationInfo, owners: str, owner: str) -> OneOrMany:
    """One number, or a list that is as long as the field `owners`."""
    parameter = PARAMETERS[str(info.field_name)]
    if not isinstance(value, list | tuple):
        return parameter.check(value)
    return one_each(numbers(parameter, value), info.data.get(owners), owner)


def _each(value: OneOrMany, count: int) -> tuple[float, ...]:
    return value if isinstance(value, tuple) else (value,) * count


class Independent(Part):
    """What sectors and a power law share: factors can be planted among their series.

    Each declares the factors' fields itself, so that they come after its own.
    """

    if TYPE_CHECKING:
        factors: tuple[float, ...] = ()
        factor_tau: OneOrMany = 0.0
        factor_period: OneOrMany = 0.0

    @field_validator("factors", mode="before", check_fields=False)
    @classmethod
    def _variances_of_factors(cls, value: Any) -> tuple[float, ...]:
        return numbers(PARAMETERS["factors"], value)

    @field_validator("factor_tau", "factor_period", mode="before", check_fields=False)
    @classmethod
    def _times_of_factors(cls, value: Any, info: ValidationInfo) -> OneOrMany:
        return _one_or_one_each(value, info, "factors", "factor")

    @model_serializer(mode="wrap")
    def _without_unused(self, dump: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
        unused = {name for name, default in _OPTIONAL.items() if getattr(self, name) == default}
        return {name: value for name, value in dump(self).items() if name not in unused}

    @property
    def planted(self) -> tuple[Factor, ...]:
        """The series that the factors take: one each, and two for a travelling wave."""
        count = len(self.factors)
        times = _each(self.factor_tau, count), _each(self.factor_period, count)
        return tuple(
            Factor(variance, memory_of(tau), frequency)
            for variance, tau, period in zip(self.factors, *times, strict=True)
            for frequency in ((1 / period, -1 / period) if period else (0.0,))
        )


class Sectors(Independent):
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
    period : float or sequence of float, default 0
        A cycle, which multiplies the autocorrelation by cos(2πk/period). At least 2, or 0 for none.
    factors : sequence of float, optional
        The variances of planted factors. Each takes the place of one of the N series, and leaves
        the bulk as it is. `law.outliers` lists those that escape it.
    factor_tau : float or sequence of float, default 0
        The factors' own memory: one number, or one per factor.
    factor_period : float or sequence of float, default 0
        A factor with a period is a travelling wave. It takes the place of two series, which follow
        an autoregression with the coefficients exp(−1/factor_tau ± 2πi/factor_period).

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
    tau: OneOrMany = 0.0
    period: OneOrMany = 0.0
    factors: tuple[float, ...] = ()
    factor_tau: OneOrMany = 0.0
    factor_period: OneOrMany = 0.0

    @model_validator(mode="before")
    @classmethod
    def _equal_shares(cls, data: Any) -> Any:
        if isinstance(data, dict) and data.get("shares") is None:
            variances = plain(data.get("variances"))
            count = max(1, len(variances)) if isinstance(variances, list | tuple | range) else 1
            return {**data, "shares": (1 / count,) * count}
        return data

    @field_validator("variances")
    @classmethod
    def _not_empty(cls, value: tuple[float, ...]) -> tuple[float, ...]:
        if not value:
            raise ValueError("must list at least one variance, not []")
        return value

    @field_validator("tau", "period", mode="before")
    @classmethod
    def _per_sector(cls, value: Any, info: ValidationInfo) -> OneOrMany:
        return _one_or_one_each(value, info, "variances", "variance")

    @field_validator("shares")
    @classmethod
    def _add_up(cls, value: tuple[float, ...], info: ValidationInfo) -> tuple[float, ...]:
        one_each(value, info.data.get("variances"), "variance")
        if abs(sum(value) - 1) > _SUM_TOLERANCE:
            raise ValueError(f"must add up to 1, not {sum(value):.8g}")
        return value

    @property
    def taus(self) -> tuple[float, ...]:
        """The autocorrelation time of each sector."""
        return _each(self.tau, len(self.variances))

    @property
    def memories(self) -> tuple[Memory, ...]:
        """The memory of each sector."""
        if not (isinstance(self.tau, tuple) or isinstance(self.period, tuple)):
            return (memory_of(self.tau, self.period),) * len(self.variances)
        pairs = list(zip(self.taus, _each(self.period, len(self.variances)), strict=True))
        made = {pair: memory_of(*pair) for pair in set(pairs)}  # a thousand sectors may share one
        return tuple(made[pair] for pair in pairs)

    @property
    def sectors(self) -> tuple[Sector, ...]:
        """The bulk, sector by sector."""
        return tuple(map(Sector, self.variances, self.shares, self.memories))


class PowerLaw(Independent):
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
    period, factors, factor_tau, factor_period
        As for `Sectors`, with one period for all the series.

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
    period: Annotated[float, PARAMETERS["period"]] = 0.0
    factors: tuple[float, ...] = ()
    factor_tau: OneOrMany = 0.0
    factor_period: OneOrMany = 0.0

    @property
    def memories(self) -> tuple[Memory, ...]:
        """The one memory that all the series share."""
        return (memory_of(self.tau, self.period),)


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

    @property
    def planted(self) -> tuple[()]:
        """No factor is planted: the market moves the other series, which a factor does not."""
        return ()


Assets = Sectors | PowerLaw | Market | Profile
