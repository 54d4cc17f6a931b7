"""The phase diagram: the components and holes of the spectrum, over two of its sliders."""

import hashlib
from collections.abc import Iterator
from itertools import islice

import numpy as np
from scipy.ndimage import distance_transform_edt

from ...arrays import Floats
from ...errors import ScenarioError
from ...scenario import Scenario
from ...teaching.phase_diagram import critical_ratio, has_critical_ratio
from ...teaching.sliders import WHITENED_RATIO, Slider, moved, sliders, two_sliders
from ...teaching.topology import PENDING, UNCOUNTED, Cell, scan, topologies
from ...text import counted, number
from ..formatting import holes_in_words
from ..marks import dots
from ..style import CLEAR, EXTRAS, MUTED, SAMPLES, THEORY, Json, axis, figure, line, tint, typed
from .base import Chart

_CELLS = 33  # along an axis: 9 of the coarse grid, and two halvings
_BATCH, _FINITE_LAG_BATCH = 27, 5  # cells in one call into the theory, which a server times
_RATIO_FOR_HOLES, _RATIO_FOR_BANDS = 1.25, 0.625  # tops of an axis of r, below which most happens
_CURVE_POINTS = 120
_HUES = (THEORY, EXTRAS[0], SAMPLES, EXTRAS[1], EXTRAS[2])  # for 1, 2, 3 … components, in turn
_PALEST, _DEEPEST, _PER_HOLE = 0.1, 0.8, 0.8  # opacities: each hole leaves this share of the rest
_ROOM_FOR_LABEL = 2  # cells, from a label to the rim of its region


