"""Guided paths through the explorer. They are data, kept in lessons.toml."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from rmtcov.presets import combine

from ..state import State, state_of


@dataclass(frozen=True)
class Step:
    """What to show, and Markdown with TeX that says what to look at."""

    lesson: str
    lesson_title: str
    number: int
    count: int
    title: str
    text: str
    state: State


@dataclass(frozen=True)
class Lesson:
    """`cover` names the preset whose thumbnail stands for the lesson."""

    title: str
    summary: str
    cover: str
    steps: tuple[Step, ...]


@cache
def lessons() -> tuple[Lesson, ...]:
    """Every lesson, in the order in which to take them."""
    stored = tomllib.loads(Path(__file__).with_name("lessons.toml").read_text("utf-8"))
    return tuple(_lesson(key, entry) for key, entry in stored.items())


def _lesson(key: str, entry: dict) -> Lesson:
    made, count = [], len(entry["step"])
    for number, step in enumerate(entry["step"], 1):
        scenario, settings = combine(entry["base"], step.get("set", {}))
        state = state_of(scenario, settings | {"lesson": f"{key}-{number}"})
        made.append(Step(key, entry["title"], number, count, step["title"], step["text"], state))
    return Lesson(entry["title"], entry["summary"], entry["cover"], tuple(made))


@cache
def steps() -> dict[str, Step]:
    """Every step by the name that it has in a link."""
    return {step.state.lesson: step for lesson in lessons() for step in lesson.steps}
