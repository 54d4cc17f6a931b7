"""The ends of the equal-time and of the lagged spectrum, against τ."""

from collections.abc import Iterator
from itertools import repeat

import numpy as np

from ...arrays import Floats
from ...scenario import PARAMETERS, EqualTime, Lagged, Scenario, Shifted
from ...teaching.phase_diagram import edges_against_tau
from ..formatting import estimator_name
from ..marks import upright
from ..style import MUTED, SAMPLES, THEORY, Json, axis, figure, line, nothing, tint
from .base import Chart

_TAU = "memory τ"
_EDGES = ("equal-time low", "equal-time high", "lagged low", "lagged high")
_ROOM, _MARGIN = 1.1, 0.05  # a factor beyond the present τ, and a share around the bands
_SOLVED_TAUS = 17, 7  # at rest and in a draft: each costs two solves, and a spline joins them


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
        return figure(traces, xaxis, yaxis, shapes=[mark] if shared else [])


def _padded(values: Floats) -> list[float]:
    finite = np.append(values[np.isfinite(values)], 0)
    margin = _MARGIN * np.ptp(finite) or 1
    return [float(finite.min() - margin), float(finite.max() + margin)]
