"""What every kind of law offers. Each works at its own scale, from which `Law` converts."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ...arrays import Array
from ...lazy import lazy
from ..geometry.contours import Polar, along_rays
from ..geometry.curves import TINY

RAYS, DRAFT_RAYS = 24, 8  # that first sample a density in angle; more are added towards a needle
NO_OUTLIERS = "fat tails leave no isolated eigenvalue to predict"


@dataclass(frozen=True)
class Status:
    """How a law was solved, and what it neglects. What does not converge raises instead."""

    method: str
    notes: tuple[str, ...] = ()
    outcome: str = "Converged"
    approximate: bool = False  # the borderlines are contoured from samples; the values are not

    @property
    def detail(self) -> str:
        """The method and the notes, in words."""
        return "; ".join((self.method, *self.notes))

    def __str__(self) -> str:
        return f"{self.outcome}: {self.detail}."


@dataclass(frozen=True)
class Setting:
    """What a model tells its law, whichever kind that is."""

    model: Any  # the scenario or general model
    unit: float  # the law works with the eigenvalues divided by this
    zero_mass: float
    notes: tuple[str, ...] = ()
    outliers: Callable[["LawCore", bool], Array] | None = None  # finds them by the bulk, or roughly
    whitened: bool = False  # the spectrum lies within the unit circle
    fading: bool = False  # and fades out towards it, with no edge


class LawCore(ABC):
    """What the library uses of a law. Points and values are divided by `unit`.

    A kind of law gives `density_and_cdf` and `landmarks`, and whichever of the rest apply to it.
    """

    lagged: bool = False
    flat: bool = False  # a lagged spectrum that lies on the real axis
    folds: int = 1  # the corners of the polygon whose mirror lines a lagged law has
    method: str
    slow_to_draw: bool = False

    def __init__(self, setting: Setting, unbounded: bool) -> None:
        self.setting, self.model, self.unit = setting, setting.model, setting.unit
        self.zero_mass, self.unbounded = setting.zero_mass, unbounded

    @property
    def fading(self) -> bool:
        """Whether the density fades out, far away or towards the unit circle, and shows no edge."""
        return self.unbounded or self.setting.fading

    @property
    def costly(self) -> bool:
        """Whether each point of the curve takes many solves."""
        return False

    @property
    def sparse(self) -> bool:
        """Whether it is a draft whose curve is smooth and slow, and starts from few points."""
        return False

    @property
    def draft(self) -> "LawCore":
        """The law to draw during a drag, which may be a coarser one."""
        return self

    @property
    def status(self) -> Status:
        """How it was solved."""
        return Status(self.method, self.setting.notes)

    @abstractmethod
    def density_and_cdf(self, x: Array, rough: bool = False) -> tuple[Array, Array]:
        """Density and cdf in x, or in the radius x > 0. `rough` trades accuracy for speed."""

    @abstractmethod
    def landmarks(self) -> Array:
        """Increasing x that span nearly all the mass and include the points where it kinks."""

    def line_density(self, x: Array) -> Array:
        """The first of `density_and_cdf`, which some laws have faster or more exactly alone."""
        return self.density_and_cdf(x)[0]

    def share(self, x: Array) -> Array:
        """The second of `density_and_cdf`, likewise."""
        return self.density_and_cdf(x)[1]

    def area_density(self, z: Array, rough: bool = False) -> Array:
        """Unless overridden, that of a rotationally symmetric law."""
        radius = np.maximum(np.abs(z), TINY)
        return self.line_density(radius) / (2 * np.pi * radius)

    def polar(self, radii: Array, draft: bool) -> Polar:
        """A lagged density in angle, on these circles or on others like them."""
        count = DRAFT_RAYS if draft else RAYS
        return along_rays(partial(self.area_density, rough=True), radii, count)

    def intervals(self) -> list[tuple[float, float]]:
        """Those that hold a real spectrum."""
        return []

    def curves(self) -> list[Array]:
        """Closed curves with the spectrum on their left."""
        return []

    def radii(self) -> tuple[float, float] | None:
        """Inner and outer radius, if the law is rotationally symmetric."""
        return None

    @lazy
    def outliers(self) -> Array:
        """Isolated eigenvalues in the scenario's own units, the largest first."""
        return self.find_outliers(False)

    def find_outliers(self, draft: bool) -> Array:
        """As `outliers`. A draft looks in fewer places."""
        found = self.setting.outliers(self, draft) if self.setting.outliers else np.empty(0)
        return found.astype(complex) if self.lagged else found.real


def zero_share(r: float, rank: float = 1.0) -> float:
    """The share of zero modes when the estimator has at most the rank `rank` · T."""
    return max(0.0, 1 - rank / r)
