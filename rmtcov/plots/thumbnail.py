"""A chart as a small SVG, for the gallery. It draws what the chart is about, and no axes."""

import numpy as np

from ..arrays import Array, Floats
from ..spectra.geometry.curves import UNIT_CIRCLE
from ..spectra.picture import DensityMap, Picture
from .charts.base import Chart
from .charts.curve import Radial, fitting_window
from .charts.edges import Edges
from .charts.factor import Outlier
from .charts.landscape import Surface
from .charts.phases import PhaseDiagram, phase_colour
from .dynamics import UNIT_DISK
from .marks import with_outliers
from .style import EXTRAS, MUTED, SAMPLES, THEORY, Window

WIDTH, HEIGHT = 120, 80
Box = tuple[float, float, float, float]  # left, right, bottom and top, in pixels
_WHOLE: Box = (5, WIDTH - 5, HEIGHT - 5, 5)
_DISK: Box = (2, 64, 71, 9)  # a round law stands beside its radial density
_BESIDE_DISK: Box = (69, WIDTH - 3, 66, 14)
_BULK: Box = (5, 88, HEIGHT - 5, 5)  # a far outlier stands beyond a break in the axis
_RIDGES = 16
_PHASE_BATCHES = 6  # the coarse grid and most of its first halving


class _Canvas:
    """Draws points of `window`, given as complex numbers, into `box`."""

    def __init__(self, window: Window, box: Box = _WHOLE, true_shape: bool = False) -> None:
        x0, x1, y0, y1 = window
        if true_shape:  # but a thin spectrum is stretched, as in the chart
            aspect = (box[1] - box[0]) / (box[2] - box[3])
            wide = max(x1 - x0, (y1 - y0) * aspect) / 2
            high, middle = min(wide / aspect, y1 - y0), (x0 + x1) / 2
            window = middle - wide, middle + wide, -high, high
        self.window, self.box = window, box

    def pixels(self, z: Array) -> Floats:
        (x0, x1, y0, y1), (left, right, bottom, top) = self.window, self.box
        x = left + (np.real(z) - x0) / (x1 - x0) * (right - left)
        y = bottom + (np.imag(z) - y0) / (y1 - y0) * (top - bottom)
        return np.column_stack([x, y]).clip(-1e4, 1e4).round(1)

    def path(self, outlines: list[Array], colour: str, fill: float = 0.2, more: str = "") -> str:
        steps = ""
        for points in map(self.pixels, outlines):
            moved = np.r_[True, np.diff(points, axis=0).any(axis=1)]
            steps += (
                "M" + " ".join(f"{x:g},{y:g}" for x, y in points[moved]) + ("Z" if fill else "")
            )
        return f'<path d="{steps}" fill="{colour}" fill-opacity="{fill}" stroke="{colour}"{more}/>'

    def dots(self, z: Array, colour: str = SAMPLES, radius: float = 0.9) -> str:
        left, right, _, _ = self.box
        seen = (f"M{x:g} {y:g}h0" for x, y in self.pixels(z) if left - 2 <= x <= right + 2)
        return f'<path d="{"".join(seen)}" stroke="{colour}" stroke-width="{2 * radius}"/>'


