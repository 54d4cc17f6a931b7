"""The transition eigenvalues over their noise, and each mode's pattern and course in time."""

import reprlib
from collections.abc import Callable
from numbers import Integral

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...data.modes.analysis import SLOWEST, Modes
from ...data.modes.course import Course
from ...data.report.dynamics import passage, period_of, title
from ...spectra.picture import picture
from ...text import Step, capitalised, duration, plural, time_unit
from ..marks import region
from ..style import EXTRAS, MUTED, SAMPLES, THEORY, Json, axis, figure, line, plain, tint, typed
from .captioned import Captioned, Solve, law_behind
from .eigenvalues import points

_MOST_TICKS = 30  # series that are named along an axis; of more, the strongest are labelled
_LABELLED, _LONGEST_LABEL = 6, 14  # labels that fit side by side, and their characters
_PERIODS_IN_VIEW = 25  # more would blur into a band
_MARK = EXTRAS[0]
_NO_LEGEND = {"showlegend": False, "hoverinfo": "skip", "hovertemplate": ""}  # the caption tells

Mode = int | str


def kinds(found: Modes) -> dict[str, Callable[[Modes, Solve], Captioned]]:
    return {"eigenvalues": _eigenvalues}


def choices(found: Modes) -> dict[str, list[Captioned]]:
    """The pattern and the course of each confirmed mode, by a label of its own."""
    listed: dict[str, Mode] = {
        f"{k + 1}. {capitalised(title(found, k))}": k for k in range(len(found.waves))
    }
    if found.persists:
        listed["Slowest mode"] = SLOWEST
    return {label: [_pattern(found, mode), _course(found, mode)] for label, mode in listed.items()}


def of_modes(found: Modes, kind: str, mode: Mode | None) -> Json:
    """What `Modes.plot` draws."""
    if kind not in ("eigenvalues", "pattern", "course"):
        raise ValueError(
            f"kind must be one of eigenvalues, pattern, course, not {reprlib.repr(kind)}"
        )
    if kind == "eigenvalues":
        return _eigenvalues(found, picture).figure
    mode = next(iter(found.courses)) if mode is None else mode
    if not isinstance(mode, Integral | str) or mode not in found.courses:
        allowed = ", ".join(map(repr, found.courses))
        raise ValueError(f"mode must be one of {allowed}, not {reprlib.repr(mode)}")
    return (_pattern if kind == "pattern" else _course)(found, mode).figure


def _eigenvalues(found: Modes, solve: Solve) -> Captioned:
    values = found.eigenvalues
    law, remark = law_behind(found.noise, values, solve)
    circle = np.exp(2j * np.pi * np.linspace(0, 1, 241))
    size = 6 if len(values) <= 150 else 4
    traces = [
        line(circle.real, circle.imag, "No decay", MUTED, dash="dot", width=1) | _NO_LEGEND,
        *region(law, "Noise", THEORY, tint(THEORY, 0.08)),
        points(values.real, values.imag, "Your data", "%{x:.3g} %{y:+.3g}i", size=size),
        *_marks(found),
    ]
    shown = np.concatenate([values, _coefficients(found), *(law.borderlines if law else [])])
    margin = 0.08 * max(np.ptp(shown.real), 2 * shown.imag.max(), 0.2)
    ends = [float(shown.real.min() - margin), float(shown.real.max() + margin)]
    top = float(max(shown.imag.max(), _coefficients(found).imag.max(initial=0) + margin) + margin)
    x = axis("Real part", range=ends)
    y = axis("Imaginary part", range=[-top, top], scaleanchor="x")
    return Captioned(figure(traces, x, y), _eigenvalue_caption(found, law is not None) + remark)


def _coefficients(found: Modes) -> np.ndarray:
    """exp(−1/τ + 2πi/P) for each travelling wave."""
    waves = found.waves[found.waves["travels"]]
    return np.exp(-1 / waves["decay"].to_numpy() + 2j * np.pi / waves["period"].to_numpy())


