"""A panel in words: its size and span, and its first rows."""

from ...text import counted, duration, time_text
from ..panel import Panel
from .section import TextTable

_ROWS, _COLUMNS = 6, 5
_VALUES = {"prices": " as log returns", "changes": " as changes"}


def overview(panel: Panel) -> str:
    """Such as "5 series as log returns, over 250 steps of 1 day, from … to …"."""
    (steps, n), times = panel.frame.shape, panel.frame.index
    length = "" if panel.step is None else f" of {duration(1, panel.step)}"
    span = (
        f", from {time_text(times[0])} to {time_text(times[-1])}" if times.dtype.kind == "M" else ""
    )
    values = _VALUES.get(panel.settings["values"], "")
    return f"{n:,} series{values} over {counted(steps, 'step')}{length}{span}"


def corner(panel: Panel) -> TextTable:
    frame = panel.frame.iloc[:_ROWS, :_COLUMNS]
    more = ["…"] if panel.frame.shape[1] > _COLUMNS else []
    head = [str(frame.index.name or "step").title(), *map(str, frame.columns), *more]
    rows = [
        [time_text(time), *(f"{value:.4g}" for value in row), *more]
        for time, row in zip(frame.index, frame.to_numpy(), strict=True)
    ]
    return TextTable("The first rows, as analysed", head, rows)
