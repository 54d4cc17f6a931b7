"""What several figures draw of a picture, and the axes of the complex plane."""

from typing import Any

import numpy as np

from ..spectra.picture import Picture
from .style import Json, Window, axis, line

_MOST_STRETCH = 6  # more would blow up the scatter of a finite N
_LONGEST = 2.2  # a spectrum longer than this, for its height, is drawn stretched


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


def quantiles(picture: Picture, *shares: float) -> list[float]:
    """Where these shares of the nonzero eigenvalues (or of their moduli) lie below."""
    mass = picture.cdf - picture.zero_mass
    return np.interp(np.multiply(shares, 1 - picture.zero_mass), mass, picture.x).tolist()
