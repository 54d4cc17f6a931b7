"""The evidence behind each verdict: p-values, held-out losses, and the halves of a sample."""

import numpy as np
import pandas as pd

from ...arrays import Array, Floats
from ...data.cleaning import Cleaned
from ...data.cleaning.held_out import CLEARLY
from ...data.numerics.p_values import LEVEL
from ...data.testing.lags import LagScan, LagTest
from ...data.testing.leads import Leads
from ..style import EXTRAS, MUTED, SAMPLES, THEORY, Json, axis, figure, line, plain
from .eigenvalues import points

_SHORTEST_BAR = 0.01  # of the axis, so that a bar of no height can still be seen and hovered
_SAMPLE_REACH = 8  # times the worst method's bar, at which the sample's is cut short
_LABELLED = 2  # leaders, and as many followers


def scan(result: LagScan) -> Json:
    ends = [0.4, int(result.lags[-1]) + 0.6]
    lags = axis("Lag", range=ends, tickformat="d", showgrid=False, tick0=1)
    lags["dtick"] = -(-len(result.lags) // 10)
    return _p_values(result.lags, result.adjusted, lags, "lag %{x}")


def checks(test: LagTest) -> Json:
    places = np.arange(len(test.checks))
    names = [name.replace(" ", "<br>") for name in test.checks.index]
    ends = [-0.6, len(places) - 0.4]
    side = axis("", range=ends, tickvals=places.tolist(), ticktext=names, showgrid=False)
    return _p_values(places, test.checks.to_numpy(), side | {"tickangle": 0}, f"lag {test.lag}")


def _p_values(places: Array, p_values: Floats, side: Json, hover: str) -> Json:
    """Bars of −log₁₀ p, so that stronger evidence stands taller."""
    heights = -np.log10(p_values)
    top = float(max(1.8, 1.05 * heights.max()))
    traces: list[Json] = [
        {
            "type": "bar",
            "x": places[which].tolist(),
            "y": np.maximum(heights[which], _SHORTEST_BAR * top).tolist(),
            "customdata": p_values[which].tolist(),
            "name": name,
            "width": 0.7,
            "marker": {"color": colour, "line": {"width": 0}},
            "hovertemplate": hover + ": p = %{customdata:.2g}<extra></extra>",
        }
        for which, name, colour in (
            (p_values <= LEVEL, "Beyond noise", SAMPLES),
            (p_values > LEVEL, "Within noise", MUTED),
        )
        if which.any()
    ]
    traces.append(line(side["range"], [-np.log10(LEVEL)] * 2, f"{LEVEL:.0%} level", dash="dash"))
    ticks = [1, 0.2, LEVEL, 0.01, 0.001]
    y = axis(
        "Adjusted p-value",
        tickvals=(-np.log10(ticks)).tolist(),
        ticktext=[f"{tick:g}" for tick in ticks],
        range=[0, top],
    )
    return figure(traces, side, y, barmode="overlay")


def held_out(cleaned: Cleaned) -> Json:
    """Each loss less the lowest."""
    losses = cleaned.held_out.rename({"choice": "default"})
    excess = (losses - losses.min()).to_numpy()
    worst = max(excess[1:].max(), CLEARLY)
    reach = float(np.clip(excess[0], worst, _SAMPLE_REACH * worst) if excess[0] < np.inf else worst)
    colours = {"default": SAMPLES} | ({cleaned.method: THEORY} if cleaned.clearly_worse else {})
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": list(losses.index),
        "x": excess.clip(_SHORTEST_BAR * reach, reach).tolist(),
        "text": [_label(each, reach) for each in excess],
        "customdata": [f"{loss:.3f}" for loss in losses],
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": [colours.get(x, MUTED) for x in losses.index], "line": {"width": 0}},
        "hovertemplate": "%{y}: loss %{customdata}<extra></extra>",
    }
    x = axis(
        f"Loss above the lowest, {losses.min():.3f}".replace("-", "−"),
        range=[0, float(1.6 * reach)],
    )
    return figure([bars], x, axis("", autorange="reversed", showgrid=False), showlegend=False)


def _label(excess: float, reach: float) -> str:
    if not np.isfinite(excess):
        return "no inverse"
    return f"+{excess:.3f}{' (cut short)' * bool(excess > reach)}" if excess else "lowest"


def halves(leads: Leads) -> Json:
    """A ranking that replicates lies along the diagonal."""
    reach = float(1.15 * leads.halves.abs().to_numpy().max()) or 1
    ahead, behind = (leads.halves.index.isin(side) for side in (leads.leaders, leads.followers))
    groups = [
        (~(ahead | behind), "Neither" if leads.replicates else "Series", MUTED),
        (ahead, "Leads", SAMPLES),
        (behind, "Follows", EXTRAS[1]),
    ]
    traces = [
        _named(leads.halves[rows], name, colour) for rows, name, colour in groups if any(rows)
    ]
    diagonal = line([-reach, reach], [-reach, reach], "Same in both", MUTED, dash="dot", width=1)
    x = axis("Score in the first half", range=[-reach, reach])
    return figure([diagonal, *traces], x, axis("Score in the second half", range=[-reach, reach]))


def _named(scores: pd.DataFrame, name: str, colour: str) -> Json:
    first, second = scores.to_numpy().T
    trace = points(first, second, name, "%{customdata}: %{x:.3g}, %{y:.3g}", color=colour, size=7)
    trace["customdata"] = [plain(name) for name in scores.index]
    if colour == MUTED:
        return trace
    labelled = np.argsort(-abs(first + second))[:_LABELLED].tolist()
    return trace | {
        "mode": "markers+text",
        "text": [plain(str(name)[:20]) * (k in labelled) for k, name in enumerate(scores.index)],
        "textposition": "middle left" if first.sum() + second.sum() > 0 else "middle right",
    }