class PhaseDiagram(Chart):
    """It starts blank, with the present point alone, and `finish` or `fill` solves its cells.

    The cells do not depend on where its two sliders stand, so dragging those solves nothing.
    """

    kind = "phase"
    heading = "Phase diagram"
    shows = "The numbers of components and holes of the spectrum, over two of its parameters."
    reading = "The diagram counts the theory's components and holes. Click it to go there."
    tools = ()

    def prepare(self) -> None:
        if not isinstance(self.scenario, Scenario):
            raise ValueError("kind 'phase' needs a Scenario, not a general model")
        self.pair = two_sliders(self.scenario, self.axes)
        zooms = (self.zoom[:2], self.zoom[2:]) if self.zoom else (None, None)
        self.x, self.y = map(self._values, self.pair, zooms)
        self.grid = np.full((len(self.y), len(self.x), 2), PENDING)
        self.finished = False

    def _values(self, slider: Slider, zoom: tuple[float, ...] | None) -> Floats:
        """The slider's range, doubled until it holds the present value; or what is in sight."""
        parameter, now = slider.parameter, slider.value(self.scenario) or 0
        low, high, _ = parameter.slider
        if slider.key == "r":
            usual = _RATIO_FOR_HOLES if self.lagged else _RATIO_FOR_BANDS
            high = max(WHITENED_RATIO, now) if self.scenario.whitened else usual
        while high < now:
            high = min(2 * high, parameter.high)
        low = min(low, now) if now or not parameter.or_zero else low
        if zoom and max(zoom[0], parameter.low) < min(zoom[1], parameter.high):
            low, high = max(zoom[0], parameter.low), min(zoom[1], parameter.high)
        values = np.linspace(low, max(high, low + parameter.integer), _CELLS)
        decimals = 0 if parameter.integer else 1 - int(np.floor(np.log10(values[1] - low)))
        return np.unique(values.round(decimals)) if len(set(values.round(decimals))) > 1 else values

    @property
    def anywhere(self) -> Scenario:
        """A scenario that stands for every point of the diagram, whichever is the present one."""
        sized = self.scenario if self._finite_lag else self.scenario.model_copy(update={"n": 100})
        try:
            return moved(sized, [(self.pair[0], self.x[1]), (self.pair[1], self.y[1])])
        except ScenarioError:
            return sized

    @property
    def _finite_lag(self) -> bool:
        return getattr(self.scenario.estimator, "finite_lag", False)

    def fill(self, batches: int | None = None) -> None:
        """Solve so many batches of cells, or all of them."""
        keys, base = (self.pair[0].key, self.pair[1].key), self.anywhere

        def solve(cells: list[Cell]) -> list[tuple[int, int]]:
            points = tuple((self.x[column].item(), self.y[row].item()) for row, column in cells)
            return self.attempt(topologies, base, keys, points) or [UNCOUNTED] * len(cells)

        batch = _FINITE_LAG_BATCH if self._finite_lag else _BATCH
        found = list(islice(scan(solve, len(self.y), len(self.x), batch), batches))
        self.grid = found[-1] if found else self.grid
        self.finished = batches is None or len(found) < batches

    def finish(self) -> None:
        if not self.finished:
            self.fill()

    def critical_curve(self) -> tuple[Floats, Floats] | None:
        """The exact line on which the hole opens, if it is known on these axes."""
        keys = [slider.key for slider in self.pair]
        if sorted(keys) != ["assets.tau", "r"] or not has_critical_ratio(self.anywhere):
            return None
        ends = self.y if keys[0] == "r" else self.x
        taus = ends[0] + (ends[-1] - ends[0]) * np.linspace(0, 1, _CURVE_POINTS) ** 2
        return (critical_ratio(taus), taus) if keys[0] == "r" else (taus, critical_ratio(taus))

    def curves(self) -> Iterator[tuple]:
        yield from super().curves()
        if curve := self.critical_curve():
            yield "critical ratio", *curve
        self.finish()
        x, y = np.meshgrid(self.x, self.y)
        known = self.grid[..., 0] > 0
        for name, counts in zip(("components", "holes"), self.grid[known].T, strict=True):
            yield name, x[known], y[known], counts

    def phases(self) -> list[tuple[int, int]]:
        """Each (components, holes) that occurs."""
        return sorted({(int(a), int(b)) for a, b in self.grid.reshape(-1, 2)})

    def _words(self, phase: tuple[int, int]) -> str:
        if phase in (PENDING, UNCOUNTED):
            return "not solved yet" if phase == PENDING else "not counted"
        components, holes = phase
        if not self.lagged:
            return counted(components, "band")
        several = f"{components} components, " if components > 1 else ""
        return several + holes_in_words(holes)

    def cells(self) -> Json:
        """The trace that colours the phases. Blank cells can be clicked too."""
        phases = self.phases()
        index = [[phases.index((a, b)) for a, b in row] for row in self.grid.tolist()]
        words = [self._words(phase) for phase in phases]
        scale = [
            [(k + side) / len(phases), tint(*phase_colour(phase)) if phase != PENDING else CLEAR]
            for k, phase in enumerate(phases)
            for side in (0, 1)
        ]
        across, up = (slider.parameter.symbol for slider in self.pair)
        return {
            "type": "heatmap",
            "x": typed(self.x, "f8"),
            "y": typed(self.y, "f8"),
            "z": typed(index, "u2"),
            "zmin": -0.5,
            "zmax": len(phases) - 0.5,
            "colorscale": scale,
            "showscale": False,
            "text": [[words[k] for k in row] for row in index],
            "hovertemplate": f"{across} = %{{x}}, {up} = %{{y}}: %{{text}}<extra></extra>",
        }

    def labels(self) -> list[Json]:
        """Each phase is named where it is widest, and a diagram that is unfinished says so."""
        labels = []
        for phase in self.phases():
            depth = distance_transform_edt(np.pad((self.grid == phase).all(axis=2), 1))[1:-1, 1:-1]
            if phase != PENDING and depth.max() >= _ROOM_FOR_LABEL:
                deepest = np.argwhere(depth == depth.max())
                row, column = deepest[len(deepest) // 2]
                place = {"x": self.x[column].item(), "y": self.y[row].item()}
                side = ("left", "center", "center", "right")[4 * column // len(self.x)]
                text = self._words(phase).replace(", ", ",<br>")
                labels.append({"text": text, "showarrow": False, "xanchor": side, **place})
        corner = {"xref": "paper", "yref": "paper", "x": 1, "y": 1, "showarrow": False}
        return labels if self.finished else [*labels, {"text": "Filling in…", **corner}]

    def figure(self) -> Json:
        traces = [self.cells()]
        quiet = {"hoverinfo": "skip", "hovertemplate": None}  # or they would take the click
        if curve := self.critical_curve():
            traces.append(line(*curve, "Critical ratio, exact") | quiet)
        now = [slider.value(self.scenario) for slider in self.pair]
        if None not in now:
            name = ", ".join(
                f"{it.parameter.symbol} = {number(value or 0)}"
                for it, value in zip(self.pair, now, strict=True)
            )
            rim = {"color": "white", "width": 1.5}
            x, y = np.array(now, float)
            point = dots([x], [y], f"Now: {name}", size=13, line=rim)
            traces.append(point | quiet | {"cliponaxis": False})
        windows = (self.zoom[:2], self.zoom[2:]) if self.zoom else map(_extent, (self.x, self.y))
        xaxis, yaxis = (
            axis(slider.label(self.scenario), range=list(ends), showgrid=False, zeroline=False)
            for slider, ends in zip(self.pair, windows, strict=True)
        )
        return figure(traces, xaxis, yaxis, annotations=self.labels(), meta=self._about())

    def _about(self) -> Json:
        """For the page: which cells belong here, and which axes can be chosen."""
        keys = [slider.key for slider in self.pair]
        grid = repr((self.anywhere, keys, self.x.tolist(), self.y.tolist()))
        choices = {key: it.label(self.scenario) for key, it in sliders(self.scenario).items()}
        return {"grid": hashlib.sha256(grid.encode()).hexdigest(), "axes": keys, "choices": choices}


def _extent(values: Floats) -> tuple[float, float]:
    half = (values[1] - values[0]) / 2
    return float(values[0] - half), float(values[-1] + half)


def phase_colour(phase: tuple[int, int]) -> tuple[str, float]:
    """A hue for the number of components, and an opacity that grows with the holes."""
    components, holes = phase
    if components < 1:
        return MUTED, 0.25
    opacity = _DEEPEST - (_DEEPEST - _PALEST) * _PER_HOLE**holes
    return _HUES[(components - 1) % len(_HUES)], round(opacity + _PALEST * (components > 1), 3)
