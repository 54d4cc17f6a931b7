"""The charts of the tests for correlation across time."""

from collections.abc import Callable

import numpy as np

from ...arrays import Array, Floats
from ...data.numerics.p_values import LEVEL
from ...data.report.lags import CHECKS
from ...data.testing.lags import LagScan, LagTest
from ...text import duration, plural, time_unit
from ..style import MUTED, SAMPLES, Json, axis, figure, line
from . import eigenvalues
from .captioned import Captioned, Solve, law_behind

_SHORTEST_BAR = 0.01  # of the axis, so that a bar of no height can still be seen and hovered


def kinds(result: LagTest | LagScan) -> dict[str, Callable[..., Captioned]]:
    if isinstance(result, LagScan):
        return {"p-values": _scan}
    return {"eigenvalues": _eigenvalues, "checks": _checks}


def _eigenvalues(test: LagTest, solve: Solve) -> Captioned:
    law, remark = law_behind(test.noise, test.eigenvalues, solve)
    limit = " In noise like the data, the largest stays within the dotted circle 95% of the time."
    return Captioned(
        eigenvalues.lagged(test.eigenvalues, law, "Unrelated series", test.noise_radius),
        f"Eigenvalues of the correlation matrix at a lag of {duration(test.lag, test.step)}. The "
        "solid line is only a guide to the eye: one common signal is enough to put eigenvalues "
        f"outside it.{limit if test.noise_radius else ''}{remark}",
    )


def _checks(test: LagTest, _: Solve) -> Captioned:
    places = np.arange(len(test.checks))
    names = [CHECKS[name][0].replace(" ", "<br>") for name in test.checks.index]
    ends = [-0.6, len(places) - 0.4]
    side = axis("", range=ends, tickvals=places.tolist(), ticktext=names, showgrid=False)
    return Captioned(
        _p_values(places, test.checks.to_numpy(), side | {"tickangle": 0}, 0.7),
        "A bar above the line is beyond chance, although five checks were tried. They scale the "
        "common signals down first, so none of them tests the largest eigenvalue as it is drawn.",
    )


def _scan(scan: LagScan, _: Solve) -> Captioned:
    unit = time_unit(len(scan.lags), scan.step)
    ends = [0.4 * unit.per_step, (len(scan.lags) + 0.6) * unit.per_step]
    side = axis(f"Lag, in {plural(unit.name)}", range=ends, showgrid=False)
    return Captioned(
        _p_values(scan.lags * unit.per_step, scan.adjusted, side, 0.7 * unit.per_step),
        f"A bar above the line is beyond chance, although {len(scan.lags)} lags were tried.",
    )


def _p_values(places: Array, p_values: Floats, side: Json, width: float) -> Json:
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
            "width": width,
            "marker": {"color": colour, "line": {"width": 0}},
            "hovertemplate": "p = %{customdata:.2g}<extra></extra>",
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
