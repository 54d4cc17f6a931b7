"""A density along a line, of real eigenvalues or of moduli, over its histogram."""

from itertools import cycle

import numpy as np

from rmtcov.spectra.picture import Picture
from rmtcov.teaching.finite_edge import EdgeProfile
from rmtcov.teaching.published import OVERLAYS

from ..explorer.plan import Solved, is_lagged
from ..explorer.words import number
from ..plotting import EXTRAS, MUTED, SAMPLES, THEORY, Json, axis, figure, line
from ..state import State, Window
from .plane import enclosing, outliers_within, quantiles

_BINS = 60
_TALLEST = 10  # times the mean height: a spike at zero must not flatten the rest


def curve(solved: Solved, state: State) -> Json:
    """The density, with both axes logarithmic if asked and the spectrum is positive."""
    log_x = state.log and _positive(solved)
    return _figure(solved, solved.slot.zoom or _window(solved, log_x, state.log), log_x, state.log)


def far_curve(solved: Solved, state: State) -> Json:
    """The bulk and the outliers together, which takes logarithmic axes."""
    log_x, picture = _positive(solved), solved.picture
    window = solved.slot.zoom
    if picture and not window:
        x0, x1, _, y1 = fitting_window(picture, log_x, True)
        far = np.abs(picture.outliers).max(initial=abs(x1) / 1.6)
        x0 = min(x0, 1.6 * np.min(picture.outliers, initial=np.inf if log_x else 0))
        window = (x0, max(x1, 1.6 * far), 0.02 / (solved.slot.scenario.n * far), y1)
    return _figure(solved, window, log_x, True)


def _positive(solved: Solved) -> bool:
    return solved.slot.scenario.estimator.kind != "symmetrised"


def _figure(solved: Solved, window: Window | None, log_x: bool, log_y: bool) -> Json:
    lagged = is_lagged(solved.slot.scenario)
    titles = ("|λ|", "density of |λ|") if lagged else ("λ", "density")
    xaxis = _scaled(titles[0], window and window[:2], log_x)
    yaxis = _scaled(titles[1], window and window[2:], log_y)
    return figure(_traces(solved, window), xaxis, yaxis)


def _scaled(title: str, ends: tuple[float, ...] | None, log: bool) -> Json:
    made = axis(title, type="log" if log else "linear")
    if ends and not log:
        made["range"] = [float(end) for end in ends]
    elif ends and ends[1] > 0:
        low = ends[0] if ends[0] > 0 else ends[1] / 1e4
        made["range"] = np.log10([low, ends[1]]).tolist()
        if ends[1] > 30 * low:
            made["dtick"] = int(np.ceil(np.log10(ends[1] / low) / 7))
    return made


def _window(solved: Solved, log_x: bool, log_y: bool) -> Window | None:
    if not solved.framed:
        return None
    windows = [fitting_window(picture, log_x, log_y) for picture in solved.framed]
    x0, x1, y0, y1 = enclosing(windows)
    for x, y in solved.overlays.values():
        x1 = max(x1, min(1.5 * x1, 1.03 * float(x[y > 0].max(initial=0))))
        y1 = max(y1, min(1.5 * y1, 1.05 * float(np.nanmax(y))))
    return x0, x1, y0, y1


def fitting_window(picture: Picture, log_x: bool = False, log_y: bool = False) -> Window:
    """A window that holds the bulk; on logarithmic axes, the tails too."""
    x0, x1, _, top = picture.window
    if picture.lagged:
        x0, x1 = 0, max(-x0, x1, top)
        steps = np.interp(np.linspace(0, x1, _BINS + 1), picture.x, picture.cdf)
        top = min(1.2 * _BINS * np.diff(steps).max(), _TALLEST * (1 - picture.zero_mass)) / x1
    if not log_y:
        return x0, x1, 0, top
    if log_x:
        low, high = quantiles(picture, 1e-3, 1 - 1e-4)
        x0, x1 = max(low, high / 1e12) / 1.4, high * 1.6
    seen = picture.curve[(picture.x >= x0) & (picture.x <= x1)]
    top = 2.5 * seen.max()
    return x0, x1, min(top / 1e3, 1e-4 / x1), top


def _traces(solved: Solved, window: Window | None) -> list[Json]:
    histogram = {
        "meta": {"role": "histogram", "source": solved.slot.source},
        "mode": "lines",
        "name": "Monte Carlo",
        "line": {"color": SAMPLES, "width": 1, "shape": "hv"},
        "fill": "tozeroy",
        "fillcolor": "rgba(43,131,214,0.3)",
        "hoverinfo": "skip",
    }
    traces = [histogram]
    if solved.pinned:
        traces.append(line(solved.pinned.x, solved.pinned.curve, "Pinned", MUTED, dash="dash"))
    for (key, (x, y)), colour in zip(solved.overlays.items(), cycle(EXTRAS[1:])):
        traces.append(line(x, y, OVERLAYS[key], colour, dash="dash"))
    if solved.picture:
        drawn = solved.close_up or solved.picture
        traces += [line(drawn.x, drawn.curve, "Theory"), *_marks(solved.picture, window)]
    if solved.profile:
        profile = solved.profile
        name = _erfc_name("predicted", [circle.predicted for circle in profile.circles])
        traces.append(line(profile.x, profile.predicted, name, EXTRAS[0], width=1.8))
        traces.append({"meta": {"role": "fitted"}})
    return traces


def fitted_edge(profile: EdgeProfile | None) -> list[Json]:
    """The trace that takes the place kept for the fitted erfc profile."""
    if not profile or profile.fitted is None:
        return []
    name = _erfc_name("fitted", [circle.fitted for circle in profile.circles if circle.fitted])
    return [line(profile.x, profile.fitted, name, EXTRAS[1], dash="dot")]


def _erfc_name(how: str, widths: list[float]) -> str:
    circles = " (in, out)" if len(widths) > 1 else ""
    return f"erfc, {how} q = {', '.join(number(q, 3) for q in widths)}{circles}"


def _marks(picture: Picture, window: Window | None) -> list[Json]:
    """The edges and outliers of a real spectrum, on the foot of the figure."""
    if picture.lagged or window is None:
        return []
    edges = np.ravel(picture.edges)
    kinds = [
        ("Edges", edges[np.isfinite(edges)], {"symbol": "triangle-up", "size": 9}),
        ("Outlier", np.real(outliers_within(picture, window)), {"symbol": "x", "size": 11}),
    ]
    return [
        line(places, np.full(len(places), window[2]), name)
        | {
            "mode": "markers",
            "marker": {"color": THEORY, **marker},
            "cliponaxis": False,
            "hovertemplate": "%{x:.5g}<extra></extra>",
        }
        for name, places, marker in kinds
        if len(places)
    ]
