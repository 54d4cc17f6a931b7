"""What a fitted profile says of the data: the true eigenvalues, and how long the modes remember."""

import numpy as np

from ...data.fitting import Explanation
from ..marks import dots
from ..style import EXTRAS, MUTED, SAMPLES, THEORY, Json, axis, figure, line

# The autocorrelations are drawn over at least this many lags, and until they are this small.
_FEWEST_LAGS, _FADED = 6, 0.1


def true_eigenvalues(explanation: Explanation) -> Json:
    """Both axes are logarithmic, so that the few large modes show beside the many small ones."""
    true, sample = explanation.numbers.true_eigenvalues, explanation.numbers.sample_eigenvalues
    hover = {"hovertemplate": "Rank %{x}: %{y:.4g}<extra></extra>"}
    traces = [
        dots(np.arange(len(sample)) + 1, sample, "Sample", size=5) | hover,
        line(np.arange(len(true)) + 1, true, "True, as fitted") | hover,
    ]
    decades = np.log10(sample[0] / sample[-1])
    y = axis("Eigenvalue", type="log", **({"dtick": 1 + int(decades / 7)} if decades > 2 else {}))
    return figure(traces, axis("Rank", type="log", dtick=1 if len(true) >= 100 else "D2"), y)


def memory(explanation: Explanation) -> Json:
    """The two largest modes, a group from the middle, and the smallest."""
    groups, chance = explanation.numbers.groups, explanation.numbers.chance
    shown = [it for k, it in enumerate(groups) if k in (0, 1, len(groups) - 3, len(groups) - 1)]
    lasting = (np.flatnonzero(np.abs(group.autocorrelation) > _FADED)[-1] for group in shown)
    last = max(_FEWEST_LAGS, 1 + int(max(lasting)))
    traces = []
    for group, colour in zip(shown, (THEORY, EXTRAS[1], EXTRAS[0], SAMPLES), strict=False):
        rho, several = group.autocorrelation[: last + 1], group.first < group.last
        name = f"Modes {group.first}–{group.last}" if several else f"Mode {group.first}"
        faded = np.pad(rho, (0, last + 1 - len(rho)))
        traces.append(line(np.arange(last + 1), faded, name, colour))
    band = [0, last, np.nan, 0, last], [chance, chance, np.nan, -chance, -chance]
    traces.append(line(*band, "Chance", MUTED, dash="dot", width=1) | {"showlegend": False})
    return figure(traces, axis("Lag, in steps", range=[0, last]), axis("Autocorrelation"))
