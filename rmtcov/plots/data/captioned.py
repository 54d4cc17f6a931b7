"""What every chart of a result has in common: a caption, and perhaps a law behind the data."""

from collections.abc import Callable
from dataclasses import dataclass

from ...arrays import Array
from ...errors import NotConverged, NoTheory
from ...scenario import Scenario
from ...spectra.picture import Picture
from ..style import Json
from .eigenvalues import nonzero

Solve = Callable[[Scenario], Picture]


@dataclass(frozen=True)
class Captioned:
    """A figure, and a caption that says how to read it."""

    figure: Json
    caption: str


def law_behind(scenario: Scenario, values: Array, solve: Solve) -> tuple[Picture | None, str]:
    """The law's picture if it has one, and a remark, to follow a caption, on what is not drawn."""
    zeros = len(values) - len(nonzero(values))
    remark = (
        f" Not drawn: {zeros:,} of {len(values):,} eigenvalues at or near zero." if zeros else ""
    )
    try:
        return solve(scenario), remark
    except (NoTheory, NotConverged) as reason:
        return None, f"{remark} No theory is drawn: {str(reason).rstrip('.')}."
