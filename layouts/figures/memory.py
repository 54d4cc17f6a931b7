"""Figures with τ along the horizontal axis: the edges, and the phase diagram."""

import numpy as np

from rmtcov.arrays import Floats
from rmtcov.scenario import PARAMETERS
from rmtcov.teaching.phase_diagram import critical_ratio

from ..explorer.plan import Solved, first_tau, pair
from ..explorer.words import estimator_name
from ..plotting import CLEAR, MUTED, SAMPLES, THEORY, Json, axis, figure, line, typed
from ..state import State
from .landscape import nothing

_TAU = "memory τ"


def tau_axis(solved_for: float, zoom: tuple[float, ...] | None, count: int) -> Floats:
    """Values of τ over the slider's range and `solved_for`, denser where things change fast."""
    low, high = zoom[:2] if zoom else (0, max(PARAMETERS["tau"].slider[1], 1.1 * solved_for))
    low = max(low, 0)
    return low + (max(high, low + 1e-6) - low) * np.linspace(0, 1, count) ** 2


def edges(solved: Solved, state: State) -> Json:
    """Both spectra as bands along the real axis, with the present τ marked."""
    if solved.edges is None:
        return nothing()
    taus, ends = solved.edges
    ends = np.where(np.isfinite(ends), ends, np.nan)
    looks = [(SAMPLES, "rgba(43,131,214,0.14)", "dash"), (THEORY, "rgba(224,90,16,0.12)", "solid")]
    traces = []
    for index, scenario in enumerate(pair(solved.slot.scenario)):
        colour, tint, dash = looks[index]
        low, high = (
            line(taus, end, estimator_name(scenario), colour, dash=dash, shape="spline")
            | {"legendgroup": str(index)}
            for end in ends[:, 2 * index : 2 * index + 2].T
        )
        traces += [low | {"showlegend": False}, high | {"fill": "tonexty", "fillcolor": tint}]
    tau, zoom = first_tau(solved.slot.scenario), solved.slot.zoom
    mark = {"type": "line", "x0": tau, "x1": tau, "yref": "paper", "y0": 0, "y1": 1}
    mark |= {"line": {"color": MUTED, "dash": "dot"}, "name": f"τ = {tau:g}", "showlegend": True}
    xaxis = axis(f"{_TAU} of every series", range=zoom[:2] if zoom else [taus[0], taus[-1]])
    yaxis = axis("ends of the spectrum, Re λ", range=zoom[2:] if zoom else _padded(ends))
    shared = len(set(getattr(solved.slot.scenario.assets, "taus", ()))) <= 1
    return figure(traces, xaxis, yaxis, shapes=[mark] * shared)


def _padded(values: Floats) -> list[float]:
    finite = np.append(values[np.isfinite(values)], 0)
    margin = 0.05 * np.ptp(finite) or 1
    return [float(finite.min() - margin), float(finite.max() + margin)]


def phase(solved: Solved, state: State) -> Json:
    """r_c(τ) with the present point. A clear grid of cells lets any point be clicked."""
    scenario, zoom = solved.slot.scenario, solved.slot.zoom
    tau = first_tau(scenario)
    taus = tau_axis(tau, zoom, 120)
    x0, x1, y0, y1 = zoom or (0, taus[-1], 0, max(1.1, 1.1 * scenario.r))
    ceiling = line(taus, np.ones_like(taus), "r = 1", MUTED, width=1, dash="dot")
    boundary = line(taus, critical_ratio(taus), "critical ratio")
    boundary |= {"fill": "tonexty", "fillcolor": "rgba(224,90,16,0.14)", "hoverinfo": "skip"}
    point = line([tau], [scenario.r], "this scenario")
    point |= {"mode": "markers", "marker": {"color": SAMPLES, "size": 13}, "cliponaxis": False}
    cells = {
        "type": "heatmap",
        "x": typed(np.linspace(max(x0, 0), taus[-1], 41)),
        "y": typed(np.linspace(max(y0, 0), max(y1, 1e-3), 56)[1:]),
        "z": typed(np.zeros((55, 41)), "u1"),
        "colorscale": [[0, CLEAR], [1, CLEAR]],
        "showscale": False,
        "hovertemplate": "τ = %{x:.3g}, r = %{y:.3g}<extra></extra>",
    }
    middle = (x0 + x1) / 2
    names = [("a hole", 0.8), ("no hole", 0.27)]
    labels = [{"text": text, "x": middle, "y": y, "showarrow": False} for text, y in names]
    traces = [cells, ceiling | {"showlegend": False, "hoverinfo": "skip"}, boundary, point]
    xaxis, yaxis = axis(_TAU, range=[x0, x1]), axis("ratio r", range=[y0, y1])
    return figure(traces, xaxis, yaxis, annotations=labels)
