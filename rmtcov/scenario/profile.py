"""The assets that describe real data: a variance and a memory for each rank of the modes."""

from typing import ClassVar, Literal

import numpy as np
from pydantic import ValidationInfo, field_validator

from ..arrays import Floats
from .memory import Memory, autoregression
from .parameters import PARAMETERS
from .part import Part, Sector, numbers, one_each

MOST_GROUPS = 20
LONGEST_ORDER = 8
# With less noise than this share of its variance, a series' first steps are lost in rounding.
_LEAST_INNOVATION = 1e-12


class Profile(Part):
    """Independent modes, from the largest down, whose variance and memory change with their rank.

    It describes M modes, M being the last rank, and each has the share 1/M of the series.
    `rmtcov.fit` finds such a profile for real data.

    Parameters
    ----------
    variances : sequence of float, default (1,)
        The variances at `ranks`, none above the one before. Between them the logarithm is linear.
    ranks : sequence of int, optional
        They rise from 1. By default they are 1, 2, 3 and so on.
    cuts : sequence of int, optional
        The ranks after which a new group starts. The modes of a group share one memory.
    partials : sequence of float, optional
        The partial autocorrelations at lags 1 to p of the first group, then of the next, and so on.
        Each group is the autoregression that they define. By default there is no memory.

    Examples
    --------
    >>> import rmtcov
    >>> profile = rmtcov.Profile(variances=[16, 1], ranks=[1, 5], cuts=[1], partials=[0.9, 0.1])
    >>> profile.by_rank.round(1)
    array([16.,  8.,  4.,  2.,  1.])
    """

    title = "Profile"
    summary = "Variances by rank, and a memory for each group of ranks: the model of real data."
    # What the controls show when this kind is chosen without a fit.
    example: ClassVar = {
        "variances": (12, 4, 1.5, 0.2),
        "ranks": (1, 2, 10, 100),
        "cuts": (2, 30),
        "partials": (0.8, -0.4, 0.4, 0, 0.1, 0),
    }

    kind: Literal["profile"] = "profile"
    variances: tuple[float, ...] = (1.0,)
    ranks: tuple[int, ...] = ()
    cuts: tuple[int, ...] = ()
    partials: tuple[float, ...] = ()

    @field_validator("variances", "ranks", "cuts", "partials", mode="before")
    @classmethod
    def _numbers(cls, value: object, info: ValidationInfo) -> tuple[float, ...]:
        return numbers(PARAMETERS[f"profile.{info.field_name}"], value)

    @field_validator("variances")
    @classmethod
    def _falling(cls, value: tuple[float, ...]) -> tuple[float, ...]:
        most = PARAMETERS["profile.ranks"].high
        if not 1 <= len(value) <= most:
            raise ValueError(f"must list 1 to {most:,} variances, not {len(value):,}")
        if rises := np.flatnonzero(np.diff(value) > 0).tolist():
            low, high = value[rises[0] : rises[0] + 2]
            raise ValueError(f"must go from the largest down, not rise from {low:g} to {high:g}")
        return value

    @field_validator("ranks")
    @classmethod
    def _one_per_variance(cls, value: tuple[int, ...], info: ValidationInfo) -> tuple[int, ...]:
        if value:
            one_each(value, info.data.get("variances"), "variance")
            if value[0] != 1 or (np.diff(value) <= 0).any():
                raise ValueError("must start at 1 and rise")
        return value

    @field_validator("cuts")
    @classmethod
    def _between_ranks(cls, value: tuple[int, ...], info: ValidationInfo) -> tuple[int, ...]:
        if len(value) >= MOST_GROUPS:
            raise ValueError(f"must make at most {MOST_GROUPS} groups, not {len(value) + 1}")
        if {"ranks", "variances"} <= info.data.keys():
            last = max(info.data["ranks"], default=len(info.data["variances"]))
            if (np.diff([*value, last]) <= 0).any():
                raise ValueError(f"must rise, and stay below the last rank ({last})")
        return value

    @field_validator("partials")
    @classmethod
    def _same_order(cls, value: tuple[float, ...], info: ValidationInfo) -> tuple[float, ...]:
        if "cuts" not in info.data:
            return value
        groups, longest = len(info.data["cuts"]) + 1, PARAMETERS["tau"].high
        if len(value) % groups or len(value) > groups * LONGEST_ORDER:
            raise ValueError(
                f"must have the same number of entries, at most {LONGEST_ORDER}, for each of the "
                f"{groups} groups, not {len(value)} in all"
            )
        for group, row in enumerate(np.reshape(value, (groups, -1)), 1):
            noisy = np.prod(1 - row**2) >= _LEAST_INNOVATION
            if not (noisy and 0 <= autoregression(row).time <= longest):
                raise ValueError(
                    f"of group {group} must be further from ±1: they leave almost no noise, or a "
                    f"memory of over {longest:,.0f} steps"
                )
        return value

    @property
    def by_rank(self) -> Floats:
        """The variances of all the M modes, largest first."""
        ranks = self.ranks or range(1, len(self.variances) + 1)
        return np.exp(np.interp(np.arange(1, ranks[-1] + 1), ranks, np.log(self.variances)))

    @property
    def group_memories(self) -> tuple[Memory, ...]:
        """The memory of each group."""
        return tuple(map(autoregression, np.reshape(self.partials, (len(self.cuts) + 1, -1))))

    @property
    def memories(self) -> tuple[Memory, ...]:
        """The memory of each of the M modes."""
        groups = self.group_memories
        return tuple(groups[k] for k in np.searchsorted(self.cuts, range(1, len(self.by_rank) + 1)))

    @property
    def sectors(self) -> tuple[Sector, ...]:
        """The M modes as sectors of equal share."""
        modes = list(zip(self.by_rank.tolist(), self.memories, strict=True))
        return tuple(Sector(variance, 1 / len(modes), memory) for variance, memory in modes)

    @property
    def planted(self) -> tuple[()]:
        """No factor is planted: the largest modes are part of the profile."""
        return ()
