"""What the cleaner did, in sentences. They describe the method, and make no claim for the data."""

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...text import capitalised, listed
from ..numerics.rank import Relations
from .estimates import Plan
from .held_out import Trial

METHODS = {
    "auto": "Let held-out data choose",
    "clip": "Eigenvalue clipping",
    "nonlinear": "Nonlinear shrinkage",
    "memory": "Shrinkage that allows for memory",
    "cross-validated": "Cross-validated shrinkage",
}

UNRELIABLE = (
    "Most series trend or wander like random walks, so no estimate of their covariance is "
    "reliable: analyse their changes instead."
)

_LARGE_CHANGE = 0.25  # in one correlation, enough that the data's owner would want to know


def shares(plan: Plan) -> dict[str, float]:
    parts = {str(plan.formula): 1.0 - plan.share, "cross-validated": float(plan.share)}
    return {name: share for name, share in parts.items() if share}


def mixture(parts: dict[str, float]) -> str:
    """Such as "75% nonlinear shrinkage and 25% cross-validated shrinkage"."""
    ranked = sorted(parts, key=lambda name: -parts[name])
    return " and ".join(
        f"{parts[name]:.0%} " * (len(parts) > 1) + METHODS[name].lower() for name in ranked
    )


def _described(plan: Plan) -> str:
    weighted = " (with wild steps weighted down)" * (plan.weigh and plan.share < 1)
    return mixture(shares(plan)) + weighted


def method(plan: Plan, trial: Trial | None, named: bool) -> list[str]:
    text = _described(plan)
    used = f"{capitalised(text)} was used"
    if trial is None:
        return [
            f"{used}{', as asked' * named}. The panel is too short to test it on held-out steps."
        ]
    sample = "the sample covariance has no inverse there"
    if np.isfinite(trial.sample):
        sample = f"the sample covariance has {trial.sample:.3f}"
    part = f" of {trial.part} of the series" if trial.part else ""
    loss = (
        f"Its loss on held-out steps{part} is {trial.loss(plan):.3f} (lower is better); {sample}."
    )
    if not named and trial.overruled:
        return [f"{used}, because the other choice loses a shared movement that recurs.", loss]
    if not named:
        return [f"Held-out steps chose {text}.", loss]
    worse = (
        f"Warning: that is clearly worse than the default, {_described(trial.choice)}, which has "
        f"{trial.loss(trial.choice):.3f}."
    )
    return [f"{used}, as asked.", loss, worse * trial.clearly_worse(plan)]


def eigenvalues(before: Floats, after: Floats) -> str:
    return (
        f"The correlation matrix's eigenvalues ran from {round(before[-1], 12):.3g} to "
        f"{before[0]:.3g}, and now run from {after[-1]:.3g} to {after[0]:.3g}."
    )


def largest_change(sample: Floats, cleaned: Floats, names: pd.Index) -> str:
    i, j = np.unravel_index(np.abs(cleaned - sample).argmax(), sample.shape)
    if abs(cleaned[i, j] - sample[i, j]) < _LARGE_CHANGE:
        return ""
    return (
        f"The correlation that changes most is that of {names[i]} with {names[j]}, from "
        f"{sample[i, j]:.2f} to {cleaned[i, j]:.2f}."
    )


def singular(relations: Relations | None, names: pd.Index) -> str:
    if relations is None:
        return ""
    return (
        f"{relations.sentence(names)} So the covariance is singular by construction: its smallest "
        "eigenvalue is only a floor, and its inverse means nothing."
    )


def gap_runs(missing: pd.Series) -> list[tuple[object, object]]:
    """The first and last label of each stretch of modelled values."""
    edges = np.flatnonzero(np.diff(missing.to_numpy(int), prepend=0, append=0)).reshape(-1, 2)
    return [(missing.index[start], missing.index[stop - 1]) for start, stop in edges]


def modelled(missing: pd.DataFrame | None) -> str:
    if missing is None:
        return ""
    counts = missing.to_numpy().sum(axis=0)
    order = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
    gaps = [f"{missing.columns[k]} ({_where(missing.iloc[:, k])})" for k in order]
    known = (~missing).to_numpy(np.float32)
    apart = np.count_nonzero(known.T @ known == 0) // 2
    unknown = (
        f" Pairs of series that have no step in common ({apart:,}) are correlated only through the"
        " others."
    )
    return (
        f"{counts.sum():,} of {missing.size:,} values were missing and were modelled from the "
        f"other series, in {listed(gaps, 5)}. The figures above include those values."
    ) + (unknown if apart else "")


def _where(missing: pd.Series) -> str:
    runs = gap_runs(missing)
    if len(runs) > 1:
        return f"{missing.sum():,} values in {len(runs):,} gaps"
    first, last = (label_text(label) for label in runs[0])
    return f"at {first}" if first == last else f"{first} to {last}"


def label_text(label: object) -> str:
    """A row's label, without the time of day at midnight."""
    return str(label).removesuffix(" 00:00:00")
