"""What reading gives back: the panel, the record of how it was read, or a refusal."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import TYPE_CHECKING

from ..text import Step, counted
from .screening.outcome import Remedy, Screening

if TYPE_CHECKING:  # The options of the command are listed without it.
    import pandas as pd


class ReadError(ValueError):
    """A file cannot be read as asked.

    `option` names the keyword that would settle it, if any, and `remedy` holds the likeliest
    setting. `log` is how far the reading got.
    """

    def __init__(
        self, message: str, option: str | None = None, remedy: Remedy | None = None
    ) -> None:
        super().__init__(message)
        self.option = option
        self.remedy = remedy or {}
        self.log = Log()


@dataclass(frozen=True, eq=False, repr=False)
class Panel:
    """Series ready to analyse, with the record of how they were read.

    Attributes
    ----------
    frame : pandas.DataFrame
        Rows are time, oldest first, with no gaps. Prices have become log returns.
    notes : list of str
        Every guess made and everything dropped, in plain words.
    warnings : list of str
        Those notes that may make an analysis misleading.
    settings : mapping
        The value that each option of `read` ended up with, guessed or given.
    offers : mapping
        For the options that name a part of the file, such as `sheet`, what the file has.
    remedies : mapping
        For each warning that gives advice, the options of `read` that follow it.
    step : pandas.Timedelta, pandas offset or None
        The time from one row to the next, if the rows are regular and it is known.
    levels : tuple of str
        The series of `frame` that trend or wander like random walks.
    one_asset : bool
        Whether the series are the open, high, low and so on of a single asset.
    with_gaps : pandas.DataFrame or None
        `frame` before series and rows were dropped for their gaps, which are NaN. None if there
        were no gaps, or if the market mode was removed.
    """

    frame: "pd.DataFrame"
    notes: list[str]
    warnings: list[str]
    settings: Mapping[str, str]
    offers: Mapping[str, Sequence[str]]
    remedies: Mapping[str, Remedy] = field(default_factory=dict)
    screening: Screening = Screening()
    step: Step = None
    one_asset: bool = False
    with_gaps: "pd.DataFrame | None" = None

    @property
    def levels(self) -> tuple[str, ...]:
        return self.screening.levels

    @property
    def mostly_levels(self) -> bool:
        """Whether most series wander, so that their correlations say nothing about them."""
        return 2 * len(self.levels) > self.frame.shape[1]

    def __repr__(self) -> str:
        steps, n = self.frame.shape
        warnings = counted(len(self.warnings), "warning")
        return f"<Panel: {n:,} series over {counted(steps, 'time step')}, {warnings}>"

    def _repr_html_(self) -> str:
        notes = "".join(
            f"<li>{'<b>Warning:</b> ' if note in self.warnings else ''}{escape(note)}</li>"
            for note in self.notes
        )
        corner = self.frame.to_html(max_rows=6, max_cols=8, show_dimensions=True)
        return f"{corner}<ul>{notes}</ul>"


@dataclass
class Log:
    """Collects the record while the stages run. Its fields become those of the `Panel`."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    settings: dict[str, str] = field(default_factory=dict)
    offers: dict[str, Sequence[str]] = field(default_factory=dict)
    remedies: dict[str, Remedy] = field(default_factory=dict)

    def note(self, text: str, **settings: object) -> None:
        self.notes.append(text)
        self.settle(**settings)

    def warn(self, text: str, **remedy: str | tuple[str, ...]) -> None:
        """`remedy` holds the options that follow the warning's advice."""
        self.notes.append(text)
        self.warnings.append(text)
        if remedy:
            self.remedies[text] = remedy

    def settle(self, **settings: object) -> None:
        self.settings.update({name: str(value) for name, value in settings.items()})

    def absorb(self, other: "Log") -> None:
        """Takes over the record of a trial that was chosen."""
        self.notes += other.notes
        self.warnings += other.warnings
        self.settings |= other.settings
        self.remedies |= other.remedies
