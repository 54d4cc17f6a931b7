"""A chart: one figure of one model, with the theory that it needs already solved."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeVar

import numpy as np

from ...errors import NoTheory
from ...scenario import Market, Scenario, is_lagged, whitens
from ...spectra.picture import Picture, picture
from ..dynamics import with_times
from ..formatting import estimator_name, pinned_name, shape
from ..marks import with_outliers
from ..style import Json, Window

T = TypeVar("T")


@dataclass(eq=False)
class Chart(ABC):
    """A subclass names its `kind`, solves what more it needs in `prepare`, and draws it.

    `solve(function, scenario, ...)` makes every call into the theory, so that a server can cache
    and bound them. What fails is left out of the figure, and `error` keeps the reason.

    Monte Carlo is added later, by `plots.samples` or by the browser. A `sampled` figure keeps an
    empty trace for it, whose `meta` holds its role.
    """

    kind: ClassVar[str]
    shows: ClassVar[str]  # for readers who cannot see it
    reading: ClassVar[str] = ""  # how to read its view, if not as eigenvalues under a law
    heading: ClassVar[str] = ""  # if not the estimator's name
    sampled: ClassVar[bool] = False
    own_samples: ClassVar[bool] = False  # drawn by the chart itself, from `seed`
    needs_lagged: ClassVar[bool | None] = None  # None: either kind of eigenvalues will do
    tools: ClassVar[tuple[str, ...]] = ("pin",)

    scenario: Scenario
    zoom: Window | None = None
    pin: Scenario | None = None
    log: bool = False
    lock: bool = False
    erfc: bool = False
    overlays: tuple[str, ...] = ()
    axes: tuple[str, ...] = ()  # of the phase diagram
    seed: int = 0  # these four are for a chart that draws samples of its own
    real: bool = False
    independent_entries: bool = False
    periodic: bool = False
    draft: bool = False
    solve: Callable[..., Any] = operator.call
    error: Exception | None = field(init=False, default=None)

    def __post_init__(self) -> None:
        self.lagged = is_lagged(self.scenario)
        self.whitened = whitens(self.scenario.estimator)
        self.pinned: Picture | None = None
        if self.pin and is_lagged(self.pin) == self.lagged:
            self.pinned, self.error = self.attempt(picture, self.pin, self.draft), None
        self.picture = self.attempt(picture, self.scenario, self.draft)
        self.prepare()

    def attempt(self, function: Callable[..., T], *arguments: Any) -> T | None:
        """The result of one call into the theory, or None."""
        try:
            return self.solve(function, *arguments)
        except (NoTheory, ArithmeticError) as error:
            self.error = self.error or error
            return None

    def prepare(self) -> None:  # noqa: B027 (most charts need only the picture)
        """Solve whatever is drawn beside the picture."""

    def finish(self) -> None:  # noqa: B027 (most charts are whole at once)
        """Solve what a page would fill in later, for a figure that has to stand alone."""

    @abstractmethod
    def figure(self) -> Json:
        """The Plotly figure."""

    def curves(self) -> Iterator[tuple]:
        """The numbers behind the figure: a name, then x and y, and z for a map."""
        for prefix, each in [("", self.picture), ("pinned ", self.pinned)]:
            if each:
                yield (
                    f"{prefix}{'radial density' if each.lagged else 'density'}",
                    each.x,
                    each.curve,
                )
                yield f"{prefix}cdf", each.x, each.cdf
                yield f"{prefix}outliers", np.real(each.outliers), np.imag(each.outliers)
                for index, line in enumerate(each.borderlines, 1):
                    yield f"{prefix}borderline {index}", line.real, line.imag
                for share, lines in each.contours.items():
                    for index, line in enumerate(lines, 1):
                        yield f"{prefix}{share:.0%} contour {index}", line.real, line.imag
                yield f"{prefix}true values", np.real(each.true_values), np.imag(each.true_values)

    def offers(self) -> list[str]:
        """The tools and overlays that do something here."""
        return [*self.tools]

    @property
    def framed(self) -> list[Picture]:
        """What the axes must hold. With no picture of its own, the samples set them instead."""
        return [each for each in (self.picture, self.pinned) if each and self.picture]

    def widened(self, window: Window) -> Window:
        """With room for the outliers, but for a market's, which would dwarf the bulk."""
        market = isinstance(getattr(self.scenario, "assets", None), Market)
        return with_outliers(window, self.picture) if self.picture and not market else window

    @property
    def lag(self) -> int:
        return getattr(self.scenario.estimator, "lag", 0)

    def timed(self, traces: list[Json], in_plane: bool) -> list[Json]:
        """If the eigenvalues are those of the dynamics, hovering gives their times."""
        if not self.whitened:
            return traces
        return [with_times(trace, self.lag, in_plane) for trace in traces]

    @property
    def title(self) -> str:
        """The chart's heading."""
        return self.heading or estimator_name(self.scenario)

    @property
    def pinned_name(self) -> str:
        """What the legend calls the pinned curve."""
        return pinned_name(self.pin, self.scenario) if self.pin else ""

    @property
    def trouble(self) -> str:
        """Why something is not drawn; empty if all is."""
        reason = str(self.error).rstrip(".")
        if isinstance(self.error, NoTheory):
            return f"No theory here, so Monte Carlo stands alone. {reason}."
        return f"No curve is drawn, because the solve failed ({reason})." if self.error else ""

    @property
    def summary(self) -> str:
        """The figure in words."""
        return f"{self.shows} {shape(self.picture) if self.picture else self.trouble}"
