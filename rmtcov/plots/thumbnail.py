"""A chart as a small SVG, for the gallery."""

import numpy as np

from ..arrays import Floats
from .charts.base import Chart
from .charts.curve import fitting_window
from .charts.memory import Edges, Phase
from .style import SAMPLES, THEORY

WIDTH, HEIGHT = 120, 80
_MARGIN = 5


def thumbnail(chart: Chart) -> str:
    """The outline of the chart's theory; blank if it has none."""
    picture = chart.picture
    if isinstance(chart, Phase):
        return _svg([_under(chart.taus, chart.critical, 1)], (0, chart.taus[-1], 0.2, 1), THEORY)
    if isinstance(chart, Edges) and chart.ends is not None:
        taus, ends = chart.taus, chart.ends
        bands = [np.r_[taus + 1j * ends[:, i], (taus + 1j * ends[:, i + 1])[::-1]] for i in (0, 2)]
        return _svg(bands, (0, taus[-1], ends.min(), ends.max()), THEORY)
    if picture is None:
        return _svg([], (0, 1, 0, 1), THEORY)
    if not picture.lagged or picture.radii:  # circles all look alike; their densities differ
        window = fitting_window(picture)
        colour = THEORY if picture.lagged else SAMPLES
        shown = np.asarray(picture.x <= window[1])
        area = _under(picture.x[shown], np.minimum(picture.curve[shown], window[3]), 0)
        return _svg([area], window, colour)
    x0, x1, y0, y1 = chart.zoom or picture.window
    wide = max(x1 - x0, (y1 - y0) * (WIDTH - 2 * _MARGIN) / (HEIGHT - 2 * _MARGIN)) / 2
    high = min(wide * (HEIGHT - 2 * _MARGIN) / (WIDTH - 2 * _MARGIN), y1 - y0)
    middle = (x0 + x1) / 2
    return _svg(picture.borderlines, (middle - wide, middle + wide, -high, high), THEORY)


def _under(x: Floats, y: Floats, base: float) -> np.ndarray:
    return np.r_[x[0] + 1j * base, x + 1j * y, x[-1] + 1j * base]


def _svg(outlines: list, window: tuple[float, ...], colour: str) -> str:
    x0, x1, y0, y1 = window
    path = ""
    for outline in outlines:
        x = _MARGIN + (outline.real - x0) / (x1 - x0) * (WIDTH - 2 * _MARGIN)
        y = _MARGIN + (y1 - outline.imag) / (y1 - y0) * (HEIGHT - 2 * _MARGIN)
        points = np.column_stack([x, y]).round(1)
        moved = np.r_[True, np.diff(points, axis=0).any(axis=1)]
        path += "M" + " ".join(f"{a:g},{b:g}" for a, b in points[moved]) + "Z"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}">'
        f'<path d="{path}" fill="{colour}" fill-opacity="0.2" fill-rule="evenodd" '
        f'stroke="{colour}" stroke-width="1.3" stroke-linejoin="round"/></svg>'
    )
