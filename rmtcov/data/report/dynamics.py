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
    named,
    number,
    percent,
    time_unit,
)
from ..modes.analysis import Modes
from ..modes.prediction import MOST_PREDICTED
from ..modes.resonance import FEWEST_CYCLES
from ..modes.waves import lags
from .section import Evidence, Section, TextTable

if TYPE_CHECKING:
    from .findings import Findings

_TOLD, _LISTED, _NAMED = 2, 4, 3  # waves that get a sentence or a mention, and series in one
_TAKES_PART = 0.5  # of the largest amplitude, for a series to be named
_ALL_ROUND = 0.8  # of a period; a wave whose peaks are spread over more has no first series
_LONGEST_NAME = 24
_WORTH_SAYING = 0.01  # of the next step's variance
_BY_CHANCE = 8  # over the number of steps: an R² that noise seldom reaches on held-out ones
_MAINS, _MAINS_DRIFT = (50, 60), 0.005  # in Hz, and as a share
_SAME_PERIOD = 0.001  # as a share, however narrow the intervals are
_OVERSTATED = 1.25  # the ratio of two decay times at which their difference is worth a word


def section(findings: "Findings") -> Section:
    found = findings.modes
    tables = [_table(found)] if len(found.waves) else []
    evidence = Evidence("Waves and slow modes", found, _details(found), tables)
    return Section(_answer(found), _meaning(found), [evidence])


def sentences(found: Modes) -> list[str]:
    return [f"{_answer(found)}.", *_meaning(found)] if found.waves.empty else _meaning(found)


def _meaning(found: Modes) -> list[str]:
    told = [*_waves(found), _slowest(found), _predictable(found)]
    if found.steps < found.all_steps:
        told.append(f"This rests on the first {duration(found.steps, found.step, 2)}.")
    return told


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
    return f"{_kind(found, k)} of {period_of(found, k)}"


def period_of(found: Modes, k: int) -> str:
    """With the digits that its interval leaves sure, and one more."""
    wave = found.waves.loc[k]
    frequency = hertz(wave.period, found.step) or 0
    figure = (
        frequency if frequency >= 1 else wave.period * time_unit(wave.period, found.step).per_step
    )
    doubt = figure * max(wave.period_high / wave.period_low - 1, 1e-9)
    digits = 1 + np.floor(np.log10(figure)) - np.floor(np.log10(doubt))
    return period_text(wave.period, found.step, int(np.clip(digits, 2, 3)))


def period_text(period: float, step: Step, digits: int = 3) -> str:
    """A fast one is known by its frequency."""
    frequency = hertz(period, step) or 0
    return f"{number(frequency, digits)} Hz" if frequency >= 1 else duration(period, step, digits)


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
    if count == 1:
        return f"A {title(found, 0)}"
    kinds = listed(sorted({f"{_kind(found, k)}s" for k in range(count)}, reverse=True))
    periods = (period_of(found, k) for k in range(count))
    return f"{capitalised(kinds)} of {listed(periods, _LISTED)}"


def _waves(found: Modes) -> list[str]:
    waves = found.waves
    if waves.empty:
        longest = duration(found.steps / FEWEST_CYCLES, found.step, 2)
        return [
            "That is no proof of absence: one that is weak, fades fast or takes more than "
            f"{longest} would be missed."
            if lags(found.steps)
            else f"That is no proof of absence: {found.steps} steps show only a strong cycle, and "
            "are too few to test for waves."
        ]
    # The largest may itself be a harmonic, as in a week with one odd day.
    longer = [k for k in waves.index if _is_overtone(waves.loc[0], waves.loc[k])]
    first = max(longer, key=lambda k: waves["period"][k], default=0)
    overtones = [k for k in waves.index if _is_overtone(waves.loc[k], waves.loc[first])]
    others = [k for k in waves.index if k not in (first, *overtones)]
    told = [_wave(found, first)]
    if overtones:
        periods = (
            period_of(found, k) for k in sorted(overtones, key=lambda k: -waves["period"][k])
        )
        harmonics = "harmonics" if len(overtones) > 1 else "a harmonic"
        told.append(
            f"Its shape is no plain sine: it has {harmonics} at {listed(periods, _LISTED)}."
        )
    room = 0 if overtones else _TOLD - 1
    told += [_wave(found, k) for k in others[:room]]
    if rest := others[room:]:
        told.append(f"Also confirmed: {listed((_introduced(found, k) for k in rest), _LISTED)}.")
    return told


