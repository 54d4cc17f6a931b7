"""What moves in the data, in words and as JSON."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ...text import (
    Step,
    capitalised,
    counted,
    duration,
    hertz,
    listed,
    number,
    percent,
    time_unit,
)
from ..modes.analysis import Modes
from ..modes.resonance import FEWEST_CYCLES
from ..modes.waves import lags
from .section import Evidence, Section, TextTable

if TYPE_CHECKING:
    from .findings import Findings

_TOLD, _LISTED, _NAMED = 2, 4, 3  # waves that get a sentence or a mention, and series in one
_TAKES_PART = 0.5  # of the largest amplitude, for a series to be named
_LONGEST_NAME = 24
_WORTH_SAYING = 0.01  # of the next step's variance
_OVERSTATED = 1.25  # the ratio of two decay times at which their difference is worth a word


def section(findings: "Findings") -> Section:
    found = findings.modes
    tables = [_table(found)] if len(found.waves) else []
    evidence = Evidence("Waves and slow modes", found, _details(found), tables)
    return Section(_answer(found), sentences(found), [evidence])


def sentences(found: Modes) -> list[str]:
    return [*_waves(found), _slowest(found), _predictable(found)]


def entry(found: Modes) -> dict[str, Any]:
    """Times are in steps. An interval with no upper end has null there."""
    waves = [
        {key: _finite(value) for key, value in wave.items()}
        | {
            "pattern": {
                "amplitude": np.abs(found.patterns[k]).tolist(),
                "phase": np.angle(found.patterns[k]).tolist(),
            }
        }
        for k, wave in enumerate(found.waves.to_dict("records"))
    ]
    return {
        "waves": waves,
        "slowest": _finite(found.slowest),
        "slowest_in_sample": _finite(found.slowest_in_sample),
        "predictable": found.predictable,
        "eigenvalues": {
            "real": found.eigenvalues.real.tolist(),
            "imag": found.eigenvalues.imag.tolist(),
        },
        "noise": found.noise.to_dict(),
        "summary": found.summary,
    }


def _finite(value: float) -> float | None:
    return value if np.isfinite(value) else None


def title(found: Modes, k: int) -> str:
    """'wave of 24 hours' or 'cycle of 60 Hz'."""
    return f"{_kind(found, k)} of {period_text(found.waves['period'][k], found.step)}"


def period_text(period: float, step: Step) -> str:
    """A fast one is known by its frequency."""
    frequency = hertz(period, step)
    return f"{number(frequency)} Hz" if frequency and frequency >= 1 else duration(period, step)


def passage(pattern: np.ndarray) -> np.ndarray:
    """When each series peaks, in periods after the first of those that take part.

    A cycle has no first, so this is the one after the longest pause.
    """
    delays = -np.angle(pattern) / (2 * np.pi) % 1
    strong = np.sort(delays[np.abs(pattern) >= _TAKES_PART * np.abs(pattern).max()])
    pauses = np.diff(strong, prepend=strong[-1] - 1)
    margin = pauses.max() / 2
    return (delays - strong[pauses.argmax()] + margin) % 1 - margin


def _kind(found: Modes, k: int) -> str:
    return "wave" if found.waves["travels"][k] else "cycle"


def _answer(found: Modes) -> str:
    count = len(found.waves)
    if not count:
        return "No wave or cycle is confirmed"
    return f"A {title(found, 0)}" + (f", and {count - 1} more" if count > 1 else "")


def _waves(found: Modes) -> list[str]:
    waves = found.waves
    if waves.empty:
        longest = duration(found.steps / FEWEST_CYCLES, found.step, 2)
        return [
            "No wave or cycle is confirmed. That is no proof of absence: one that is weak, fades "
            f"fast or takes more than {longest} would be missed."
            if lags(found.steps)
            else f"No cycle is confirmed, but {found.steps} steps would show only a strong one, "
            "and are too few to test for waves."
        ]
    overtones = [k for k in waves.index[1:] if _is_overtone(waves.loc[k], waves.loc[0])]
    others = [k for k in waves.index[1:] if k not in overtones]
    told = [_wave(found, 0)]
    if overtones:
        periods = sorted(waves["period"][overtones], reverse=True)
        told.append(
            f"Its shape is no plain sine: it has harmonics at "
            f"{listed((period_text(each, found.step) for each in periods), _LISTED)}."
        )
    room = 0 if overtones else _TOLD - 1
    told += [_wave(found, k) for k in others[:room]]
    if rest := others[room:]:
        told.append(f"Also confirmed: {listed((f'a {title(found, k)}' for k in rest), _LISTED)}.")
    return told


def _is_overtone(wave: Any, fundamental: Any) -> bool:
    """Whether it is as lasting, and a whole number of its periods make one of the other's."""
    count = round(fundamental.period / wave.period)
    fits = count * wave.period_low <= fundamental.period_high
    fits &= count * wave.period_high >= fundamental.period_low
    lasting = min(wave.decay_high, fundamental.decay_high) == np.inf
    return bool(count > 1 and fits and lasting)


