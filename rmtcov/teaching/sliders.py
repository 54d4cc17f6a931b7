"""The numbers of a scenario that shape its bulk, each of which can be moved alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..scenario import KINDS, PARAMETERS, Parameter, Scenario

WHITENED_RATIO = 0.95  # the top of the slider of r when dividing by c(0), which needs r < 1
_NO_SLIDER = ("factor", "profile.")  # factors leave the bulk as it is, and a profile is all lists
_LISTS = ("variances", "shares")  # of sectors; their other fields may also be one number for all
_TELLING = ("assets.tau", "assets.tau.0", "assets.gamma", "estimator.lag", "estimator.ewma")


@dataclass(frozen=True)
class Slider:
    """`field` is the key of a link, such as "assets.tau"; `item` picks one sector, from 0."""

    field: str
    parameter: Parameter
    item: int | None = None

    @property
    def key(self) -> str:
        """Its name among the `axes` of a link or a plot."""
        return self.field if self.item is None else f"{self.field}.{self.item}"

    def label(self, scenario: Scenario) -> str:
        """For instance "memory τ of sector 2"."""
        name = f"{self.parameter.label} {self.parameter.symbol}"
        name = name if self.parameter.label.isupper() else name[0].lower() + name[1:]
        several = self.item is not None and _sector_count(scenario) > 1
        return f"{name} of sector {(self.item or 0) + 1}" if several else name

    def value(self, scenario: Scenario) -> float | None:
        """None if it stands for all sectors, and they differ."""
        part, _, name = self.field.rpartition(".")
        values = np.ravel(getattr(getattr(scenario, part) if part else scenario, name)).tolist()
        if self.item is not None and len(values) > 1:
            return values[self.item]
        return values[0] if len(set(values)) == 1 else None

    def move(self, mapping: dict[str, Any], value: float) -> None:
        """Set it in the JSON form of a scenario. The other sectors' shares make room."""
        part, _, name = self.field.rpartition(".")
        owner = mapping[part] if part else mapping
        if self.item is None:
            owner[name] = value
            return
        values = np.broadcast_to(owner.get(name, 0), len(owner["variances"])).astype(float)
        if name == "shares":
            values *= (1 - value) / (values.sum() - values[self.item])
        values[self.item] = value
        owner[name] = values.tolist()


def _sector_count(scenario: Scenario) -> int:
    return len(getattr(scenario.assets, "shares", ()))


def _each_slider(scenario: Scenario) -> Iterator[Slider]:
    yield Slider("r", PARAMETERS["r"])
    count = _sector_count(scenario)
    for part in KINDS:
        owner = getattr(scenario, part)
        for name in type(owner).model_fields:
            declared = owner.parameter(name)
            if not declared or declared.startswith(_NO_SLIDER):
                continue
            items: list[int | None] = [] if name in _LISTS else [None]
            if part == "assets" and (count > 1 or name == "variances"):
                items += range(count)
            yield from (Slider(f"{part}.{name}", PARAMETERS[declared], item) for item in items)


def sliders(scenario: Scenario) -> dict[str, Slider]:
    """The scenario's sliders by their keys."""
    return {slider.key: slider for slider in _each_slider(scenario)}


def two_sliders(scenario: Scenario, keys: Sequence[str] = ()) -> tuple[Slider, Slider]:
    """The two that `keys` name. For one that the scenario lacks, its memory or r stands in."""
    known = sliders(scenario)
    usual = [key for key in _TELLING if key in known and known[key].value(scenario) is not None]
    across, up = [*keys, "", ""][:2]
    across = across if across in known else next(key for key in [*usual, "r"] if key != up)
    up = next(key for key in [up, "r", *usual] if key in known and key != across)
    return known[across], known[up]


def moved(scenario: Scenario, moves: Sequence[tuple[Slider, float]]) -> Scenario:
    """The scenario with these values; a slider for all sectors yields to that of one."""
    mapping = scenario.to_dict()
    for slider, value in sorted(moves, key=lambda move: move[0].item is not None):
        slider.move(mapping, value)
    return Scenario.from_dict(mapping)
