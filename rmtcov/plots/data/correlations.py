"""A heat map of correlations, with series that move together side by side."""

from collections import Counter

import numpy as np
import pandas as pd
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.spatial.distance import squareform

from ...arrays import Array, Floats
from ..style import MUTED, SAMPLES, THEORY, Json, axis, figure, plain, tint, typed

MOST_SERIES = 200  # beyond this a cell is under two pixels wide
_LABELS = 20  # at most, so that they do not overlap
_LEAST_REACH = 0.2  # of the colour scale, so that faint correlations look faint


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
