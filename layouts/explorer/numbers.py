"""The numbers beside the picture."""

import math
from collections.abc import Iterator, Sized

from dash import html

from rmtcov import Lagged, Scenario
from rmtcov.comparison import Distance
from rmtcov.plots.charts.base import Chart
from rmtcov.plots.dynamics import times_in_words
from rmtcov.plots.formatting import holes_in_words, intervals, precise, reach
from rmtcov.spectra.picture import Picture
from rmtcov.teaching.published import OVERLAYS
from rmtcov.text import counted, number

from ..widgets import stat

_GAP = "Gap to simulation"
_GAP_MEANING = (
    "The share of the nonzero eigenvalues that lie elsewhere than the theory says, by size or by "
    "angle, and the share that this N and this number of samples leave by chance."
)
_PARTLY = "agrees in part"
_DECAY_MEANING = (
    "The decay time of the slowest mode in the bulk, which is made by noise, and the longest that "
    "endless data would give for the same series."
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
        rows = _numbers(picture, scenario, len(pictures) > 1, charts[0].draft) if picture else ()
        for name, value, note, more in rows:
            tiles.append(stat(_label(name, scenario, pictures), value, note, **more))
    last = charts[-1]
    label = _label("Solver", last.scenario, pictures)
    if last.picture is None:
        return [*tiles, stat(label, "No curve", "see the note above")]
    solver = last.picture.solver
    return [*tiles, stat(label, solver.outcome, solver.detail, title=str(solver), id="solver")]


def _numbers(picture: Picture, scenario: Scenario, brief: bool, draft: bool) -> Iterator[tuple]:
    """Name, value, note and further properties. If `brief`, without what goes without saying."""
    if picture.noise_decay is not None:
        yield _decay(picture.noise_decay, picture.true_decay or 0)
    if not (scenario.whitened and picture.lagged and (brief or not picture.radii)):
        yield _extent(picture)
    counts = not picture.unbounded or picture.radii  # heavy tails have no lines to count
    plain = scenario.whitened and (picture.components, picture.holes) == (1, 0)
    if (counts if picture.lagged else not brief) and not plain:
        # A draft's borderline can miss a small hole or a thin gap.
        rough = picture.approximate or (draft and picture.lagged and not picture.radii)
        about = "≈ " if rough else ""
        holes = about + holes_in_words(picture.holes) if picture.lagged else None
        yield "Components", about + str(picture.components), holes, {}
    if picture.zero_mass or not (brief or scenario.whitened):
        yield "Zero modes", f"{number(100 * picture.zero_mass)}%", "not drawn", {}
    if len(picture.outliers):
        yield _outliers(picture, scenario)


def _decay(noise: float, true: float) -> tuple:
    value = counted(noise, "step") if math.isfinite(noise) else "endless"
    note = f"by noise; the true one is {number(true)}"
    return "Longest decay time", value, note, {"id": "decay", "title": _DECAY_MEANING}


def _outliers(picture: Picture, scenario: Scenario) -> tuple:
    """A pair of mirror images is listed once."""
    upper = [z for z in picture.outliers if z.imag >= 0 or _is_real(z)]
    values, more = [*map(_with_mirror, upper)], len(upper) - _MOST_LISTED
    note = f"and {more} more" if more > 0 else "predicted"
    if isinstance(scenario.estimator, Lagged) and scenario.whitened and len(upper) == 1:
        note = times_in_words(upper[0], scenario.estimator.lag).replace(" steps", "")
    return "Outliers", ", ".join(values[:_MOST_LISTED]), note, {"title": ", ".join(values)}


def _is_real(value: complex) -> bool:
    return abs(value.imag) <= 1e-9 * abs(value)


def _with_mirror(value: complex) -> str:
    real = precise(value.real)
    return real if _is_real(value) else f"{real} ± {precise(value.imag)}i"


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
    ends = ("≈ " if picture.approximate else "") + "{} to {}".format(*map(precise, reach(picture)))
    return "Real parts", ends, f"Im within ±{number(height)}", {}


def awaited_distance() -> html.Div:
    """Holds the distance's place until there are samples."""
    return stat(_GAP, "…", "needs samples", title=_GAP_MEANING)


def distance_numbers(
    distances: dict[Scenario, Distance], overlays: dict[str, Distance], doubted: Scenario | None
) -> list[html.Div]:
    """A verdict for each spectrum in the view, and for each published formula that is drawn.

    Many of the dots in sight miss the shade of the `doubted` one, however small its gap.
    """
    return [
        *(
            _verdict(_label(_GAP, it, distances), gap, _PARTLY if it == doubted else "agrees")
            for it, gap in distances.items()
        ),
        # These formulas are not exact, so a small gap only says that N is too small to tell.
        *(_verdict(f"{OVERLAYS[key]}: gap", gap, "undecided") for key, gap in overlays.items()),
    ]


def _verdict(label: str, distance: Distance, if_small: str) -> html.Div:
    word = if_small if distance.agrees else "differs"
    look = "undecided" if word == _PARTLY else word
    value = [number(distance.gap, 2), " ", html.Span(word, className=f"verdict {look}")]
    where = "" if distance.agrees or distance.aspect == "values" else f"in {distance.aspect}; "
    note = f"{where}about {number(distance.expected, 2)} expected"
    return stat(label, value, note, title=_GAP_MEANING)
