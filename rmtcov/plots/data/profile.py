"""The charts of a fit: the data under the first model's laws, and what a profile says of them."""

from collections.abc import Callable

import numpy as np

from ...data.fitting import Explanation, Fits
from ...text import plural, time_unit
from ..marks import dots
from ..style import EXTRAS, MUTED, SAMPLES, THEORY, Json, axis, figure, line
from . import eigenvalues
from .captioned import Captioned, Solve, law_behind

_COMB = 5  # a density of more separate pieces than this cannot be compared with a histogram
# The autocorrelations are drawn over at least this many lags, and until they are this small.
_FEWEST_LAGS, _FADED = 6, 0.1


def kinds(fits: Fits) -> dict[str, Callable[[Fits, Solve], Captioned]]:
    spectra = {"eigenvalues": _equal_time, "lagged": _lagged}
    return {**spectra, **({"true": _true, "memory": _memory} if fits[0].explanation else {})}


def _equal_time(fits: Fits, solve: Solve) -> Captioned:
    values = fits.eigenvalues / fits[0].scale
    law, remark = law_behind(fits[0].scenario, values, solve)
    draw: Callable[..., Json] = eigenvalues.equal_time
    if law and len(law.edges) > _COMB:
        draw = eigenvalues.cumulative
    return Captioned(draw(values, law, "Model"), _caption(fits) + remark)


def _lagged(fits: Fits, solve: Solve) -> Captioned:
    values = fits.lagged_eigenvalues / fits[0].scale
    law, remark = law_behind(fits[0].lagged, values, solve)
    if frame := eigenvalues.bulk_frame(values, law):
        left, right, _, top = frame
        beyond = (values.real < left) | (values.real > right) | (abs(values.imag) > top)
        remark += (
            f" Framed on the bulk: {beyond.sum():,} lie further out, up to a size of "
            f"{abs(values).max():.3g}. Zoom out to see them."
        )
    drawn = eigenvalues.lagged(values, law, "Model", frame=frame)
    return Captioned(drawn, _caption(fits, " at lag 1") + remark)


def _caption(fits: Fits, where: str = "") -> str:
    matrix, scale = "correlation" if fits.equal_variances else "covariance", f"{fits[0].scale:.3g}"
    scaled = "" if scale == "1" else f" They are divided by {scale}, to the model's scale."
    return f"Eigenvalues of the {matrix} matrix{where}.{scaled}"


def _true(fits: Fits, _: Solve) -> Captioned:
    return Captioned(
        true_eigenvalues(fits[0].explanation),
        "The sample's eigenvalues, largest first, beside the model's true ones. The gap between "
        "them is what noise adds in a sample of this size.",
    )


def _memory(fits: Fits, _: Solve) -> Captioned:
    return Captioned(
        memory(fits[0].explanation),
        "The model's autocorrelation for principal components of different sizes; component 1 is "
        "the largest. Within the dotted lines, one component's could be chance.",
    )


def true_eigenvalues(explanation: Explanation) -> Json:
    """Both axes are logarithmic, so that the few large ones show beside the many small ones."""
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
    """The two largest components, a group from the middle, and the smallest."""
    groups, chance = explanation.numbers.groups, explanation.numbers.chance
    shown = [it for k, it in enumerate(groups) if k in (0, 1, len(groups) - 3, len(groups) - 1)]
    lasting = (np.flatnonzero(np.abs(group.autocorrelation) > _FADED)[-1] for group in shown)
    last = max(_FEWEST_LAGS, 1 + int(max(lasting)))
    unit, traces = time_unit(last, explanation.step), []
    lags = np.arange(last + 1) * unit.per_step
    for group, colour in zip(shown, (THEORY, EXTRAS[1], EXTRAS[0], SAMPLES), strict=False):
        rho, several = group.autocorrelation[: last + 1], group.first < group.last
        name = f"Components {group.first}–{group.last}" if several else f"Component {group.first}"
        faded = np.pad(rho, (0, last + 1 - len(rho)))
        traces.append(line(lags, faded, name, colour))
    end = float(lags[-1])
    band = [0, end, np.nan, 0, end], [chance, chance, np.nan, -chance, -chance]
    traces.append(line(*band, "Chance", MUTED, dash="dot", width=1) | {"showlegend": False})
    x = axis(f"Lag, in {plural(unit.name)}", range=[0, end])
    return figure(traces, x, axis("Autocorrelation"))
