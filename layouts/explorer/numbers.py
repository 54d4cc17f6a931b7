"""The numbers beside the picture."""

from collections.abc import Iterator, Sized

from dash import html

from rmtcov import Scenario
from rmtcov.comparison import Distance
from rmtcov.plots.charts.base import Chart
from rmtcov.plots.formatting import holes_in_words, intervals, precise, reach
from rmtcov.spectra.picture import Picture
from rmtcov.teaching.published import OVERLAYS
from rmtcov.text import number

from ..widgets import stat

_GAP = "Gap to simulation"
_GAP_MEANING = (
    "The share of the nonzero eigenvalues that lie elsewhere than the theory says, by size or by "
    "angle, and the share that this N and this number of samples leave by chance."
)
_MOST_LISTED = 2


def _label(name: str, scenario: Scenario, among: Sized) -> str:
    """Where panels show different spectra, a label says whose number it is."""
    return f"{scenario.estimator.title}: {name.lower()}" if len(among) > 1 else name


def theory_numbers(charts: list[Chart]) -> list[html.Div]:
    """The numbers of each spectrum in the view, and how the last was solved."""
    pictures = {each.scenario: each.picture for each in charts}
    tiles = []
    for scenario, picture in pictures.items():
        rows = _numbers(picture, len(pictures) > 1, charts[0].draft) if picture else ()
        for name, value, note, more in rows:
            tiles.append(stat(_label(name, scenario, pictures), value, note, **more))
    last = charts[-1]
    label = _label("Solver", last.scenario, pictures)
    if last.picture is None:
        return [*tiles, stat(label, "No curve", "see the note above")]
    solver = last.picture.solver
    return [*tiles, stat(label, solver.outcome, solver.detail, title=str(solver), id="solver")]


def _numbers(picture: Picture, brief: bool, draft: bool) -> Iterator[tuple]:
    """Name, value, note and further properties. If `brief`, without what goes without saying."""
    yield _extent(picture)
    counts = not picture.unbounded or picture.radii  # heavy tails have no lines to count
    if counts if picture.lagged else not brief:
        # A draft's borderline can miss a small hole or a thin gap.
        about = "≈ " * (picture.approximate or (draft and picture.lagged and not picture.radii))
        holes = about + holes_in_words(picture.holes) if picture.lagged else None
        yield "Components", about + str(picture.components), holes, {}
    if picture.zero_mass or not brief:
        yield "Zero modes", f"{number(100 * picture.zero_mass)}%", "not drawn", {}
    if len(outliers := picture.outliers):
        listed = [*map(_complex, outliers)]
        more = f"and {len(listed) - _MOST_LISTED} more" if listed[_MOST_LISTED:] else "predicted"
        yield "Outliers", ", ".join(listed[:_MOST_LISTED]), more, {"title": ", ".join(listed)}


def _complex(value: complex) -> str:
    if abs(value.imag) <= 1e-9 * abs(value):
        return precise(value.real)
    return f"{precise(value.real)} {'+' if value.imag > 0 else '−'} {precise(abs(value.imag))}i"


def _extent(picture: Picture) -> tuple:
    if not picture.lagged:
        bands = "; ".join(intervals(picture))
        whole = f"{precise(picture.edges[0][0])} to {precise(picture.edges[-1][1])}"
        note = bands if picture.edges[1:] else "one band"
        return "Edges", whole, note, {"className": "stat edges", "title": bands}
    if picture.radii and picture.radii[0]:
        return "Radii", "{} to {}".format(*map(precise, picture.radii)), "a ring", {}
    if picture.radii:
        return "Radius", precise(picture.radii[1]), "no edge" if picture.unbounded else "a disk", {}
    if picture.unbounded:
        return "Real parts", "unbounded", "no outer edge", {}
    height = max(line.imag.max() for line in picture.borderlines)
    ends = "≈ " * picture.approximate + "{} to {}".format(*map(precise, reach(picture)))
    return "Real parts", ends, f"Im within ±{number(height)}", {}


def awaited_distance() -> html.Div:
    """Holds the distance's place until there are samples."""
    return stat(_GAP, "…", "needs samples", title=_GAP_MEANING)


def distance_numbers(
    distances: dict[Scenario, Distance], overlays: dict[str, Distance]
) -> list[html.Div]:
    """A verdict for each spectrum in the view, and for each published formula that is drawn."""
    return [
        *(_verdict(_label(_GAP, it, distances), gap) for it, gap in distances.items()),
        # These formulas are not exact, so a small gap only says that N is too small to tell.
        *(_verdict(f"{OVERLAYS[key]}: gap", gap, "undecided") for key, gap in overlays.items()),
    ]


def _verdict(label: str, distance: Distance, if_small: str = "agrees") -> html.Div:
    word = if_small if distance.agrees else "differs"
    value = [number(distance.gap, 2), " ", html.Span(word, className=f"verdict {word}")]
    where = "" if distance.agrees or distance.aspect == "values" else f"in {distance.aspect}; "
    note = f"{where}about {number(distance.expected, 2)} expected"
    return stat(label, value, note, title=_GAP_MEANING)
