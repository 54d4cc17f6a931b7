"""Reads lessons.toml."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from rmtcov.presets import combine

from ..state import State, state_of


@dataclass(frozen=True)
class Prediction:
    """A question about a change. Any choice reveals the `answer`, and the `state` that shows it."""

    question: str
    choices: list[str]
    right: str
    answer: str
    state: State


@dataclass(frozen=True)
class Step:
    """What to show, and Markdown with TeX that says what to look at.

    `controls` names, by their keys in a link, the controls that the step speaks of.
    """

    lesson: str
    lesson_title: str
    number: int
    count: int
    title: str
    text: str
    state: State
    controls: list[str]
    panel: int  # counted from 1: the one that a phone scrolls to
    numbers: bool  # whether the row of numbers is shown
    prediction: Prediction | None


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
    made = (_step(key, entry, number) for number in range(1, len(entry["step"]) + 1))
    return Lesson(entry["title"], entry["summary"], entry["cover"], tuple(made))


def _step(key: str, entry: dict, number: int) -> Step:
    step = entry["step"][number - 1]
    layers = [entry["base"], step.get("set", {}), {"lesson": f"{key}-{number}"}]
    prediction = None
    if asked := step.get("predict"):
        words = {name: text for name, text in asked.items() if name != "set"}
        prediction = Prediction(**words, state=state_of(*combine(*layers, asked["set"])))
    return Step(
        lesson=key,
        lesson_title=entry["title"],
        number=number,
        count=len(entry["step"]),
        title=step["title"],
        text=step["text"],
        state=state_of(*combine(*layers)),
        controls=step["controls"],
        panel=step.get("panel", 1),
        numbers=entry.get("numbers", True),
        prediction=prediction,
    )


@cache
def steps() -> dict[str, Step]:
    """Every step by the name that it has in a link."""
    return {step.state.lesson: step for lesson in lessons() for step in lesson.steps}
