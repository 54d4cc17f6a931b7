"""Reads figures.toml and wider.toml."""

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
class GalleryFigure:
    """A figure, with a preset for each set of parameters. Only the paper's have a `number`."""

    number: int | None
    group: str
    title: str
    caption: str
    presets: tuple[Preset, ...]


def combine(*layers: Mapping[str, Any]) -> tuple[Scenario, dict[str, Any]]:
    """Lay each over those before it, a part's fields one by one, and split off the scenario."""
    merged: dict[str, Any] = {}
    for layer in layers:
        for key, value in layer.items():
            merged[key] = {**merged.get(key, {}), **value} if isinstance(value, Mapping) else value
    scenario = {key: merged.pop(key) for key in Scenario.model_fields if key in merged}
    return Scenario.from_dict(scenario), merged


@cache
def _stored(name: str = "figures") -> dict[str, Any]:
    return tomllib.loads(files("rmtcov.presets").joinpath(f"{name}.toml").read_text("utf-8"))


@cache
def figures() -> tuple[GalleryFigure, ...]:
    """Every figure that shows a spectrum, its edges or a phase boundary."""
    return tuple(map(_figure, [*_stored()["figure"], *_stored("wider")["figure"]]))


def _figure(entry: Mapping[str, Any]) -> GalleryFigure:
    number, title, caption = entry.get("number"), entry["title"], entry["caption"]
    made, name = [], entry.get("name", f"fig{number}")
    for key, case in entry["cases"].items():
        scenario, settings = combine(entry["base"], case)
        label, own = settings.pop("label"), settings.pop("caption", caption)
        made.append(Preset(f"{name}-{key}", number, label, title, own, scenario, settings))
    return GalleryFigure(number, entry["group"], title, caption, tuple(made))


@cache
def presets() -> dict[str, Preset]:
    """Every preset by its id, starting with the explorer's first screen."""
    first = _stored()[FIRST_SCREEN]
    welcome = Preset(
        FIRST_SCREEN, None, "", first["title"], first["caption"], *combine(first["base"])
    )
    return {each.id: each for each in (welcome, *(p for f in figures() for p in f.presets))}
