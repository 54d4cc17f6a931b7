"""The cleaned covariance in words: what was gained, and what to beware of."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...text import counted, listed, number, percent, time_text
from ..cleaning import METHODS, Cleaned
from ..cleaning.held_out import CLEARLY
from ..panel import Panel
from .section import Evidence, Section, TextTable

if TYPE_CHECKING:
    from .findings import Findings

# The name of each row of `held_out`.
LABELS = {"sample": "Sample covariance", "choice": METHODS["auto"], **METHODS}


def sentences(cleaned: Cleaned) -> list[str]:
    return [_gain(cleaned), _worse(cleaned), _singular(cleaned), _modelled(cleaned.modelled)]


def section(findings: "Findings") -> Section:
    cleaned = findings.cleaned
    answer = METHODS[cleaned.asked]
    if cleaned.clearly_worse:
        answer = f"{METHODS['auto']}, not {answer.lower()}"
    elif cleaned.relations:
        answer += ", but not its inverse"
    meaning = [*filter(None, sentences(cleaned)), _units(findings.panel)]
    evidence = Evidence("The cleaned covariance", cleaned, _details(cleaned), _losses(cleaned))
    return Section(answer, meaning, [evidence])


def entry(cleaned: Cleaned) -> dict[str, Any]:
    fields = "method", "shares", "clearly_worse", "rank", "eigenvalues", "summary"
    gaps = {} if cleaned.modelled is None else dict(cleaned.modelled.items())
    return {name: getattr(cleaned, name) for name in fields} | {
        "series": list(cleaned.covariance.columns),
        "held_out": cleaned.held_out.to_dict(),
        "modelled": {
            name: [list(map(time_text, run)) for run in gap_runs(missing)]
            for name, missing in gaps.items()
            if missing.any()
        },
    }


def _subject(cleaned: Cleaned) -> str:
    name = METHODS[cleaned.asked]
    return f"The {name.lower()}" if cleaned.asked == "auto" else name


def _gain(cleaned: Cleaned) -> str:
    subject = _subject(cleaned)
    if cleaned.held_out.empty:
        return f"{subject} is untested: the panel is too short to hold steps out."
    if cleaned.sample_eigenvalues[cleaned.rank - 1] == 0:
        return f"{subject} gives every direction a variance; the sample has too few steps for that."
    used = "choice" if cleaned.asked == "auto" else cleaned.asked
    gain = cleaned.held_out["sample"] - cleaned.held_out[used]
    if not np.isfinite(gain):
        return f"{subject} predicts held-out steps, where the sample covariance has no inverse."
    if gain > CLEARLY:
        return (
            f"{subject} predicts held-out steps better than the sample covariance, as if its "
            f"errors were {percent(1 - np.exp(-gain))} smaller."
        )
    if gain < -CLEARLY:
        return f"{subject} predicts held-out steps worse than the sample covariance does."
    return f"{subject} gains little: the sample covariance predicts held-out steps about as well."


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


def _units(panel: Panel) -> str:
    values = {"prices": "log returns", "changes": "changes"}.get(panel.settings.get("values", ""))
    if panel.settings.get("standardise") == "True":
        return f"The matrix is for the standardised {values or 'series'}, so it has no units."
    return f"The matrix is in the units of {f'the {values}' if values else 'your series'}."


def mixture(shares: dict[str, float]) -> str:
    """Such as "75% nonlinear shrinkage and 25% cross-validated shrinkage"."""
    ranked = sorted(shares, key=lambda name: -shares[name])
    return listed(f"{percent(shares[name])} {METHODS[name].lower()}" for name in ranked)


def _details(cleaned: Cleaned) -> list[str]:
    before, after = cleaned.sample_eigenvalues, cleaned.eigenvalues
    details = [f"The blend is {mixture(cleaned.shares)}."] if cleaned.asked == "auto" else []
    if cleaned.weighted:
        details.append("The tails are fat, so steps with unusually large values count for less.")
    details.append(
        f"The correlation matrix's eigenvalues ran from {number(round(before[-1], 12))} to "
        f"{number(before[0])}, and now run from {number(after[-1])} to {number(after[0])}."
    )
    return details


def _losses(cleaned: Cleaned) -> list[TextTable]:
    rows = [
        [LABELS[str(name)], f"{loss:.3f}".replace("-", "−") if np.isfinite(loss) else "no inverse"]
        for name, loss in cleaned.held_out.items()
    ]
    title = "Loss on held-out steps (lower is better)"
    return [TextTable(title, ["Method", "Loss"], rows)] if rows else []


def gap_runs(missing: pd.Series) -> list[tuple[object, object]]:
    """The first and last label of each stretch of modelled values."""
    edges = np.flatnonzero(np.diff(missing.to_numpy(int), prepend=0, append=0)).reshape(-1, 2)
    return [(missing.index[start], missing.index[stop - 1]) for start, stop in edges]


def _modelled(missing: pd.DataFrame | None) -> str:
    if missing is None:
        return ""
    counts = missing.to_numpy().sum(axis=0)
    order = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
    gaps = [f"{missing.columns[k]} ({_where(missing.iloc[:, k])})" for k in order]
    text = f"It models {counted(counts.sum(), 'missing value')}, in {listed(gaps, 3)}."
    known = (~missing).to_numpy(np.float32)
    if apart := np.count_nonzero(known.T @ known == 0) // 2:
        text += f" Pairs with no step in common ({apart:,}) are linked only through other series."
    return text


def _where(missing: pd.Series) -> str:
    runs = gap_runs(missing)
    if len(runs) > 1:
        return counted(len(runs), "gap")
    first, last = map(time_text, runs[0])
    return f"at {first}" if first == last else f"{first} to {last}"
