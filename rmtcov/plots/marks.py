"""What several figures draw: dots, the parts of a picture, and the axes of the complex plane."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array
from ..spectra.picture import Picture
from .style import EXTRAS, SAMPLES, THEORY, Json, Window, axis, line

_MOST_STRETCH = 6  # more would blow up the scatter of a finite N
_FARTHEST = 5  # times the bulk's reach; a further outlier is left to the chart of outliers
_BEYOND = 1.25  # room for the scatter of the simulated outliers
_BULK = 0.9  # the share of a sample's eigenvalues that counts as its bulk
_LONGEST = 2.2  # a spectrum longer than this, for its height, is drawn stretched


def dots(x: ArrayLike, y: ArrayLike, name: str, **marker: Any) -> Json:
    """Markers in the colour of samples."""
    return line(x, y, name) | {"mode": "markers", "marker": {"color": SAMPLES, **marker}}


def upright(x: float, colour: str, **style: Any) -> Json:
    """A shape for the layout: a dotted line across the whole height."""
    ends = {"x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1}
    return {"type": "line", **ends, "line": {"color": colour, "dash": "dot", **style}}


def plane_axes(window: Window | None, **more: Any) -> tuple[Json, Json]:
    """Axes that keep shapes true, or else say by how much they stretch them."""
    if window is None:
        return axis("Re λ", **more), axis("Im λ", scaleanchor="x", **more)
    x0, x1, y0, y1 = map(float, window)
    stretch = round(min(max(1.0, (x1 - x0) / (y1 - y0) / _LONGEST), _MOST_STRETCH), 1)
    title = "Im λ" if stretch == 1 else f"Im λ (stretched {stretch:g} times)"
    return (
        axis("Re λ", range=[x0, x1], **more),
        axis(title, range=[y0, y1], scaleanchor="x", scaleratio=stretch, **more),
    )


def enclosing(windows: list[Window]) -> Window:
    """The smallest window around all of these."""
    x0, x1, y0, y1 = zip(*windows, strict=True)
    return min(x0), max(x1), min(y0), max(y1)


def bulk_window(eigenvalues: Array) -> Window | None:
    """A window around most of some complex eigenvalues, if the largest would make them a dot."""
    values = eigenvalues[eigenvalues != 0]
    if not (np.iscomplexobj(values) and values.size):
        return None
    bulk = values[np.abs(values) <= np.quantile(np.abs(values), _BULK)]
    reach = np.abs(bulk).max()
    if np.abs(values).max() <= _FARTHEST * reach:
        return None
    margin = (_BEYOND - 1) * reach
    top = _BEYOND * np.abs(bulk.imag).max() or margin
    ends = bulk.real.min() - margin, bulk.real.max() + margin, -top, top
    x0, x1, y0, y1 = (float(f"{end:.3g}") for end in ends)  # short, for a link
    return x0, x1, y0, y1


def with_outliers(window: Window, picture: Picture) -> Window:
    """The window, widened to the outliers and true values that would not dwarf the bulk."""
    x0, x1, y0, y1 = window
    marked = np.r_[picture.outliers, picture.true_values]
    near = marked[np.abs(marked) < _FARTHEST * max(-x0, x1)]
    near = near[(near.real < x0) | (near.real > x1) | np.isin(near, picture.outliers)]
    left, right = _BEYOND * near.real.min(initial=0), _BEYOND * near.real.max(initial=0)
    top = max(y1, _BEYOND * near.imag.max(initial=0))
    return min(x0, left) if left else x0, max(x1, right), -top if picture.lagged else y0, top


def landmarks(picture: Picture | None, window: Window | None) -> list[Json]:
    """The true eigenvalues, the predicted outliers and a real spectrum's edges, if in sight.

    A real spectrum has them on the foot of its figure.
    """
    if not picture or not window:
        return []
    rim = {"color": "white", "width": 1}
    diamond = {"symbol": "diamond", "size": 11, "color": EXTRAS[0], "line": rim}
    kinds = [
        ("Edges", np.ravel(picture.edges), {"symbol": "triangle-up", "size": 9, "color": THEORY}),
        ("Outlier", picture.outliers, {"symbol": "x", "size": 11, "color": THEORY}),
        ("True eigenvalue", picture.true_values, diamond),
    ]
    foot = window[2] + 1e-5 * abs(window[2])  # or rounding might put them just out of range
    traces = []
    for name, values, marker in kinds:
        seen = values[(values.real >= window[0]) & (values.real <= window[1])]
        heights = seen.imag if picture.lagged else np.full(len(seen), foot)
        look = {"mode": "markers", "marker": marker, "cliponaxis": picture.lagged}
        hover = {"hovertemplate": "%{x:.5g} %{y:+.5g}i" if picture.lagged else "%{x:.5g}"}
        if len(seen):
            traces.append(line(seen.real, heights, name) | look | hover)
    return traces


def _joined(curves: list[Array], name: str, colour: str, **style: Any) -> list[Json]:
    if not curves:
        return []
    joined = np.concatenate([np.append(curve, complex(np.nan, np.nan)) for curve in curves])
    return [line(joined.real, joined.imag, name, colour, **style)]


def borderline(picture: Picture | None, name: str, colour: str, **style: Any) -> list[Json]:
    """All closed curves as one trace, if there are any."""
    if picture and picture.approximate:
        name, style = f"{name} (approximate)", {"dash": "dash"} | style
    return _joined(picture.borderlines if picture else [], name, colour, **style)


def region(
    picture: Picture | None, name: str, colour: str, wash: str = "", **style: Any
) -> list[Json]:
    """The borderline, and for a spectrum with no outer edge the contours that hold most of it.

    With a `wash` the spectrum is shaded. Holes run the other way round, and so stay clear.
    """
    if not picture:
        return []
    shade = {"fill": "toself", "fillcolor": wash, "hoveron": "points"} if wash else {}
    outline = borderline(picture, name, colour, **style)
    traces = outline if picture.unbounded else [it | shade for it in outline]
    for (share, curves), dash in zip(picture.contours.items(), ("dashdot", "dot"), strict=False):
        named = f"{name}: {share:.0%} inside"
        traces += [it | shade for it in _joined(curves, named, colour, dash=dash, width=1.6)]
    return traces


def quantiles(picture: Picture, *shares: float) -> list[float]:
    """Where these shares of the nonzero eigenvalues (or of their moduli) lie below."""
    mass = picture.cdf - picture.zero_mass
    return np.interp(np.multiply(shares, 1 - picture.zero_mass), mass, picture.x).tolist()