def _introduced(found: Modes, k: int) -> str:
    hum = " (probably mains hum)" if _is_mains(found.waves.loc[k], found.step) else ""
    return f"a {title(found, k)}{hum}"


def _is_mains(wave: Any, step: Step) -> bool:
    frequency = hertz(wave.period, step) or 0
    return any(abs(frequency / mains - 1) < _MAINS_DRIFT for mains in _MAINS)


def _is_overtone(wave: Any, fundamental: Any) -> bool:
    """Whether it is as lasting, and a whole number of its periods make one of the other's."""
    count = round(fundamental.period / wave.period)
    doubt = max(each.period_high / each.period_low - 1 for each in (wave, fundamental))
    fits = abs(count * wave.period / fundamental.period - 1) <= max(doubt, _SAME_PERIOD)
    lasting = min(wave.decay_high, fundamental.decay_high) == np.inf
    return bool(count > 1 and fits and lasting)


def _wave(found: Modes, k: int) -> str:
    wave, step = found.waves.loc[k], found.step
    hum = ", probably mains hum," if _is_mains(wave, step) else ""
    fading = (
        "is steady"
        if wave.decay >= found.steps
        else f"keeps its phase for about {duration(wave.decay, step, 2)}"
    )
    return (
        f"A {title(found, k)} ({_period_interval(wave, step)}){hum} holds {percent(wave.share)} of "
        f"the variance, and {fading}. {_where(found, k)}"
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
    if np.ptp(delays) > _ALL_ROUND:
        thirds = np.minimum((delays * _NAMED).astype(int), _NAMED - 1)
        each = (strong[thirds == third] for third in np.unique(thirds))
        return f"It passes {listed(_name(names[j[sizes[j].argmax()]]) for j in each)} in turn."
    first, last = (_name(names[strong[j]]) for j in (delays.argmin(), delays.argmax()))
    later = duration(np.ptp(delays) * wave.period, found.step, 2)
    return f"It peaks first in {first}, and {later} later in {last}."


def _strongest(names: Any, sizes: np.ndarray) -> str:
    order = np.argsort(-sizes, kind="stable")[:_NAMED]
    return listed(_name(names[k]) for k in order if sizes[k] >= _TAKES_PART * sizes.max())


def _name(name: object) -> str:
    text = named(name)
    return text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 1]}…"


def _slowest(found: Modes) -> str:
    if not found.persists:
        return "No combination of the series is seen to persist from one step to the next."
    if found.slowest_wave is not None:
        return f"The most persistent combination is the {title(found, found.slowest_wave)} itself."
    if found.slowest < 1:
        return "Even the most persistent combination of the series fades within a step."
    if found.slowest * FEWEST_CYCLES > found.steps:
        return "The most persistent combination fades too slowly to be timed in this sample."
    held_out = duration(found.slowest, found.step, 2)
    told = f"On held-out data the most persistent combination fades in {held_out}"
    if _OVERSTATED * found.slowest < found.slowest_in_sample < np.inf:
        in_sample = duration(found.slowest_in_sample, found.step, 2)
        return f"{told} (the sample alone suggests {in_sample})."
    return f"{told}."


def _predictable(found: Modes) -> str:
    own, everything = found.predictable["own"], found.predictable["all"]
    least = max(_WORTH_SAYING, _BY_CHANCE / found.steps)
    if everything < least:
        return "The past is not seen to foretell the next step."
    if own < least:
        return (
            f"All series together foretell {percent(everything)} of the next step's variance, and "
            "each one's own past hardly any."
        )
    told = f"Each series' own past foretells {percent(own)} of the next step's variance"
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
    among = f", over {MOST_PREDICTED} of the series" if len(found.patterns) > MOST_PREDICTED else ""
    own, everything = (number(found.predictable[key]) for key in ("own", "all"))
    return [
        f"Combinations of {searched} were searched{waves}. Each was learnt from some steps and "
        "judged on others.",
        f"The slowest decay at lag 1, in steps: {number(found.slowest)} held out, and "
        f"{number(found.slowest_in_sample)} in the sample, as TICA reports it.",
        f"The held-out R² of the next step{among}: {own} from each series' own autoregression, "
        f"and {everything} with a ridge regression on all series.",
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
