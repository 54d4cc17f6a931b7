"""The cleaned covariance in words: what was gained, and what to beware of."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...text import counted, listed, named, number, percent, time_text
from ..cleaning import METHODS, Cleaned
from ..cleaning.cleaner import MOST_DENSE
from ..cleaning.held_out import CLEARLY
from ..panel import Panel
from .section import Evidence, Section, TextTable

if TYPE_CHECKING:
    from .findings import Findings

# The name of each row of `held_out`.
LABELS = {"sample": "Sample covariance", "choice": METHODS["auto"], **METHODS}
_DIFFERENT = 1.15  # two risks that differ by less than this factor hardly change a decision


def sentences(cleaned: Cleaned) -> list[str]:
    parts = _gain, _worse, _part, _singular, _risk, _modelled
    return list(filter(None, (part(cleaned) for part in parts)))


def section(findings: "Findings") -> Section:
    cleaned = findings.cleaned
    answer = METHODS[cleaned.asked]
    if cleaned.clearly_worse:
        answer = f"{METHODS['auto']}, not {answer.lower()}"
    elif cleaned.relations:
        answer += ", but not its inverse"
    meaning = [*sentences(cleaned), _units(findings.panel)]
    if cleaned.modelled is not None:
        steps, n = findings.panel.frame.shape
        meaning.append(f"The other answers used only {n:,} series over {counted(steps, 'step')}.")
    evidence = Evidence("The cleaned covariance", cleaned, _details(cleaned), _losses(cleaned))
    return Section(answer, meaning, [evidence])


def entry(cleaned: Cleaned) -> dict[str, Any]:
    fields = "method", "shares", "clearly_worse", "rank", "eigenvalues", "risk", "summary"
    gaps = {} if cleaned.modelled is None else dict(cleaned.modelled.items())
    return {name: getattr(cleaned, name) for name in fields} | {
        "series": list(cleaned.covariance.columns),
        "held_out": cleaned.held_out.to_dict(),
        "modelled": {
            name: [list(map(time_text, run)) for run in _gap_runs(missing)]
            for name, missing in gaps.items()
            if missing.any()
        },
    }


def _subject(cleaned: Cleaned) -> str:
    name = METHODS[cleaned.asked]
    return f"The {name.lower()}" if cleaned.asked in ("auto", "tree") else name


def _gain(cleaned: Cleaned) -> str:
    subject = _subject(cleaned)
    if cleaned.held_out.empty:
        return f"{subject} is untested: the panel is too short to hold steps out."
    if cleaned.sample_eigenvalues[cleaned.rank - 1] == 0 and cleaned.relations is None:
        return f"{subject} has an inverse, which the sample covariance lacks with so few steps."
    used = "choice" if cleaned.asked == "auto" else cleaned.asked
    gain = cleaned.held_out["sample"] - cleaned.held_out[used]
    if not np.isfinite(gain):
        return f"{subject} predicts held-out steps, for which the sample covariance is too noisy."
    if gain > CLEARLY:
        return (
            f"{subject} predicts held-out steps better than the sample covariance, as if its "
            f"errors were {percent(1 - np.exp(-gain))} smaller."
        )
    if gain < -CLEARLY:
        return f"{subject} predicts held-out steps worse than the sample covariance does."
    return f"{subject} gains little: the sample covariance predicts held-out steps about as well."


def _part(cleaned: Cleaned) -> str:
    if cleaned.part is None:
        return ""
    (steps, series), n = cleaned.part, len(cleaned.covariance)
    which = f"{series:,} of the series" if series < n else "all the series"
    return f"For speed, the methods were compared on {which} over the last {steps:,} steps."


def _worse(cleaned: Cleaned) -> str:
    if not cleaned.clearly_worse:
        return ""
    return f'That is clearly worse than the {METHODS["auto"].lower()} (method "auto").'


def _singular(cleaned: Cleaned) -> str:
    if cleaned.relations is None:
        return ""
    return (
        f"{cleaned.relations.sentence(cleaned.covariance.columns)} So the matrix is singular by "
        f"construction: leave out {len(cleaned.covariance) - cleaned.rank:,} of the series "
        "involved before you invert it."
    )


def _risk(cleaned: Cleaned) -> str:
    predicted, held_out = cleaned.risk["predicted"], cleaned.risk["held_out"]
    if not abs(np.log(held_out / predicted)) > np.log(_DIFFERENT):
        return ""
    return (
        f"It {'under' if held_out > predicted else 'over'}states the risk of its minimum-variance "
        f"portfolio: the standard deviation is {number(held_out, 2)} on held-out steps, not "
        f"{number(predicted, 2)}."
    )


def _units(panel: Panel) -> str:
    values = {"prices": "log returns", "changes": "changes"}.get(panel.settings.get("values", ""))
    if panel.settings.get("standardise") == "True":
        return f"The matrix is for the standardised {values or 'series'}, so it has no units."
    return f"The matrix is in the units of the {values}." if values else ""


def _mixture(shares: dict[str, float]) -> str:
    """Such as "75% nonlinear shrinkage and 25% cross-validated shrinkage"."""
    ranked = sorted(shares, key=lambda name: -shares[name])
    return listed(f"{percent(shares[name])} {METHODS[name].lower()}" for name in ranked)


def _details(cleaned: Cleaned) -> list[str]:
    before, after = cleaned.sample_eigenvalues, cleaned.eigenvalues
    details = (
        [f"The blend starts from {_mixture(cleaned.shares)}."] if cleaned.asked == "auto" else []
    )
    if cleaned.asked == "auto" and len(after) > MOST_DENSE:
        details.append(f"Beyond {MOST_DENSE:,} series the blend leaves the tree out.")
    if cleaned.weighted:
        details.append("Unlike the named methods, it gives extreme steps less weight.")
    details.append(
        f"The correlation matrix's eigenvalues ran from {number(round(before[-1], 12))} to "
        f"{number(before[0])}, and now run from {number(after[-1])} to {number(after[0])}."
    )
    if len(after) > MOST_DENSE and before[-1] == 0:
        details.append("With so many series the new ones are approximate, and the least is a mean.")
    return details


def _losses(cleaned: Cleaned) -> list[TextTable]:
    rows = [
        [LABELS[str(name)], f"{loss:.3f}".replace("-", "−") if np.isfinite(loss) else "no inverse"]
        for name, loss in cleaned.held_out.items()
    ]
    title = "Loss on held-out steps (lower is better)"
    return [TextTable(title, ["Method", "Loss"], rows)] if rows else []


def _gap_runs(missing: pd.Series) -> list[tuple[object, object]]:
    """The first and last label of each stretch of modelled values."""
    edges = np.flatnonzero(np.diff(missing.to_numpy(int), prepend=0, append=0)).reshape(-1, 2)
    return [(missing.index[start], missing.index[stop - 1]) for start, stop in edges]


def _modelled(cleaned: Cleaned) -> str:
    if (missing := cleaned.modelled) is None:
        return ""
    counts = missing.to_numpy().sum(axis=0)
    order = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
    gaps = [f"{named(missing.columns[k])} ({_where(missing.iloc[:, k])})" for k in order]
    values = counted(counts.sum(), "missing value")
    text = f"The matrix and its checks include {values} that it modelled, in {listed(gaps, 3)}."
    known = (~missing).to_numpy(np.float32)
    if apart := np.count_nonzero(known.T @ known == 0) // 2:
        text += f" Pairs with no step in common ({apart:,}) are linked only through other series."
    return text


def _where(missing: pd.Series) -> str:
    runs = _gap_runs(missing)
    if len(runs) > 1:
        return counted(len(runs), "gap")
    first, last = map(time_text, runs[0])
    return f"at {first}" if first == last else f"{first} to {last}"
