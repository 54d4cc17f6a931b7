"""Everything that decides what the explorer shows: a scenario and how to look at it."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from typing import Any

from rmtcov import Levy, Scenario
from rmtcov.plots.style import Window
from rmtcov.presets import presets
from rmtcov.scenario import Parameter

# fmt: off
RUN_PARAMETERS = {
    "samples": Parameter(
        "", "Independent matrices whose eigenvalues are pooled.",
        0, inf, "[)", (0, 500, 1), 40, integer=True, label="Samples"),
    "seed": Parameter(
        "", "The same seed always gives the same eigenvalues.",
        0, 2**32, "[)", (0, 100, 1), 0, integer=True, label="Seed"),
}
# fmt: on


@dataclass(frozen=True)
class State:
    """The fields are the keys of a link, and their defaults are part of that format."""

    scenario: Scenario
    samples: int = 40
    seed: int = 0
    real: bool = False
    independent: bool = False
    periodic: bool = False
    view: str = "spectrum"
    log: bool = False
    erfc: bool = False
    overlays: tuple[str, ...] = ()
    axes: tuple[str, ...] = ()
    lock: bool = False
    zoom: Window | None = None
    zoom2: Window | None = None
    pin: Scenario | None = None
    preset: str = ""
    lesson: str = ""
    equation: bool = False
    embed: bool = False

    @property
    def independent_entries(self) -> bool:
        """The choice counts for Lévy returns alone."""
        return self.independent and isinstance(self.scenario.distribution, Levy)

    @property
    def sampling(self) -> tuple[int, bool, bool]:
        """The arguments that every sampler takes after its scenario; `periodic` goes by name."""
        return self.seed, self.real, self.independent_entries


def state_of(scenario: Scenario, settings: Mapping[str, Any]) -> State:
    """A state from stored settings, in which lists stand for tuples and a pin is a mapping."""
    plain = {key: tuple(it) if isinstance(it, list) else it for key, it in settings.items()}
    pin = {"pin": Scenario.from_dict(settings["pin"])} if "pin" in settings else {}
    return State(scenario, **plain | pin)  # type: ignore[arg-type]


def preset_state(name: str) -> State:
    """What a preset shows."""
    preset = presets()[name]
    return state_of(preset.scenario, {**preset.settings, "preset": name})
