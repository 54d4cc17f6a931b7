"""The charts of the common signals."""

from collections.abc import Callable

from ...data.standardised import whole_number
from ...data.testing.signals import Signals
from ...spectra.picture import picture
from ...text import percent
from ..style import Json
from . import eigenvalues
from .captioned import Captioned, Solve, law_behind
from .modes import course_remark, in_time, real_pattern


def kinds(_: Signals) -> dict[str, Callable[..., Captioned]]:
    return {"eigenvalues": _eigenvalues}


def choices(found: Signals) -> dict[str, list[Captioned]]:
    """The pattern and the course of each of the largest signals."""
    return {f"Signal {k + 1}": _pattern_and_course(found, k) for k in range(len(found._courses))}


def of_signals(found: Signals, kind: str, signal: int) -> Json:
    """What `Signals.plot` draws."""
    if kind == "eigenvalues":
        return _eigenvalues(found, picture).figure
    if kind not in ("pattern", "course"):
        raise ValueError(f"kind must be one of eigenvalues, pattern, course, not {kind!r:.60}")
    if not found.count:
        raise ValueError(f"There is no signal, and so no {kind} to draw.")
    signal = whole_number("signal", signal, 1, len(found._courses))
    return _pattern_and_course(found, signal - 1)[kind == "course"].figure


def _pattern_and_course(found: Signals, k: int) -> list[Captioned]:
    course, share = found._courses[k], percent(found.eigenvalues[k] / len(found.eigenvalues))
    return [
        Captioned(
            real_pattern(found.loadings.iloc[:, k], "Correlation with the signal"),
            f"How each series goes with signal {k + 1}, which carries {share} of the variance.",
        ),
        Captioned(
            in_time(course, found.step),
            f"Signal {k + 1} in time.{course_remark(course, found.step)}",
        ),
    ]


def _eigenvalues(found: Signals, solve: Solve) -> Captioned:
    values = found.eigenvalues.copy()
    values[found.rank :] = 0
    if refusal := found.screening.refusal:
        caption = f"Eigenvalues of the correlation matrix. {refusal.refusal}."
        return Captioned(eigenvalues.equal_time(values, None, ""), caption)
    law, remark = law_behind(found.noise, values, solve)
    return Captioned(
        eigenvalues.equal_time(values, law, "Noise theory", found.threshold),
        "Eigenvalues of the correlation matrix. Those beyond the dotted line count as signals. The "
        "curve is only a guide to the eye: it is for Gaussian series that are all alike." + remark,
    )
