"""What reading gives back: the panel, the record of how it was read, or a refusal."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd


class ReadError(ValueError):
    """A file cannot be read as asked.

    `option` names the keyword that would settle it, if any. `log` is how far the reading got.
    """

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option
        self.log = Log()


@dataclass(frozen=True, eq=False)
class Panel:
    """Series ready to analyse.

    frame: rows are time, oldest first, with no gaps; log returns where the file held prices.
    notes: every guess made and everything dropped, in plain words.
    warnings: those notes that may make an analysis misleading.
    settings: the value that each option of `read` ended up with, guessed or given.
    offers: for the options that name a part of the file, such as `sheet`, what the file has.
    """

    frame: pd.DataFrame
    notes: list[str]
    warnings: list[str]
    settings: Mapping[str, str]
    offers: Mapping[str, Sequence[str]] = field(repr=False)


@dataclass
class Log:
    """Collects the record while the stages run. `offers` are the values an option could take."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    settings: dict[str, str] = field(default_factory=dict)
    offers: dict[str, Sequence[str]] = field(default_factory=dict)

    def note(self, text: str, **settings: object) -> None:
        self.notes.append(text)
        self.settle(**settings)

    def warn(self, text: str, **settings: object) -> None:
        self.note(text, **settings)
        self.warnings.append(text)

    def settle(self, **settings: object) -> None:
        self.settings.update({name: str(value) for name, value in settings.items()})

    def panel(self, frame: pd.DataFrame) -> Panel:
        return Panel(frame, self.notes, self.warnings, self.settings, self.offers)


def quoted(text: str, most: int = 60) -> str:
    """A piece of the file for a message, cut short if it is long."""
    return '"' + (text if len(text) <= most else text[: most - 3] + "...") + '"'


def listed(items: Iterable[object], most: int | None = None) -> str:
    """Items joined by commas: all of them, or the first `most` and a count of the rest."""
    texts = [str(item) for item in items]
    if most is None or len(texts) <= most:
        return ", ".join(texts)
    return f"{', '.join(texts[:most])} and {len(texts) - most:,} more"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 or noun.endswith("s") else "s")