def _marks(found: Modes) -> list[Json]:
    """Each wave where its period and decay put it, and a ring around its own eigenvalue."""
    own = _coefficients(found)
    if not len(own):
        return []
    travels = found.waves["travels"].to_numpy()
    labels = [period_of(found, k) for k in found.waves.index[travels]]
    both = np.r_[own, own.conj()]
    look = {"color": _MARK, "size": 10, "symbol": "diamond"}
    diamonds = points(both.real, both.imag, "Wave", "%{customdata}", **look)
    # A label is left out where it would cover that of a larger wave.
    crowded = [bool((abs(own[:k] - own[k]) < 0.08).any()) for k in range(len(own))]
    diamonds |= {
        "mode": "markers+text",
        "customdata": labels * 2,
        "text": ["" if hidden else text for text, hidden in zip(labels, crowded, strict=True)],
        "textposition": ["top right" if value.real > 0 else "top left" for value in both],
    }
    seen = np.isfinite(found.marked[travels])
    if not seen.any():
        return [diamonds]
    sample = found.marked[travels][seen]
    rings = np.r_[sample, sample.conj()]
    joins = np.c_[rings, both[np.tile(seen, 2)], np.full(len(rings), np.nan)].ravel()
    look = {"color": _MARK, "size": 13, "symbol": "circle-open", "line": {"width": 2}}
    return [
        line(joins.real, joins.imag, "", _MARK, width=1) | _NO_LEGEND,
        points(rings.real, rings.imag, "Its eigenvalue", "%{x:.3g} %{y:+.3g}i", **look)
        | _NO_LEGEND,
        diamonds,
    ]


def _eigenvalue_caption(found: Modes, with_law: bool) -> str:
    count, travels = len(found.eigenvalues), found.waves["travels"]
    of = "" if count == found.rank else f" of the {count} leading principal components"
    parts = [
        f"Eigenvalues of the transition matrix c(1) c(0)⁻¹{of}. The nearer to the dotted circle, "
        "the slower a mode fades; the larger its angle, the faster it turns."
    ]
    if with_law:
        parts.append(
            "Noise with the data's memory fills the shaded region. It is a guide to the eye: "
            "held-out steps decide which modes are real."
        )
    if count < found.rank:
        parts.append("Leading components of so many series look more persistent than they are.")
    if travels.any():
        parts.append("A diamond stands where a confirmed wave's period and decay put it.")
        if np.isfinite(found.marked).any():
            parts.append("Noise in the same series pulls its eigenvalue (ringed) inwards.")
    elif found.screening.allows_verdict:
        parts.append("No travelling wave is confirmed.")
    if not travels.all():
        parts.append("Cycles that are not seen to travel are not marked.")
    return " ".join(parts)


def _pattern(found: Modes, mode: Mode) -> Captioned:
    if isinstance(mode, str):
        return Captioned(
            real_pattern(found.slowest_pattern, "Correlation with the mode"),
            "How each series goes with the most persistent combination, on held-out steps.",
        )
    pattern = found.patterns[mode]
    values, amplitude = pattern.to_numpy(), "the share of that series' variance"
    if not found.waves["travels"][mode]:
        signed = np.abs(values) * np.where(values.real < 0, -1, 1)
        return Captioned(
            real_pattern(pd.Series(signed, pattern.index), "Amplitude"),
            f"How strongly each series takes part in the {title(found, mode)}. Series of opposite "
            f"signs move against each other. The square of an amplitude is {amplitude}.",
        )
    return Captioned(
        _wave_pattern(pattern, found.waves["period"][mode], found.step),
        f"The {title(found, mode)} passes the series from left to right, and then starts again. "
        f"The higher a series, the more it takes part: the square of its amplitude is {amplitude}.",
    )


def _label(name: object) -> str:
    text = str(name)
    return plain(text if len(text) <= _LONGEST_LABEL else f"{text[: _LONGEST_LABEL - 1]}…")


def _spaced_labels(names: pd.Index, places: Floats, sizes: Floats) -> list[str]:
    """The names of the largest, as far as they leave each other room along the x axis."""
    labels, taken = [""] * len(names), [np.inf]
    for k in np.argsort(-sizes, kind="stable"):
        if sizes[k] < sizes.max() / 2:
            break
        if min(abs(places[k] - place) for place in taken) > np.ptp(places) / _LABELLED:
            labels[k] = _label(names[k])
            taken.append(places[k])
    return labels


