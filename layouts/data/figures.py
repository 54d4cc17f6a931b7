"""The data page's figures."""

import numpy as np
import pandas as pd

from rmtcov.arrays import Array, Floats
from rmtcov.data.cleaning import Cleaned
from rmtcov.data.lags import LEVEL, LagScan
from rmtcov.plots.marks import borderline
from rmtcov.plots.style import (
    EXTRAS,
    MUTED,
    SAMPLES,
    THEORY,
    Json,
    axis,
    figure,
    line,
    plain,
    typed,
)
from rmtcov.spectra.picture import Picture

MAP_SERIES = 150
_FEW = 60  # eigenvalues, each of which then gets a tick
_WASH = "rgba(43,131,214,0.25)"


def _points(x: Array, y: Array, name: str, hover: str, **marker: object) -> Json:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": typed(x, "f8"),
        "y": typed(y, "f8"),
        "name": name,
        "marker": {"color": SAMPLES, "size": 5, **marker},
        "hovertemplate": hover + "<extra></extra>",
        "cliponaxis": False,
    }


def nonzero(eigenvalues: Array) -> Array:
    sizes = np.abs(eigenvalues)
    return eigenvalues[sizes > 1e-12 * sizes.max()]


def equal_time(
    eigenvalues: Floats, law: Picture | None, name: str, threshold: float | None = None
) -> Json:
    """A histogram under the law. A logarithmic axis shows far signals and the bulk together."""
    values = nonzero(eigenvalues)
    reach = np.r_[values, threshold or values[0], law.window[1] if law else values[0]]
    logarithmic = reach.max() > 12 * np.median(values)
    places = np.log10(values) if logarithmic else values
    bin_width = 1.2 * np.ptp(np.percentile(places, [25, 75])) / len(places) ** (1 / 3) or np.inf
    counts, edges = np.histogram(
        places, int(np.clip(np.ptp(places) / bin_width, min(14, len(places)), 90))
    )
    heights = counts / len(eigenvalues) / np.diff(edges)
    steps = line(
        np.repeat(10**edges if logarithmic else edges, 2),
        np.r_[0, np.repeat(heights, 2), 0],
        "Your data",
        SAMPLES,
        width=1,
    )
    traces, top = [steps | {"fill": "tozeroy", "fillcolor": _WASH}], heights.max()
    if len(values) <= _FEW:
        rug = {"symbol": "line-ns-open", "size": 12}
        traces.append(_points(values, 0 * values, "", "%{x:.4g}", **rug) | {"showlegend": False})
    low, high = values.min(), reach.max()
    if law:
        curve = law.curve * (law.x * np.log(10) if logarithmic else 1)
        traces.append(line(law.x, curve, name))
        top = max(top, min(np.nanmax(curve), 6 * top))
        low = min(low, max(law.edges[0][0], low / 10))
    if threshold is not None:
        traces.append(line([threshold] * 2, [0, 1.06 * top], "Reach of noise", MUTED, dash="dot"))
        beyond = values[values > threshold]
        style = {"color": EXTRAS[0], "size": 9, "symbol": "diamond"}
        traces.append(_points(beyond, 0 * beyond, "Signals", "%{x:.4g}", **style))
    span = np.log10([low / 1.3, high * 1.3]) if logarithmic else np.array([0, 1.05 * high])
    x = axis("Eigenvalue", type="log" if logarithmic else "linear", range=span.tolist())
    y = axis("Share per decade" if logarithmic else "Density", range=[0, float(1.06 * top)])
    return figure(traces, x | ({"dtick": 1} if logarithmic and np.ptp(span) < 9 else {}), y)


