"""The numbers beside the picture."""

from dash import html

from rmtcov.comparison import Distance
from rmtcov.plots.charts.base import Chart
from rmtcov.plots.formatting import counted, intervals, number, reach
from rmtcov.spectra.picture import Picture

from ..widgets import stat

_GAP = "Gap to simulation"
_GAP_MEANING = (
    "The largest difference between the simulated and the theoretical distribution function, "
    "and how large a difference this N and this number of samples leave."
)


def theory_numbers(charts: list[Chart]) -> list[html.Div]:
    """The extent of each spectrum in the view, and the details of the last."""
    by_source = {each.scenario: each for each in charts}.values()
    tiles = [_extent(each.picture) for each in by_source if each.picture]
    last = charts[-1]
    if last.picture is None:
        return [*tiles, stat("Solver", "No curve", "see the note above")]
    picture = last.picture
    holes = counted(picture.holes, "hole") if picture.lagged else None
    tiles.append(stat("Components", picture.components, holes))
    tiles.append(stat("Zero modes", f"{number(100 * picture.zero_mass, 3)}%", "not drawn"))
    if len(picture.outliers):
        tiles.append(stat("Outliers", ", ".join(map(_complex, picture.outliers))))
    solver = picture.solver
    return [
        *tiles,
        stat("Solver", solver.outcome, solver.detail, title=picture.status, id="solver"),
    ]


def _complex(value: complex) -> str:
    if abs(value.imag) <= 1e-9 * abs(value):
        return number(value.real)
    return f"{number(value.real)} {'+' if value.imag > 0 else '−'} {number(abs(value.imag))}i"


def _extent(picture: Picture) -> html.Div:
    if not picture.lagged:
        bands = intervals(picture)
        whole = f"{number(picture.edges[0][0])} to {number(picture.edges[-1][1])}"
        return stat(
            "Edges",
            whole,
            "; ".join(bands) if bands[1:] else "one band",
            id="edges",
            title="; ".join(bands),
        )
    if picture.radii:
        inner, outer = picture.radii
        if inner:
            return stat("Radii", f"{number(inner)} to {number(outer)}", "a ring")
        return stat("Radius", number(outer), "no edge" if picture.unbounded else "a disk")
    if picture.unbounded:
        return stat("Real parts", "unbounded", "no outer edge")
    height = max(line.imag.max() for line in picture.borderlines)
    left, right = map(number, reach(picture))
    return stat("Real parts", f"{left} to {right}", f"Im within ±{number(height, 3)}")


def awaited_distance() -> html.Div:
    """Holds the distance's place until there are samples."""
    return stat(_GAP, "…", "needs samples", title=_GAP_MEANING)


def distance_number(distances: list[Distance]) -> html.Div:
    """The gap of whichever spectrum in the view fits worst."""
    worst = max(distances, key=lambda each: each.gap / each.expected)
    word = "agrees" if worst.agrees else "differs"
    value = [number(worst.gap, 2), " ", html.Span(word, className=f"verdict {word}")]
    return stat(_GAP, value, f"about {number(worst.expected, 2)} expected", title=_GAP_MEANING)
