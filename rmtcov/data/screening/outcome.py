"""What the screening is told about a panel, and what it answers."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ...text import capitalised, listed, named

FEWEST_STEPS = 12  # that an analysis needs, and so that a remedy must leave
_MOST_FAULTS = 5  # that a warning spells out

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
    series: tuple[object, ...] = ()

    @classmethod
    def excluding(cls, text: str, series: Iterable[object], n: int) -> "Concern":
        """About some of n series. Excluding them is the remedy, if two others would be left."""
        names = tuple(dict.fromkeys(series))
        remedy = {"exclude": tuple(map(str, names))} if n - len(names) >= 2 else {}
        return cls(text, remedy, series=names)

    @classmethod
    def of_faults(cls, faults: Sequence[tuple[object, str]], advice: str, n: int) -> "Concern":
        """Each fault is a series and what it does."""
        texts = [
            f"{capitalised(named(name)) if str(name).isdecimal() else name} {what}."
            for name, what in faults[:_MOST_FAULTS]
        ]
        if len(faults) > _MOST_FAULTS:
            texts.append(f"There are {len(faults) - _MOST_FAULTS:,} more.")
        names = list(dict.fromkeys(name for name, _ in faults))
        other = f", or exclude {listed(names, 10)}" if n - len(names) >= 2 else ""
        return cls.excluding(" ".join([*texts, f"{advice}{other}."]), names, n)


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
    def caveats(self) -> list[str]:
        return [concern.caveat for concern in self.concerns if concern.caveat]

    @property
    def allows_verdict(self) -> bool:
        return self.refusal is None
