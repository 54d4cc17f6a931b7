"""How much a file may hold. Every size is counted after unpacking."""

from contextvars import ContextVar
from typing import NamedTuple

from ..panel import ReadError

MIN_SERIES = MIN_STEPS = 2


class Limits(NamedTuple):
    """`way_out` ends a refusal."""

    size: int
    cells: int
    series: int
    way_out: str


OWN_MACHINE = Limits(
    2_000_000_000, 100_000_000, 20_000, "Load a part of it in Python, and pass that to rmtcov.read."
)
SERVER = Limits(
    250_000_000, 20_000_000, 5_000, "The command rmtcov analyze, on your own machine, takes more."
)
in_force = ContextVar("limits", default=OWN_MACHINE)


def check_bytes(size: int) -> None:
    if size > (limits := in_force.get()).size:
        raise ReadError(
            "The file is too large: unpacked, it is over the limit of "
            f"{limits.size / 1e6:,g} MB. {limits.way_out}"
        )


def check_cells(count: int, choose: str = "") -> None:
    """`choose` names the options that would have counted before the limit."""
    if count > (limits := in_force.get()).cells:
        advice = f"Choose a part with {choose}. " if choose else ""
        raise ReadError(
            f"The table is too large: it has {count:,} cells or more, and the limit is "
            f"{limits.cells:,}. {advice}{limits.way_out}"
        )


def check_series(count: int, may_be_transposed: bool) -> None:
    if count <= (limits := in_force.get()).series:
        return
    text = f"The table has {count:,} series, and the limit is {limits.series:,}. "
    text += f"Choose some with series. {limits.way_out}"
    if not may_be_transposed:
        raise ReadError(text, "series")
    text += ' If instead each row is a series, set orientation to "time-in-columns".'
    raise ReadError(text, "orientation", {"orientation": "time-in-columns"})
