"""A panel's eigenvalues under a law."""

import numpy as np

from ...arrays import Array, Floats
from ...spectra.picture import Picture
from ..marks import bulk_window, enclosing, region
from ..style import EXTRAS, MUTED, SAMPLES, THEORY, Json, Window, axis, figure, line, tint, typed

_FEW = 60  # eigenvalues, each of which then gets a tick
_FAR = 5  # a law that reaches this many times further than the bulk is not framed with it
_WIDE = 12  # times the median; a spectrum that reaches further gets a logarithmic axis
_FEWEST_BINS, _MOST_BINS = 14, 90  # so that a histogram has a shape, and its bars can be seen
_TALLEST_LAW = 6  # times the tallest bar; a higher peak is cut off, or it would flatten the data
_HEADROOM = 1.06  # above what is tallest


def points(x: Array, y: Array, name: str, hover: str, **marker: object) -> Json:
    """Markers in the colour of samples."""
    return {
        "type": "scatter",
        "mode": "markers",
        "x": typed(x, "f8"),
        "y": typed(y, "f8"),
        "name": name,
        "marker": {"color": SAMPLES, "size": 5, **marker},
        "hovertemplate": hover + "<extra></extra>",
        "cliponaxis": False,
    }


def nonzero(eigenvalues: Array) -> Array:
    """Without those that are only rounding, which would stretch a logarithmic axis."""
    sizes = np.abs(eigenvalues)
    return eigenvalues[sizes > 1e-9 * sizes.max()]


def equal_time(
    eigenvalues: Floats, law: Picture | None, name: str, threshold: float | None = None
) -> Json:
    """A histogram under the law. A logarithmic axis shows far signals and the bulk together."""
    values = nonzero(eigenvalues)
    reach = np.r_[values, threshold or values[0], law.window[1] if law else values[0]]
    logarithmic = reach.max() > _WIDE * np.median(values)
    places = np.log10(values) if logarithmic else values
    bin_width = 1.2 * np.ptp(np.percentile(places, [25, 75])) / len(places) ** (1 / 3) or np.inf
    counts, edges = np.histogram(
        places, int(np.clip(np.ptp(places) / bin_width, min(_FEWEST_BINS, len(places)), _MOST_BINS))
    )
    heights = counts / len(eigenvalues) / np.diff(edges)
    steps = line(
        np.repeat(10**edges if logarithmic else edges, 2),
        np.r_[0, np.repeat(heights, 2), 0],
        "Your data",
        SAMPLES,
        width=1,
    )
    traces, top = [steps | {"fill": "tozeroy", "fillcolor": tint(SAMPLES, 0.25)}], heights.max()
    if len(values) <= _FEW:
        rug = {"symbol": "line-ns-open", "size": 12}
        traces.append(points(values, 0 * values, "", "%{x:.4g}", **rug) | {"showlegend": False})
    low, high = values.min(), reach.max()
    if law:
        curve = law.curve * (law.x * np.log(10) if logarithmic else 1)
        traces.append(line(law.x, curve, name))
        top = max(top, min(np.nanmax(curve), _TALLEST_LAW * top))
        low = min(low, max(law.edges[0][0], low / 10))
    top *= _HEADROOM
    if threshold is not None:
        traces.append(line([threshold] * 2, [0, top], "Reach of noise", MUTED, dash="dot"))
        beyond = values[values > threshold]
        style = {"color": EXTRAS[0], "size": 9, "symbol": "diamond"}
        traces.append(points(beyond, 0 * beyond, "Signals", "%{x:.4g}", **style))
    span = np.log10([low / 1.3, high * 1.3]) if logarithmic else np.array([0, 1.05 * high])
    x = axis("Eigenvalue", type="log" if logarithmic else "linear", range=span.tolist())
    y = axis("Share per decade" if logarithmic else "Density", range=[0, float(top)])
    return figure(traces, x | ({"dtick": 1} if logarithmic and np.ptp(span) < 9 else {}), y)


def cumulative(eigenvalues: Floats, law: Picture, name: str) -> Json:
    """The share of the eigenvalues below x, for a law of so many pieces that it is a comb."""
    values = np.sort(nonzero(eigenvalues))
    shares = 1 - np.arange(len(values), -1, -1) / len(eigenvalues)
    steps = line(np.repeat(values, 2), np.repeat(shares, 2)[1:-1], "Your data", SAMPLES, width=1.6)
    span = np.log10([values[0] / 1.5, values[-1] * 1.5])
    x = axis("Eigenvalue", type="log", range=span.tolist(), dtick=1 if np.ptp(span) < 9 else None)
    y = axis("Share below it", range=[0, 1.02])
    return figure([line(law.x, law.cdf, name), steps], x, y)


def lagged(
    eigenvalues: Array,
    law: Picture | None,
    name: str,
    radius: float | None = None,
    frame: Window | None = None,
) -> Json:
    """Points in the complex plane under the law's outline, and a circle of this `radius`."""
    values = nonzero(eigenvalues)
    size = 6 if len(values) <= 150 else 4
    dots = points(values.real, values.imag, "Your data", "%{x:.3g} %{y:+.3g}i", size=size)
    traces = [dots | {"cliponaxis": True}, *region(law, name, THEORY)]
    if radius:
        circle = radius * np.exp(2j * np.pi * np.linspace(0, 1, 181))
        traces.append(line(circle.real, circle.imag, "95% limit of the largest", MUTED, dash="dot"))
    x, y = axis("Real part"), axis("Imaginary part", scaleanchor="x")
    if frame:
        x["range"], y["range"] = list(frame[:2]), list(frame[2:])
    return figure(traces, x, y)


def bulk_frame(eigenvalues: Array, law: Picture | None) -> Window | None:
    """A frame around most of the points, if the largest would shrink them to a dot."""
    own = bulk_window(nonzero(eigenvalues))
    if law is None or own is None:
        return None
    near = law.window[1] <= _FAR * max(map(abs, own))
    return enclosing([own, law.window]) if near else own
