"""The density in the plane on a logarithmic scale, as a map and as a surface."""

import math
from collections.abc import Iterator

import numpy as np

from ...spectra.picture import DensityMap, density_map
from ..dynamics import UNIT_DISK, unit_circle
from ..marks import borderline, plane_axes
from ..style import CLEAR, MUTED, Json, figure, nothing, typed
from .base import Chart

# Rises steadily in lightness, so it reads the same in grey and under colour blindness.
_SCALE = [
    [0, "#0b1030"],
    [0.2, "#35207a"],
    [0.42, "#86288a"],
    [0.62, "#d0476b"],
    [0.82, "#f9904f"],
    [1, "#fdf3b6"],
]
_FEWEST_DECADES, _MOST_DECADES = 0.5, 6  # of the scale: a flat density must not show its rounding
_FAINTEST = 0.01  # the quantile that counts as the least density, since it falls to 0 at an edge
_ZERO_BELOW = 0.2  # of the scale's length, so that the faintest part stands out from the outside
_FINE_TICKS_BELOW = 2.5  # decades
_DEPTHS = 0.4, 1.5  # of the surface, for its width: a thinner or longer one is stretched


class Map(Chart):
    """Outside the spectrum the map has the darkest colour."""

    kind = "map"
    heading = "Density in the plane"
    shows = "A map of the density on a logarithmic colour scale."
    needs_lagged = True
    cells = (200, 56)  # along a side: at rest, and in a draft

    def prepare(self) -> None:
        self.grid: DensityMap | None = None
        if self.picture:
            whole = UNIT_DISK if self.whitened else self.picture.window
            window, size = self.zoom or whole, self.cells[self.draft]
            self.grid = self.attempt(density_map, self.scenario, window, size)

    def curves(self) -> Iterator[tuple]:
        yield from super().curves()
        if self.grid:
            yield "density map", *np.meshgrid(self.grid.x, self.grid.y), self.grid.density

    def figure(self) -> Json:
        if self.grid is None:
            return nothing()
        x, y = self.grid.x, self.grid.y
        heights, low, high = _heights(self.grid)
        heatmap = heights | {"type": "heatmap", "zsmooth": "best", "zmin": low, "zmax": high}
        lines = borderline(self.pinned, "Pinned", "#aab1bf", dash="dash", width=1.5)
        lines += borderline(self.picture, "Borderline", "#f4f6fa", width=1.2)
        lines += [unit_circle("#aab1bf")] if self.whitened else []
        axes = plane_axes(
            (x[0], x[-1], y[0], y[-1]), constrain="domain", showgrid=False, zeroline=False
        )
        return figure([heatmap, *lines], *axes, showlegend=False)


class Surface(Map):
    """The same heights, to be turned by hand. `flat` holds the map for a browser without WebGL."""

    kind = "surface"
    heading = "Density as a surface"
    shows = "The logarithm of the density as a height."
    tools = ()
    cells = (112, 40)

    def figure(self) -> Json:
        if self.grid is None:
            return nothing()
        x, y = self.grid.x, self.grid.y
        heights, low, high = _heights(self.grid)
        trace = heights | {"type": "surface", "cmin": low, "cmax": high}
        trace["lighting"] = {"ambient": 0.85, "diffuse": 0.45, "specular": 0.05}
        depth = float(np.clip((y[-1] - y[0]) / (x[-1] - x[0]), *_DEPTHS))
        eye, centre = {"x": 0.8, "y": -1.9, "z": 1.0}, {"x": 0, "y": 0, "z": -0.45}
        scene = {
            "xaxis": _scene_axis("Re λ", x[0], x[-1]),
            "yaxis": _scene_axis("Im λ", y[0], y[-1]),
            "zaxis": _scene_axis("log₁₀ density", low - 0.05, high),
            "aspectmode": "manual",
            "aspectratio": {"x": 1.7, "y": 1.7 * depth, "z": 0.7},
            "camera": {"eye": eye, "center": centre},
        }
        flat = super().figure()
        del flat["data"][0]["z"]  # the browser takes the surface's
        margin = {"l": 0, "r": 0, "t": 16, "b": 0}
        solid = figure([trace], {}, {}, scene=scene, margin=margin, showlegend=False)
        return solid | {"flat": flat}


def _scene_axis(title: str, low: float, high: float) -> Json:
    """WebGL text is out of the stylesheet's reach, so it has a grey that suits both themes."""
    return {
        "title": {"text": title},
        "range": [float(low), float(high)],
        "color": MUTED,
        "gridcolor": MUTED,
        "backgroundcolor": CLEAR,
        "zeroline": False,
        "showspikes": False,
        "nticks": 6,
    }


def _heights(grid: DensityMap) -> tuple[Json, float, float]:
    """The trace's data, and the range of log₁₀ density. Zero lies a little below the least."""
    inside = grid.density[grid.density > 0]
    least, most = np.log10(np.quantile(inside, [_FAINTEST, 1])) if inside.size else (0, 0)
    zero = least - _ZERO_BELOW * max(most - least, _FEWEST_DECADES)
    low = float(max(zero, most - _MOST_DECADES))
    high = float(max(most, low + _FEWEST_DECADES))
    steps = (1, 2, 5) if high - low < _FINE_TICKS_BELOW else (1,)
    ticks = [s * 10.0**power for power in range(math.floor(low), math.ceil(high)) for s in steps]
    colorbar = {
        "title": {"text": "density", "side": "right"},
        "tickvals": np.log10(ticks).tolist(),
        "ticktext": [f"{tick:g}" for tick in ticks],
        "thickness": 12,
        "outlinewidth": 0,
        "len": 0.9,
    }
    data = {
        "x": typed(grid.x, "f8"),
        "y": typed(grid.y, "f8"),
        "z": typed(np.log10(np.maximum(grid.density, 10.0**low))),
        "colorscale": _SCALE,
        "colorbar": colorbar,
        "hoverinfo": "skip",
    }
    return data, low, high
