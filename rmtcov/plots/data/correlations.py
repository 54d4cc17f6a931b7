"""A cleaned covariance: the held-out losses, the eigenvalues, and a heat map of correlations."""

from collections import Counter
from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.spatial.distance import squareform

from ...arrays import Array, Floats
from ...data.cleaning import Cleaned
from ...data.cleaning.held_out import CLEARLY
from ...data.report.covariance import LABELS
from ..style import MUTED, SAMPLES, THEORY, Json, axis, figure, line, plain, tint, typed
from .captioned import Captioned, Solve
from .eigenvalues import nonzero, points

MOST_SERIES = 200  # beyond this a cell is under two pixels wide
_LABELS = 20  # at most, so that they do not overlap
_LEAST_REACH = 0.2  # of the colour scale, so that faint correlations look faint
_SHORTEST_BAR = 0.01  # of the axis, so that a bar of no height can still be seen and hovered
_SAMPLE_REACH = 8  # times the worst method's bar, at which the sample's is cut short


def kinds(cleaned: Cleaned) -> dict[str, Callable[[Cleaned, Solve], Captioned]]:
    always = {"eigenvalues": _eigenvalues, "correlation": _correlation}
    return {"held-out": _held_out, **always} if len(cleaned.held_out) else {**always}


def _held_out(cleaned: Cleaned, _: Solve) -> Captioned:
    """Each loss less the lowest."""
    losses = cleaned.held_out
    excess = (losses - losses.min()).to_numpy()
    worst = max(excess[1:].max(), CLEARLY)
    reach = float(np.clip(excess[0], worst, _SAMPLE_REACH * worst) if excess[0] < np.inf else worst)
    colours = {cleaned.asked: THEORY, "choice": SAMPLES}
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [LABELS[name] for name in losses.index],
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
    return Captioned(
        figure([bars], x, axis("", autorange="reversed", showgrid=False), showlegend=False),
        "How badly each method predicts a quarter of the steps from the other three. Shorter is "
        f"better, and a difference under {CLEARLY} hardly matters.",
    )


def _label(excess: float, reach: float) -> str:
    if not np.isfinite(excess):
        return "no inverse"
    if excess > reach:
        return f"+{excess:.3f} (cut short)"
    return f"+{excess:.3f}" if excess else "lowest"


def _eigenvalues(cleaned: Cleaned, _: Solve) -> Captioned:
    """Lost rank is left out: its eigenvalues are rounding before, and a floor after."""
    before = nonzero(cleaned.sample_eigenvalues[: cleaned.rank])
    after = cleaned.eigenvalues[: cleaned.rank]
    traces = [
        points(np.arange(len(before)) + 1, before, "Sample", "%{x}: %{y:.4g}"),
        line(np.arange(len(after)) + 1, after, "Cleaned"),
    ]
    decades = np.log10(before[0] / min(before[-1], after[-1]))
    scale = {"type": "log", "dtick": 1 + int(decades / 7)} if decades > 1.5 else {}
    caption = "Eigenvalues of the correlation matrix, largest first, before and after."
    if lost := len(cleaned.eigenvalues) - cleaned.rank:
        caption += f" Not drawn: {lost:,} that exact relations between the series make zero."
    y = axis("Eigenvalue", rangemode="tozero", **scale)
    return Captioned(figure(traces, axis("Rank"), y), caption)


def _correlation(cleaned: Cleaned, _: Solve) -> Captioned:
    caption = "The cleaned correlations, with series that move together side by side."
    if (n := len(cleaned.covariance)) > MOST_SERIES:
        caption += f" Of the {n:,} series, {MOST_SERIES} are shown, evenly spaced in that order."
    return Captioned(heat_map(cleaned.correlation), caption)


def cluster_order(correlation: Floats) -> Array:
    """The leaves of average-linkage clustering on 1 − ρ, thinned evenly to `MOST_SERIES`."""
    n = len(correlation)
    distances = squareform((1 - correlation).clip(0), checks=False)
    order = leaves_list(linkage(distances, "average", optimal_ordering=n <= MOST_SERIES))
    return order[np.linspace(0, n - 1, min(n, MOST_SERIES)).round().astype(int)]


def heat_map(correlation: pd.DataFrame) -> Json:
    order = cluster_order(correlation.to_numpy())
    shown = correlation.to_numpy()[np.ix_(order, order)]
    texts = [str(name) for name in correlation.columns[order]]
    names = _distinct([plain(text) for text in texts])
    reach = max(_LEAST_REACH, float(np.abs(np.triu(shown, 1)).max()))
    heat = {
        "type": "heatmap",
        "z": typed(shown),
        "x": names,
        "y": names,
        "zmin": -reach,
        "zmax": reach,
        "colorscale": [[0, THEORY], [0.5, tint(MUTED, 0.06)], [1, SAMPLES]],
        "colorbar": {"thickness": 10, "outlinewidth": 0},
        "hovertemplate": "%{y} and %{x}: %{z:.2f}<extra></extra>",
    }
    labelled = slice(None, None, -(-len(names) // _LABELS))
    labels = [plain(text if len(text) < 14 else text[:12] + "…") for text in texts[labelled]]
    side = axis("", type="category", showgrid=False, tickvals=names[labelled], ticktext=labels)
    return figure([heat], side, side | {"autorange": "reversed"}, showlegend=False)


def _distinct(names: list[str]) -> list[str]:
    """Plotly would merge the rows of series that share a name."""
    seen: Counter[str] = Counter()
    distinct = []
    for name in names:
        seen[name] += 1
        distinct.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return distinct
