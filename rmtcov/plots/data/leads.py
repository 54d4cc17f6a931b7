"""The chart of who leads whom: each series' score in the two halves of the sample."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from ...data.testing.leads import Leads
from ...text import duration
from ..style import EXTRAS, MUTED, SAMPLES, Json, axis, figure, line, plain
from .captioned import Captioned, Solve
from .eigenvalues import points

_LABELLED = 2  # leaders, and as many followers


def kinds(_: Leads) -> dict[str, Callable[..., Captioned]]:
    return {"scores": _scores}


def _scores(leads: Leads, _: Solve) -> Captioned:
    return Captioned(
        _halves(leads),
        f"How far each series is ahead of the others by {duration(leads.lag, leads.step)}, in the "
        "two halves of the sample. A ranking that holds in both lies along the dotted line.",
    )


def _halves(leads: Leads) -> Json:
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
        "text": [
            plain(str(name)[:20]) if k in labelled else "" for k, name in enumerate(scores.index)
        ],
        "textposition": "middle left" if first.sum() + second.sum() > 0 else "middle right",
    }