def lagged(eigenvalues: Array, law: Picture | None, name: str, radius: float | None = None) -> Json:
    values = nonzero(eigenvalues)
    size = 6 if len(values) <= 150 else 4
    traces = [_points(values.real, values.imag, "Your data", "%{x:.3g} %{y:+.3g}i", size=size)]
    traces += borderline(law, name, THEORY)
    if law and law.unbounded:
        most = np.interp(law.zero_mass + 0.9 * (1 - law.zero_mass), law.cdf, law.x)
        traces.append(_circle(most, f"{name}: 90% inside", THEORY, "dash"))
    if radius:
        traces.append(_circle(radius, "Reach of noise", MUTED, "dot"))
    return figure(traces, axis("Real part"), axis("Imaginary part", scaleanchor="x"))


def _circle(radius: float, name: str, colour: str, dash: str) -> Json:
    circle = radius * np.exp(2j * np.pi * np.linspace(0, 1, 181))
    return line(circle.real, circle.imag, name, colour, dash=dash)


def scan(result: LagScan) -> Json:
    """Bars of −log₁₀ p, so that stronger evidence stands taller."""
    heights = -np.log10(result.adjusted)
    significant = result.adjusted <= LEVEL
    traces: list[Json] = [
        {
            "type": "bar",
            "x": result.lags[which].tolist(),
            "y": np.maximum(heights[which], 0.02).tolist(),
            "customdata": result.adjusted[which].tolist(),
            "name": name,
            "width": 0.7,
            "marker": {"color": colour, "line": {"width": 0}},
            "hovertemplate": "lag %{x}: p = %{customdata:.2g}<extra></extra>",
        }
        for which, name, colour in (
            (significant, "Beyond noise", SAMPLES),
            (~significant, "Within noise", MUTED),
        )
        if which.any()
    ]
    ends = [0.4, int(result.lags[-1]) + 0.6]
    traces.append(line(ends, [-np.log10(LEVEL)] * 2, f"{LEVEL:.0%} level", dash="dash"))
    ticks = [1, 0.3, 0.1, LEVEL, 0.02]
    y = axis(
        "Adjusted p-value",
        tickvals=(-np.log10(ticks)).tolist(),
        ticktext=[f"{tick:g}" for tick in ticks],
        range=[0, float(max(1.8, 1.05 * heights.max()))],
    )
    return figure(
        traces, axis("Lag", range=ends, tickformat="d", showgrid=False), y, barmode="overlay"
    )


def shrinkage(cleaned: Cleaned) -> Json:
    before, after = nonzero(cleaned.sample_eigenvalues), cleaned.eigenvalues
    traces = [
        _points(np.arange(len(before)) + 1, before, "Sample", "%{x}: %{y:.4g}"),
        line(np.arange(len(after)) + 1, after, "Cleaned"),
    ]
    decades = np.log10(before[0] / before[-1])
    scale = {"type": "log", "dtick": 1 + int(decades / 7)} if decades > 1.5 else {}
    return figure(traces, axis("Rank"), axis("Eigenvalue", rangemode="tozero", **scale))


def correlation_map(covariance: pd.DataFrame) -> Json:
    corner = covariance.iloc[:MAP_SERIES, :MAP_SERIES]
    deviations = np.sqrt(np.diag(corner))
    correlation = corner.to_numpy() / np.outer(deviations, deviations)
    reach = max(0.2, float(np.abs(np.triu(correlation, 1)).max()))
    names = [plain(name) for name in corner.columns]
    heat = {
        "type": "heatmap",
        "z": typed(correlation),
        "x": names,
        "y": names,
        "zmin": -reach,
        "zmax": reach,
        "colorscale": [[0, THEORY], [0.5, "rgba(133,140,153,0.06)"], [1, SAMPLES]],
        "colorbar": {"thickness": 10, "outlinewidth": 0},
        "hovertemplate": "%{y} and %{x}: %{z:.2f}<extra></extra>",
    }
    shown = slice(None, None, -(-len(names) // 12))
    labels = [plain(name if len(name) < 14 else name[:12] + "…") for name in corner.columns[shown]]
    side = axis("", type="category", showgrid=False, tickvals=names[shown], ticktext=labels)
    return figure([heat], side, side | {"autorange": "reversed"}, showlegend=False)
