"""The figures of Jarosz, arXiv:1010.2981, as scenarios. They are data, kept in figures.toml."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from ..scenario import Scenario

FIRST_SCREEN = "welcome"


@dataclass(frozen=True)
class Preset:
    """A scenario and how to show it; `settings` holds the other keys of an explorer link."""

    id: str
    figure: int | None
    label: str
    title: str
    caption: str
    scenario: Scenario
    settings: Mapping[str, Any]


@dataclass(frozen=True)
class Figure:
    """A figure of the paper, with a preset for each set of parameters that it shows."""

    number: int
    group: str
    title: str
    caption: str
    presets: tuple[Preset, ...]


def combine(base: Mapping[str, Any], own: Mapping[str, Any]) -> tuple[Scenario, dict[str, Any]]:
    """Lay `own` over `base`, a part's fields one by one, and split off the scenario."""
    merged = {**base, **own}
    for key in base.keys() & own.keys():
        if isinstance(own[key], Mapping):
            merged[key] = {**base[key], **own[key]}
    scenario = {key: merged.pop(key) for key in Scenario.model_fields if key in merged}
    return Scenario.from_dict(scenario), merged


@cache
def _stored() -> dict[str, Any]:
    return tomllib.loads(files(__name__).joinpath("figures.toml").read_text("utf-8"))


@cache
def figures() -> tuple[Figure, ...]:
    """Every figure that shows a spectrum, its edges or a phase boundary."""
    return tuple(_figure(entry) for entry in _stored()["figure"])


def _figure(entry: Mapping[str, Any]) -> Figure:
    number, title, caption = entry["number"], entry["title"], entry["caption"]
    made = []
    for key, case in entry["cases"].items():
        scenario, settings = combine(entry["base"], case)
        label = settings.pop("label")
        made.append(Preset(f"fig{number}-{key}", number, label, title, caption, scenario, settings))
    return Figure(number, entry["group"], title, caption, tuple(made))


@cache
def presets() -> dict[str, Preset]:
    """Every preset by its id, starting with the explorer's first screen."""
    first = _stored()[FIRST_SCREEN]
    welcome = Preset(
        FIRST_SCREEN, None, "", first["title"], first["caption"], *combine(first["base"], {})
    )
    return {each.id: each for each in (welcome, *(p for f in figures() for p in f.presets))}
