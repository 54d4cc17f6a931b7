"""An eigenvalue of c(t) c(0)⁻¹ read as a period P and a decay time τ: λ = exp(t(−1/τ ± 2πi/P))."""

import cmath
import math

import numpy as np

from ..spectra.geometry.curves import UNIT_CIRCLE
from ..spectra.models.truth import decay_time
from ..text import counted
from .style import MUTED, Json, Window, line, untyped

UNIT_DISK: Window = (-1.08, 1.08, -1.08, 1.08)
_REAL = 1e-9  # an angle below this is rounding


def decay_in_words(modulus: float, lag: int) -> str:
    time = decay_time(modulus, lag)
    return f"decay time {counted(time, 'step')}" if math.isfinite(time) else "no decay"


def times_in_words(value: complex, lag: int) -> str:
    """At a lag above 1, shorter periods give the same angle; this is the longest."""
    angle = abs(cmath.phase(value))
    period = f"period {counted(2 * math.pi * lag / angle, 'step')}" if angle > _REAL else ""
    aliased = " or an alias" if period and lag > 1 else ""
    return f"{period or 'no period'}{aliased}, {decay_in_words(abs(value), lag)}"


def with_times(trace: Json, lag: int, in_plane: bool) -> Json:
    """The trace, whose points tell their times when hovered. A real spectrum has no periods.

    assets/explorer/samples.mjs does the same for the eigenvalues that the browser holds.
    """
    x, y = (np.asarray(untyped(trace[name]), float) for name in "xy")
    if in_plane:
        words = [times_in_words(z, lag) for z in (x + 1j * y).tolist()]
    else:
        words = [decay_in_words(it, lag) if it >= 0 else "changes sign" for it in x.tolist()]
    place = "%{x:.3g} %{y:+.3g}i" if in_plane else "%{x:.3g}"
    hover = {"text": words, "hovertemplate": place + "<br>%{text}<extra></extra>"}
    return {key: it for key, it in trace.items() if key != "hoverinfo"} | hover


def unit_circle(colour: str = MUTED) -> Json:
    """On it lie the modes that never decay."""
    circle = line(UNIT_CIRCLE.real, UNIT_CIRCLE.imag, "Unit circle", colour, width=1.2, dash="dot")
    return circle | {
        "showlegend": False,
        "hovertemplate": "The unit circle: no decay<extra></extra>",
    }
