"""The exceptions that the library raises on purpose."""

from collections.abc import Mapping


class ScenarioError(ValueError):
    """A scenario cannot be used. `problems` maps each dotted field name to what is wrong."""

    def __init__(self, problems: Mapping[str, str]) -> None:
        super().__init__(dict(problems))
        self.problems = dict(problems)

    def __str__(self) -> str:
        return "; ".join(f"{field} {text}" for field, text in self.problems.items())


class NoTheory(Exception):
    """The scenario can be simulated, but no limiting law is known. The message says why."""


class NotConverged(ArithmeticError):
    """The solver did not reach its tolerance, so there is no answer to give."""
