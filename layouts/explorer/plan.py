"""Which panels a state shows. Solving, drawing and exporting all follow this one plan."""

from dataclasses import dataclass, field

from rmtcov import EqualTime, Lagged, Levy, Market, Scenario
from rmtcov.arrays import Floats
from rmtcov.scenario import Shifted
from rmtcov.spectra.picture import DensityMap, Picture
from rmtcov.teaching.finite_edge import EdgeProfile

from ..state import VIEWS, State, Window

CURVES = ("density", "radial")
GRIDS = ("map", "surface")
SAMPLED = ("plane", "far", *CURVES)


@dataclass(frozen=True)
class Slot:
    """One panel: its kind of figure, the scenario in it and the region in sight."""

    kind: str
    scenario: Scenario
    source: int
    zoom_key: str
    zoom: Window | None
    pin: Scenario | None


@dataclass(frozen=True)
class Solved:
    """What the theory gave for a slot. Without a picture, `trouble` says why."""

    slot: Slot
    picture: Picture | None = None
    trouble: str = ""
    pinned: Picture | None = None
    close_up: Picture | None = None
    grid: DensityMap | None = None
    edges: tuple[Floats, Floats] | None = None  # τ, and the four edges at each
    overlays: dict[str, tuple[Floats, Floats]] = field(default_factory=dict)
    profile: EdgeProfile | None = None

    @property
    def framed(self) -> list[Picture]:
        """What the axes must hold. With no picture of its own, the samples set them instead."""
        return [each for each in (self.picture, self.pinned) if each and self.picture]


def is_lagged(scenario: Scenario) -> bool:
    """Whether the eigenvalues are complex."""
    return isinstance(scenario.estimator, Lagged)


def views(scenario: Scenario) -> list[str]:
    """The views that make sense for a scenario."""
    estimator = scenario.estimator
    lagged, market = is_lagged(scenario), isinstance(scenario.assets, Market)
    short_lag = not isinstance(estimator, Shifted) or (lagged and not estimator.finite_lag)
    applies = {
        "map": lagged,
        "surface": lagged,
        "outliers": market,
        "edges": not market and short_lag,
        "phase": lagged and not market,
    }
    return [view for view in VIEWS if applies.get(view, True)]


def view_of(state: State) -> str:
    """The chosen view; the spectrum while that one does not apply."""
    return state.view if state.view in views(state.scenario) else "spectrum"


def pair(scenario: Scenario) -> tuple[Scenario, Scenario]:
    """The same returns under the equal-time estimator and under a shifted one."""
    own = scenario.estimator
    shifted = own if isinstance(own, Shifted) else Lagged(lag=1, ewma=own.ewma)
    return (
        scenario.model_copy(update={"estimator": EqualTime(ewma=own.ewma)}),
        scenario.model_copy(update={"estimator": shifted}),
    )


def _scenarios(scenario: Scenario, view: str) -> tuple[Scenario, ...]:
    return pair(scenario) if view == "compare" else (scenario,)


def slots(state: State) -> list[Slot]:
    """The panels from left to right."""
    view = view_of(state)
    scenarios = _scenarios(state.scenario, view)
    pins = _scenarios(state.pin, view) if state.pin else (None, None)
    whole = ["plane" if is_lagged(scenario) else "density" for scenario in scenarios]
    kinds = {
        "spectrum": ["plane", "radial"] if is_lagged(state.scenario) else whole,
        "compare": whole,
        "outliers": ["far", *whole],
        "map": ["map", *whole],
        "phase": ["phase", *whole],
    }.get(view, [view])
    sources = (0, 1) if view == "compare" else (0, 0)
    keys = ("zoom", "zoom" if view == "map" else "zoom2")  # a map and its points zoom together
    return [
        Slot(kind, scenarios[source], source, key, getattr(state, key), pins[source])
        for kind, source, key in zip(kinds, sources, keys, strict=False)
    ]


def sources(state: State) -> list[Scenario]:
    """The scenarios to simulate."""
    return list(
        {slot.source: slot.scenario for slot in slots(state) if slot.kind in SAMPLED}.values()
    )


def independent_entries(state: State) -> bool:
    """The choice counts for Lévy returns alone."""
    return state.independent and isinstance(state.scenario.distribution, Levy)


def first_tau(scenario: Scenario) -> float:
    """The memory that stands for a scenario on an axis of τ."""
    tau = getattr(scenario.assets, "tau", 0.0)
    return tau[0] if isinstance(tau, tuple) else tau