def thumbnail(chart: Chart, eigenvalues: Array | None = None) -> str:
    """The chart's theory, with some `eigenvalues` if they are complex; blank if it has none."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" '
        'fill-rule="evenodd" stroke-width="1.3" stroke-linejoin="round" stroke-linecap="round">'
        f"{_drawing(chart, np.empty(0) if eigenvalues is None else eigenvalues)}</svg>"
    )


def _drawing(chart: Chart, eigenvalues: Array) -> str:
    picture = chart.picture
    if isinstance(chart, PhaseDiagram):
        return _phases(chart)
    if isinstance(chart, Edges) and chart.ends is not None:
        return _edges(chart.taus, chart.ends)
    if isinstance(chart, Surface) and chart.grid:
        return _ridges(chart.grid)
    if picture is None:
        return ""
    if isinstance(chart, Outlier) and chart.curve:
        return _threshold(chart.curve.strengths, chart.curve.outlier, chart.bulk(picture)[0])
    if not picture.lagged:
        return _bulk_and_outliers(picture, fitting_window(picture, chart.log, chart.log), chart.log)
    dots = eigenvalues[eigenvalues != 0]
    if chart.whitened:
        canvas = _Canvas(UNIT_DISK, true_shape=True)
        circle = canvas.path([UNIT_CIRCLE], MUTED, 0, ' stroke-width="0.7"')
        return circle + _plane(picture, canvas, dots) + canvas.dots(picture.outliers, THEORY, 2.6)
    if isinstance(chart, Radial) and picture.radii and not len(picture.outliers):
        disk = _plane(picture, _Canvas(picture.window, _DISK, true_shape=True), dots)
        return disk + _radial(picture, list(chart.published.values()))
    if chart.zoom:
        return _plane(picture, _Canvas(chart.zoom, true_shape=True), dots)
    return _bulk_and_outliers(picture, picture.window, dots=dots)


def _bulk_and_outliers(
    picture: Picture, bulk: Window, log: bool = False, dots: Array | None = None
) -> str:
    """The bulk and its outliers. One that would dwarf the bulk is drawn beyond a break."""
    window = bulk if log or not len(picture.outliers) else with_outliers(bulk, picture)
    near = picture.outliers[picture.outliers.real <= window[1]]
    far = len(near) < len(picture.outliers)
    canvas = _Canvas(window, _BULK if far else _WHOLE, true_shape=picture.lagged)
    drawn = _curve(picture, canvas, log) if dots is None else _plane(picture, canvas, dots)
    drawn += "" if log else canvas.dots(near, THEORY, 2.6)
    if far:
        y = canvas.pixels(np.zeros(1))[0, 1]
        drawn += f'<path d="M93 {y + 4:g}l3-8m1 8l3-8" stroke="{MUTED}"/>'
        drawn += f'<circle cx="110" cy="{y:g}" r="2.6" fill="{THEORY}"/>'
    return drawn


def _plane(picture: Picture, canvas: _Canvas, dots: Array) -> str:
    """A spectrum with no outer edge fades through its dotted contours."""
    fading = ' stroke-dasharray="0.1 2.6"'
    parts = [canvas.path(lines, THEORY, 0.14, fading) for lines in picture.contours.values()]
    if picture.borderlines:
        parts.append(canvas.path(picture.borderlines, THEORY, 0 if picture.unbounded else 0.2))
    return "".join(parts) + canvas.dots(dots)


def _curve(picture: Picture, canvas: _Canvas, log: bool = False, colour: str = SAMPLES) -> str:
    x0, x1, y0, y1 = canvas.window
    shown = (picture.x >= x0) & (picture.x <= x1)
    x, y = picture.x[shown], picture.curve[shown].clip(y0, y1)
    if log:
        x, y, canvas = np.log(x), np.log(y), _Canvas(tuple(np.log(canvas.window)), canvas.box)
    return canvas.path([_under(x, y, canvas.window[2])], colour)


def _radial(picture: Picture, published: list[tuple[Floats, Floats]]) -> str:
    canvas = _Canvas(fitting_window(picture), _BESIDE_DISK)
    _, x1, _, y1 = canvas.window
    lines = [(x + 1j * y.clip(0, y1))[(x <= x1) & np.isfinite(y)] for x, y in published]
    wrong = canvas.path(lines, EXTRAS[1], 0, ' stroke-dasharray="2.5 2.5"') if lines else ""
    return _curve(picture, canvas, colour=THEORY) + wrong


def _phases(chart: PhaseDiagram) -> str:
    """The exact curve if there is one, and else the cells."""
    if curve := chart.critical_curve():
        return _Canvas((0, chart.x[-1], 0.2, 1)).path([_under(*curve, 1)], THEORY)
    chart.fill(_PHASE_BATCHES)
    canvas, drawn = _Canvas((0, len(chart.x), 0, len(chart.y))), ""
    for phase in chart.phases():
        within = np.pad((chart.grid == phase).all(axis=2), [(0, 0), (1, 1)])
        rows, ends = np.nonzero(np.diff(within))  # each run of cells in a row has two ends
        strips = [
            np.r_[x, x[::-1]] + 1j * (row + np.array([0, 0, 1, 1]))
            for row, x in zip(rows[::2], ends.reshape(-1, 2), strict=True)
        ]
        drawn += canvas.path(strips, *phase_colour(phase), ' stroke-width="0"')
    return drawn


def _edges(taus: Floats, ends: Floats) -> str:
    canvas = _Canvas((0, taus[-1], ends.min(), ends.max()))
    bands = [np.r_[taus + 1j * ends[:, i], (taus + 1j * ends[:, i + 1])[::-1]] for i in (0, 2)]
    return canvas.path(bands[:1], SAMPLES) + canvas.path(bands[1:], THEORY)


def _threshold(strengths: Floats, outlier: Floats, bands: Floats) -> str:
    low, high = bands.min(), bands.max()
    canvas = _Canvas((0, strengths[-1], 0, float(np.nanmax(outlier))))
    band = _under(np.array([0, strengths[-1]]), np.full(2, high), low)
    escaped = (strengths + 1j * outlier)[outlier > high]
    return canvas.path([band], SAMPLES) + canvas.path([escaped], THEORY, 0)


def _ridges(grid: DensityMap) -> str:
    """The landscape as rows of log density, the far ones higher up and further right."""
    floor = np.quantile(grid.density[grid.density > 0], 0.01) / 2
    heights = np.log(np.maximum(grid.density, floor) / floor)
    across, canvas = np.linspace(0, 1, len(grid.x)), _Canvas((0, 1.25, 0, 1.25))
    rows = []
    for depth in np.linspace(1, 0, _RIDGES + 1):
        row = heights[round(depth * (len(heights) - 1))] / heights.max()
        rows.append(across + 0.25 * depth + 1j * (0.8 * depth + 0.8 * row))
    return canvas.path(rows, THEORY, 0, ' stroke-width="0.7"')


def _under(x: Floats, y: Floats, base: float) -> Array:
    return np.r_[x[0] + 1j * base, x + 1j * y, x[-1] + 1j * base]