def _wave(found: Modes, k: int) -> str:
    wave, step = found.waves.loc[k], found.step
    fading = (
        "steady"
        if wave.decay >= found.steps
        else f"keeping its phase for about {duration(wave.decay, step, 2)}"
    )
    return (
        f"A {title(found, k)} ({_period_interval(wave, step)}), {fading}, holds "
        f"{percent(wave.share)} of the variance. {_where(found, k)}"
    )


def _period_interval(wave: Any, step: Step) -> str:
    ends = np.array([wave.period_low, wave.period_high])
    frequency = hertz(wave.period, step)
    if frequency and frequency >= 1:
        return _between(*(frequency * wave.period / ends[::-1]))
    return _between(*(ends * time_unit(wave.period, step).per_step))


def _between(low: float, high: float) -> str:
    """With enough digits to tell the ends apart."""
    digits = next((d for d in range(3, 7) if number(low, d) != number(high, d)), 7)
    return f"{number(low, digits)} to {number(high, digits)}"


def _where(found: Modes, k: int) -> str:
    pattern, wave = found.patterns[k].to_numpy(), found.waves.loc[k]
    names, sizes = found.patterns.index, np.abs(pattern)
    strong = np.flatnonzero(sizes >= _TAKES_PART * sizes.max())
    if not wave.travels or len(strong) < 2:
        return f"It is strongest in {_strongest(names, sizes)}."
    delays = passage(pattern)[strong]
    # Among many series, those that are only just named would be first and last by chance.
    chosen = np.argsort(-sizes[strong], kind="stable")[: max(_NAMED, len(strong) // 2)]
    order = chosen[np.argsort(delays[chosen])]
    first, last = (_name(names[strong[j]]) for j in (order[0], order[-1]))
    later = duration(np.ptp(delays[order]) * wave.period, found.step, 2)
    return f"It peaks in {first}, and {later} later in {last}."


def _strongest(names: Any, sizes: np.ndarray) -> str:
    order = np.argsort(-sizes, kind="stable")[:_NAMED]
    return listed(_name(names[k]) for k in order if sizes[k] >= _TAKES_PART * sizes.max())


def _name(name: object) -> str:
    text = str(name)
    if text.isdecimal():
        return f"series {text}"
    return text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 1]}…"


def _slowest(found: Modes) -> str:
    if not found.persists:
        return "No combination of the series is seen to persist from one step to the next."
    if found.slowest < 1:
        return "Even the most persistent combination of the series fades within a step."
    if found.slowest * FEWEST_CYCLES > found.steps:
        return "The most persistent combination fades too slowly to be timed in this sample."
    held_out = duration(found.slowest, found.step, 2)
    told = f"The most persistent combination fades in {held_out} on unseen steps"
    if _OVERSTATED * found.slowest < found.slowest_in_sample < np.inf:
        in_sample = duration(found.slowest_in_sample, found.step, 2)
        return f"{told} (the sample alone suggests {in_sample})."
    return f"{told}."


def _predictable(found: Modes) -> str:
    own, everything = found.predictable["own"], found.predictable["all"]
    if everything < _WORTH_SAYING:
        return f"The past foretells less than {_WORTH_SAYING:.0%} of the next step's variance."
    share = percent(own) if own >= _WORTH_SAYING else f"less than {_WORTH_SAYING:.0%}"
    told = f"Each series' own past foretells {share} of the next step's variance"
    if percent(everything) == percent(own) or everything - own < _WORTH_SAYING / 2:
        return f"{told}, and the other series add little."
    return f"{told}, and all series together {percent(everything)}."


def _details(found: Modes) -> list[str]:
    searched = (
        "all series"
        if found.searched == found.rank
        else f"the {found.searched} leading principal components"
    )
    tried = lags(found.steps)
    waves = f", for waves at {'lags' if len(tried) > 1 else 'lag'} {listed(tried)}" if tried else ""
    own, everything = (number(found.predictable[key]) for key in ("own", "all"))
    return [
        f"Combinations of {searched} were searched{waves}. Each was learnt from some steps and "
        "judged on others.",
        f"The slowest decay at lag 1, in steps: {number(found.slowest)} held out, and "
        f"{number(found.slowest_in_sample)} in the sample, as TICA reports it.",
        f"The held-out R² of the next step: {own} from each series' own autoregression, and "
        f"{everything} with a ridge regression on all series.",
    ]


def _table(found: Modes) -> TextTable:
    step, rows = found.step, []
    for k, wave in found.waves.iterrows():
        low, high = (
            duration(min(x, found.steps), step, 2) for x in wave[["decay_low", "decay_high"]]
        )
        rows.append(
            [
                capitalised(title(found, k)),
                _period_interval(wave, step),
                "steady" if wave.decay >= found.steps else duration(wave.decay, step, 2),
                f"{low} to {high}" if np.isfinite(wave.decay_high) else f"at least {low}",
                percent(wave.share),
                _strongest(found.patterns.index, np.abs(found.patterns[k].to_numpy())),
            ]
        )
    head = ["Mode", "95% interval", "Decay", "95% interval", "Variance", "Strongest in"]
    return TextTable(capitalised(counted(len(rows), "confirmed mode")), head, rows)
