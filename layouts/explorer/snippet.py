"""A short script that draws a view again with the library. It needs only what rmtcov installs."""

from rmtcov import teaching

from ..plotting import Json
from ..state import State
from .plan import SAMPLED, Solved, independent_entries, is_lagged

_CLOUD = """\
values = run.eigenvalues[run.eigenvalues != 0]
fig.add_scatter(x=values.real, y=values.imag, mode="markers", marker_size=3, name="Monte Carlo")"""
_BORDERLINES = """\
for curve in law.borderlines:
    fig.add_scatter(x=curve.real, y=curve.imag, mode="lines", name="Theory")"""
_OUTLIERS = """\
fig.add_scatter(x=law.outliers.real, y=law.outliers.imag, mode="markers", name="Outliers")"""
_HISTOGRAM = """\
values = run.eigenvalues[run.eigenvalues != 0]
counts, bins = np.histogram({values}, {bins})
heights = counts / np.diff(bins) / run.eigenvalues.size
fig.add_scatter(x=bins[:-1], y=heights, line_shape="hv", fill="tozeroy", name="Monte Carlo")"""
_DENSITY = """\
x = {x}
fig.add_scatter(x=x, y=law.{method}(x), mode="lines", name="Theory")"""
_OVERLAY = """\
x, y = overlay(scenario, {key!r})
fig.add_scatter(x=x, y=y, mode="lines", line_dash="dash", name={key!r})"""
_GRID = """\
x, y = {x}, {y}
density = law.density(x + 1j * y[:, None])
fig.add_{trace}(x=x, y=y, z=np.log10(np.where(density > 0, density, np.nan)))"""
_EDGES = """\
taus = {taus}
edges = edges_against_tau(scenario, taus)
for name, edge in zip(["equal-time", "equal-time", "lagged", "lagged"], edges.T):
    fig.add_scatter(x=taus, y=edge, mode="lines", name=name)"""
_PHASE = """\
taus = {taus}
fig.add_scatter(x=taus, y=critical_ratio(taus), mode="lines", name="critical ratio")
fig.add_scatter(x=np.ravel(scenario.assets.tau)[:1], y=[scenario.r], name="this scenario")"""
_ERFC = """\
profile = edge_profile(scenario)
fig.add_scatter(x=profile.x, y=profile.predicted, mode="lines", name="erfc")"""


def snippet(state: State, panels: list[tuple[Solved, Json]], simulated: bool) -> str:
    """One figure for each panel; `panels` pairs what was solved with the layout that shows it."""
    blocks, set_up = [], None
    for solved, layout in panels:
        sampled = simulated and state.samples > 0 and solved.slot.kind in SAMPLED
        if solved.slot.source != set_up:
            blocks.append(_setup(state, solved, simulated and state.samples > 0))
            set_up = solved.slot.source
        lines = ["fig = go.Figure()", *_drawing(state, solved, layout, sampled), *_axes(layout)]
        blocks.append("\n".join([*lines, "fig.show()"]))
    body = "\n\n".join(blocks).replace("'", '"')
    imports = ["import numpy as np", "import plotly.graph_objects as go", "", "import rmtcov"]
    if names := [name for name in teaching.__all__ if f"{name}(" in body]:
        imports.append(f"from rmtcov.teaching import {', '.join(names)}")
    return "\n".join([*imports, "", body, ""])


def _setup(state: State, solved: Solved, simulated: bool) -> str:
    parts = [f"    {key!r}: {value!r}," for key, value in solved.slot.scenario.to_dict().items()]
    lines = ["scenario = rmtcov.Scenario.from_dict({", *parts, "})"]
    if solved.picture:
        lines.append("law = rmtcov.theory(scenario)")
    if simulated:
        options = f"samples={state.samples}, seed={state.seed}" + ", real=True" * state.real
        options += ", independent_entries=True" * independent_entries(state)
        lines.append(f"run = rmtcov.simulate(scenario, {options})")
    return "\n".join(lines)


def _points(axis: Json, count: int, least: float = float("-inf")) -> str:
    low, high = axis["range"]
    if axis.get("type") == "log":
        return f"np.logspace({low:.6g}, {high:.6g}, {count})"
    return f"np.linspace({max(low, least):.6g}, {high:.6g}, {count})"


def _drawing(state: State, solved: Solved, layout: Json, sampled: bool) -> list[str]:
    kind, lagged = solved.slot.kind, is_lagged(solved.slot.scenario)
    axes = layout.get("scene", layout)
    if solved.grid:
        x, y = (_points(axes[name], 160) for name in ("xaxis", "yaxis"))
        return [_GRID.format(x=x, y=y, trace="heatmap" if kind == "map" else "surface")]
    if solved.edges or kind == "phase":
        taus = _points(axes["xaxis"], 21 if solved.edges else 200, 0)
        return [(_EDGES if solved.edges else _PHASE).format(taus=taus)]
    if kind not in SAMPLED:
        return []
    if kind == "radial" or not lagged:
        return _curve(state, solved, axes["xaxis"], sampled)
    outliers = bool(solved.picture and len(solved.picture.outliers))
    return [_CLOUD] * sampled + [_BORDERLINES] * bool(solved.picture) + [_OUTLIERS] * outliers


def _curve(state: State, solved: Solved, axis: Json, sampled: bool) -> list[str]:
    lagged = is_lagged(solved.slot.scenario)
    least = 0 if lagged else float("-inf")
    bins = _points(axis, 61, least) if "range" in axis else 60
    lines = [_HISTOGRAM.format(values="abs(values)" if lagged else "values", bins=bins)] * sampled
    if solved.picture:
        method = "radial_density" if lagged else "density"
        lines.append(_DENSITY.format(x=_points(axis, 400, least), method=method))
    lines += [_OVERLAY.format(key=key) for key in state.overlays if key in solved.overlays]
    return lines + [_ERFC] * bool(solved.profile)


def _axes(layout: Json) -> list[str]:
    lines = []
    for name in ("xaxis", "yaxis"):
        axis = layout[name]
        if "title" in axis:
            options = {
                key: axis[key] for key in ("type", "scaleanchor", "scaleratio") if key in axis
            }
            if "range" in axis:
                options["range"] = [float(f"{end:.6g}") for end in axis["range"]]
            given = "".join(f", {key}={value!r}" for key, value in options.items())
            lines.append(f"fig.update_{name[0]}axes(title={axis['title']['text']!r}{given})")
    return lines
