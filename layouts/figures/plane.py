"""Complex eigenvalues and the borderline around them."""

from typing import Any

import numpy as np

from rmtcov.spectra.picture import Picture

from ..explorer.plan import Solved
from ..plotting import MUTED, SAMPLES, THEORY, Json, axis, figure, line
from ..state import State, Window

_MOST = 0.9
_MOST_STRETCH = 6  # more would blow up the scatter of a finite N
_LONGEST = 2.2  # a spectrum longer than this, for its height, is drawn stretched


def plane(solved: Solved, state: State) -> Json:
    """The bulk of the spectrum, at equal scales unless it is very thin."""
    windows = [each.window for each in solved.framed]
    window = solved.slot.zoom or (enclosing(windows) if windows else None)
    xaxis, yaxis = plane_axes(window)
    if state.lock and window:
        yaxis = axis("Im λ", range=window[2:])
    return figure(_traces(solved, window), xaxis, yaxis)


def far_plane(solved: Solved, state: State) -> Json:
    """The bulk and the outliers together."""
    window = solved.slot.zoom
    if not window and solved.picture:
        x0, x1, _, y1 = solved.picture.window
        outliers = np.asarray(solved.picture.outliers, complex)
        left, right = 1.7 * np.min(outliers.real, initial=0), 1.7 * np.max(outliers.real, initial=0)
        x0, x1 = min(x0, left), max(x1, right)
        height = max(1.5 * y1, 0.25 * (x1 - x0), 1.7 * np.max(outliers.imag, initial=0))
        window = (x0 - 0.04 * (x1 - x0), x1, -height, height)
    xaxis, yaxis = plane_axes(window)
    traces = _traces(solved, window)
    traces[0]["marker"]["size"] = 4.5  # the few far points must show, however large the bulk
    return figure(traces, xaxis, yaxis)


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


def outliers_within(picture: Picture | None, window: Window | None) -> list[complex]:
    """Those out of sight would only crowd the legend."""
    if not picture or not window:
        return []
    return [value for value in picture.outliers if window[0] <= value.real <= window[1]]


def borderline(picture: Picture | None, name: str, colour: str, **style: Any) -> list[Json]:
    """All closed curves as one trace, if there are any."""
    if not picture or not picture.borderlines:
        return []
    gap = complex(np.nan, np.nan)
    points = np.concatenate([np.append(curve, gap) for curve in picture.borderlines])
    return [line(points.real, points.imag, name, colour, **style)]


def _holding_most(picture: Picture | None, name: str, colour: str) -> list[Json]:
    """A spectrum with no outer edge gets the circle that holds most of it."""
    if not picture or not picture.unbounded:
        return []
    circle = quantiles(picture, _MOST)[0] * np.exp(1j * np.linspace(0, 2 * np.pi, 181))
    return [line(circle.real, circle.imag, f"{name}: {_MOST:.0%} inside", colour, dash="dot")]


def quantiles(picture: Picture, *shares: float) -> list[float]:
    """Where these shares of the nonzero eigenvalues (or of their moduli) lie below."""
    mass = picture.cdf - picture.zero_mass
    return np.interp(np.multiply(shares, 1 - picture.zero_mass), mass, picture.x).tolist()


def _traces(solved: Solved, window: Window | None) -> list[Json]:
    cloud = {
        "meta": {"role": "cloud", "source": solved.slot.source},
        "mode": "markers",
        "name": "Monte Carlo",
        "marker": {"color": SAMPLES, "opacity": 0.6},
        "hoverinfo": "skip",
    }
    traces = [
        cloud,
        *borderline(solved.pinned, "Pinned", MUTED, dash="dash"),
        *borderline(solved.picture, "Theory", THEORY),
        *_holding_most(solved.pinned, "Pinned", MUTED),
        *_holding_most(solved.picture, "Theory", THEORY),
    ]
    if outliers := outliers_within(solved.picture, window):
        traces.append(
            line(np.real(outliers), np.imag(outliers), "Outlier")
            | {"mode": "markers", "marker": {"color": THEORY, "size": 11, "symbol": "x"}}
        )
    return traces
