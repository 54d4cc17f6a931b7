"""What the screening is told about a panel, and what it answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Remedy = Mapping[str, str | tuple[str, ...]]
"""Options of `read` that follow a piece of advice, to be added to those already given."""


@dataclass(frozen=True)
class Provenance:
    """What reading knows of a panel that its values cannot tell.

    `given` names the options that the user set outright. `log_returns` are the series that were
    prices. With `time_is_labelled`, dates, a counter or the format itself show which way time runs.
    """

    values: Literal["as-is", "prices", "changes"] = "as-is"
    given: frozenset[str] = frozenset()
    log_returns: frozenset[object] = frozenset()
    time_is_labelled: bool = False
    transposed: bool = False
    one_asset: bool = False


@dataclass(frozen=True)
class Concern:
    """Something that could mislead. `refusal` is set if it rules out a verdict, and names why.

    A `caveat` is a sentence that must go with any verdict that is given all the same.
    """

    text: str
    remedy: Remedy = field(default_factory=dict)
    refusal: str = ""
    caveat: str = ""


@dataclass(frozen=True)
class Screening:
    """The concerns about a panel. `levels` are the series that trend or wander."""

    concerns: tuple[Concern, ...] = ()
    levels: tuple[str, ...] = ()

    @property
    def refusal(self) -> Concern | None:
        """The concern that rules out a verdict, if there is one. Every result obeys it."""
        return next((concern for concern in self.concerns if concern.refusal), None)

    @property
    def allows_verdict(self) -> bool:
        return self.refusal is None