def _wave_pattern(pattern: pd.Series, period: float, step: Step) -> Json:
    """Each series' amplitude against the time at which it peaks."""
    delays, sizes = passage(pattern.to_numpy()) * period, np.abs(pattern.to_numpy())
    unit = time_unit(float(np.ptp(delays)), step)
    hover = "%{customdata}: amplitude %{y:.2f}, peaks at %{x:.3g}"
    trace = points(
        delays * unit.per_step, sizes, "Series", hover, size=7 if len(sizes) < 300 else 4
    )
    trace |= {
        "mode": "markers+text",
        "customdata": [plain(name) for name in pattern.index],
        "text": _spaced_labels(pattern.index, delays, sizes),
        "textposition": "top center",
    }
    y = axis("Amplitude", range=[0, float(1.15 * sizes.max())])
    return figure([trace], axis(f"Time of the peak, in {plural(unit.name)}"), y, showlegend=False)


def real_pattern(loadings: pd.Series, measure: str) -> Json:
    """A bar for each series, in the data's order. `measure` names the heights."""
    places, heights = np.arange(len(loadings)) + 1.0, loadings.to_numpy(float)
    bars: Json = {
        "type": "bar",
        "x": typed(places),
        "y": typed(heights),
        "customdata": [plain(name) for name in loadings.index],
        "marker": {"color": SAMPLES, "line": {"width": 0}},
        "hovertemplate": "%{customdata}: %{y:.2f}<extra></extra>",
    }
    if len(loadings) <= _MOST_TICKS:
        names = [_label(name) for name in loadings.index]
        x = axis("", tickvals=places.tolist(), ticktext=names, showgrid=False)
        return figure([bars], x, axis(measure), showlegend=False)
    labels = _spaced_labels(loadings.index, places, np.abs(heights))
    named = np.flatnonzero(labels)
    words = points(places[named], heights[named], "", "%{text}: %{y:.2f}") | {
        "mode": "text",
        "text": [labels[k] for k in named],
        "textposition": ["top center" if heights[k] > 0 else "bottom center" for k in named],
    }
    x = axis("Series, in the data's order", showgrid=False)
    ends = [1.15 * float(heights.min(initial=0)), 1.15 * float(heights.max(initial=0))]
    return figure([bars, words], x, axis(measure, range=ends), showlegend=False, bargap=0.1)


def _course(found: Modes, mode: Mode) -> Captioned:
    course = found.courses[mode]
    if isinstance(mode, str):
        return Captioned(
            in_time(course, found.step),
            "The most persistent combination in time. Each fifth of it uses weights that were "
            f"learnt from the other four.{course_remark(course, found.step)}",
        )
    span = _PERIODS_IN_VIEW * found.waves["period"][mode]
    framed = " Zoom out to see more." if span < course.shown - course.stride else ""
    return Captioned(
        in_time(course, found.step, span),
        f"The {title(found, mode)} in time: the combination that carries it, and the part of that "
        f"near its period.{course_remark(course, found.step)}{framed}",
    )


def course_remark(course: Course, step: Step) -> str:
    """What a figure of this course leaves out, to follow its caption."""
    cut = course.steps - course.shown >= course.stride
    return (f" Only the first {duration(course.shown, step, 2)} are drawn." if cut else "") + (
        f" Each point is the mean of {course.stride:,} steps." if course.stride > 1 else ""
    )


def in_time(course: Course, step: Step, span: float = np.inf) -> Json:
    """A combination against the dates or the time, with its first `span` steps in view."""
    last = int(min(span / course.stride, len(course.values) - 1))
    if course.dates is not None:
        times = course.dates.tz_localize(None).as_unit("us").asi8 / 1000  # plotly's milliseconds
        x = axis("", type="date")
        ends = [str(course.dates[k].tz_localize(None)) for k in (0, last)]
        hover = "%{x}: %{y:.2f}<extra></extra>"
    else:
        unit = time_unit(float(course.positions[last]), step)
        times = course.positions * unit.per_step
        x = axis(f"Time, in {plural(unit.name)}")
        ends = times[[0, last]].tolist()
        hover = "%{x:.6g}: %{y:.2f}<extra></extra>"
    if course.smooth is None:
        traces = [line([], course.values, "Mode", SAMPLES, width=1.2)]
    else:
        traces = [
            line([], course.values, "Combination", MUTED, width=0.8),
            line([], course.smooth, "Oscillation", SAMPLES, width=1.8),
        ]
    traces = [trace | {"x": typed(times, "f8"), "hovertemplate": hover} for trace in traces]
    y = axis("Standard deviations")
    return figure(traces, x | {"range": ends}, y, showlegend=len(traces) > 1)
