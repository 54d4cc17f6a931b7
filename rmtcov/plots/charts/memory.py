"""Figures with τ along the horizontal axis: the edges, and the phase diagram."""

from collections.abc import Iterator
from itertools import repeat

import numpy as np

from ...arrays import Floats
from ...scenario import PARAMETERS, EqualTime, Lagged, Scenario, Shifted
from ...teaching.phase_diagram import critical_ratio, edges_against_tau, has_critical_ratio
from ..formatting import estimator_name
from ..marks import dots, upright
from ..style import CLEAR, MUTED, SAMPLES, THEORY, Json, axis, figure, line, nothing, tint, typed
from .base import Chart

_TAU = "memory τ"
_EDGES = ("equal-time low", "equal-time high", "lagged low", "lagged high")
_ROOM, _MARGIN = 1.1, 0.05  # a factor beyond the present τ or r, and a share around the bands
_SOLVED_TAUS = 17, 7  # at rest and in a draft: each costs two solves, and a spline joins them
_LEAST_TOP = 1.2  # of the phase diagram, which then shows the zero modes above r = 1
_CELLS = 55, 41  # that can be clicked, in r and in τ


def pair(scenario: Scenario) -> tuple[Scenario, Scenario]:
    """The same returns under the equal-time estimator and under a shifted one."""
    own = scenario.estimator
    shifted = own if isinstance(own, Shifted) else Lagged(lag=1, ewma=own.ewma)
    return (
        scenario.model_copy(update={"estimator": EqualTime(ewma=own.ewma)}),
        scenario.model_copy(update={"estimator": shifted}),
    )


def first_tau(scenario: Scenario) -> float:
    """The memory that stands for a scenario on an axis of τ."""
    tau = getattr(scenario.assets, "tau", 0.0)
    return tau[0] if isinstance(tau, tuple) else tau


def _tau_axis(chart: Chart, count: int) -> Floats:
    """Values of τ over the slider's range and the chart's own, denser where things change fast."""
    top = max(PARAMETERS["tau"].slider[1], _ROOM * first_tau(chart.scenario))
    low, high = chart.zoom[:2] if chart.zoom else (0, top)
    low = max(low, 0)
    return low + (max(high, low + 1e-6) - low) * np.linspace(0, 1, count) ** 2


class Edges(Chart):
    """Both spectra as bands along the real axis, with the present τ marked."""

    kind = "edges"
    heading = "Edges against memory"
    shows = "The ends of both spectra widen as τ grows from 0."
    tools = ()

    def prepare(self) -> None:
        """The curves do not depend on the present τ, so dragging it solves nothing."""
        shifted = pair(self.scenario)[1]
        assets = shifted.assets.model_copy(update={"tau": 0.0})
        self.taus = _tau_axis(self, _SOLVED_TAUS[self.draft])
        at_any_tau = shifted.model_copy(update={"assets": assets})
        self.ends = self.attempt(edges_against_tau, at_any_tau, tuple(self.taus.tolist()))

    def curves(self) -> Iterator[tuple]:
        yield from super().curves()
        if self.ends is not None:
            yield from zip(_EDGES, repeat(self.taus), self.ends.T)

    def figure(self) -> Json:
        if self.ends is None:
            return nothing()
        taus, ends = self.taus, np.where(np.isfinite(self.ends), self.ends, np.nan)
        looks = [(SAMPLES, tint(SAMPLES, 0.14), "dash"), (THEORY, tint(THEORY, 0.12), "solid")]
        traces = []
        for index, scenario in enumerate(pair(self.scenario)):
            colour, wash, dash = looks[index]
            low, high = (
                line(taus, end, estimator_name(scenario), colour, dash=dash, shape="spline")
                | {"legendgroup": str(index)}
                for end in ends[:, 2 * index : 2 * index + 2].T
            )
            traces += [low | {"showlegend": False}, high | {"fill": "tonexty", "fillcolor": wash}]
        tau, zoom = first_tau(self.scenario), self.zoom
        mark = upright(tau, MUTED) | {"name": f"τ = {tau:g}", "showlegend": True}
        xaxis = axis(f"{_TAU} of every series", range=zoom[:2] if zoom else [taus[0], taus[-1]])
        yaxis = axis("ends of the spectrum, Re λ", range=zoom[2:] if zoom else _padded(ends))
        shared = len(set(getattr(self.scenario.assets, "taus", ()))) <= 1
        return figure(traces, xaxis, yaxis, shapes=[mark] * shared)


def _padded(values: Floats) -> list[float]:
    finite = np.append(values[np.isfinite(values)], 0)
    margin = _MARGIN * np.ptp(finite) or 1
    return [float(finite.min() - margin), float(finite.max() + margin)]


class PhaseDiagram(Chart):
    """r_c(τ) with the present point. A clear grid of cells lets any point be clicked."""

    kind = "phase"
    heading = "Phase diagram"
    shows = "The critical ratio falls from 1 to 1/2 as τ grows. Above it there is a hole."
    needs_lagged = True

    def prepare(self) -> None:
        self.taus = _tau_axis(self, 120)
        self.critical = critical_ratio(self.taus)

    def curves(self) -> Iterator[tuple]:
        yield from super().curves()
        yield "critical ratio", self.taus, self.critical

    def figure(self) -> Json:
        taus, tau, r = self.taus, first_tau(self.scenario), self.scenario.r
        x0, x1, y0, y1 = self.zoom or (0, taus[-1], 0, max(_LEAST_TOP, _ROOM * r))
        quiet = {"showlegend": False, "hoverinfo": "skip"}
        ceiling = line(taus, np.full(len(taus), max(y1, 1)), "top", CLEAR) | quiet
        boundary = line(taus, self.critical, "critical ratio")
        boundary |= {"fill": "tonexty", "fillcolor": tint(THEORY, 0.14), "hoverinfo": "skip"}
        zeros = line(taus[[0, -1]], [1, 1], "zero modes above r = 1", MUTED, width=1, dash="dot")
        name = "this scenario" if has_critical_ratio(self.scenario) else "the plain model at lag 1"
        point = dots([tau], [r], name, size=13) | {"cliponaxis": False}
        cells = {
            "type": "heatmap",
            "x": typed(np.linspace(max(x0, 0), taus[-1], _CELLS[1])),
            "y": typed(np.linspace(max(y0, 0), max(y1, 1e-3), _CELLS[0] + 1)[1:]),
            "z": typed(np.zeros(_CELLS), "u1"),
            "colorscale": [[0, CLEAR], [1, CLEAR]],
            "showscale": False,
            "hovertemplate": "τ = %{x:.3g}, r = %{y:.3g}<extra></extra>",
        }
        names = [("a hole", max(0.8, 0.66 * y1)), ("no hole", 0.27)]
        labels = [
            {"text": text, "x": (x0 + x1) / 2, "y": y, "showarrow": False} for text, y in names
        ]
        traces = [cells, ceiling, boundary, zeros | {"hoverinfo": "skip"}, point]
        xaxis, yaxis = axis(_TAU, range=[x0, x1]), axis("ratio r", range=[y0, y1])
        return figure(traces, xaxis, yaxis, annotations=labels)
