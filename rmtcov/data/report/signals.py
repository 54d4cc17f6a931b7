"""The common signals in words."""

from typing import Any

import numpy as np

from ...text import counted, listed, named, number, percent, signed
from ..testing.signals import Signals
from .section import Evidence, TextTable

_PART = 0.1  # a series with a smaller loading takes no real part in a signal
_NEARLY_ALL = 0.9  # of the series must take part, for a signal to be said to move them together
_NAMED = 3  # series in a sentence, if they have half the largest loading
_ROWS, _SERIES = 10, 5  # of the table of loadings


def sentences(found: Signals) -> list[str]:
    if found.count:
        text = _found(found)
    elif found.inconclusive:
        text = (
            "The series are clearly correlated in this sample, but unrelated ones with such memory "
            "or such wild steps could be too."
        )
    else:
        text = "The series move together no more than unrelated ones like them would."
    told, (drawn, steps) = [text], found._steps
    if found._relations:
        effect = " That can pass for signals." if found.count else ""
        told.append(found._relations.sentence(found.loadings.index) + effect)
    if drawn < steps:
        told.append(f"Their noise was judged on the first {drawn:,} of the {steps:,} steps.")
    return told


def headline(found: Signals) -> str:
    """Such as "3 common signals"."""
    return ("" if found._settled else "at least ") + counted(found.count, "common signal")


def _found(found: Signals) -> str:
    first, shares = found.loadings.iloc[:, 0], np.cumsum(found.eigenvalues) / len(found.eigenvalues)
    strongest = first.abs().nlargest(_NAMED)
    names = listed(map(named, strongest.index[strongest >= strongest.max() / 2]))
    where = f"is strongest in {names}"
    if len(first) > _NAMED and np.mean(first > _PART) >= _NEARLY_ALL:
        where = f"moves nearly all series together, above all {names}"
    if found.count == 1:
        return f"One common signal carries {percent(shares[0])} of the variance. It {where}."
    dominant = "" if found.dominant == found.count else "; only the first is dominant"
    if 1 < found.dominant < found.count:
        dominant = f"; the first {found.dominant} are dominant"
    return (
        f"Together the {found.count:,} signals carry {percent(shares[found.count - 1])} of the "
        f"variance{dominant}. The largest carries {percent(shares[0])}, and {where}."
    )


def evidence(found: Signals) -> Evidence:
    noise = "Noise with the data's own memory and tails"
    details = [
        f"{noise} gives eigenvalues up to {number(found.threshold)}"
        f"{', once the signals are taken out' if found.count else ''}. The largest of the "
        f"correlation matrix is {number(found.eigenvalues[0])}."
    ]
    if found.count:
        details.append("Shares of the variance count every series alike, whatever its units.")
    rows = []
    for k, (name, loadings) in enumerate(found.loadings.iloc[:, :_ROWS].items()):
        strongest = loadings.sort_values(key=abs, ascending=False).head(_SERIES).items()
        followers = ", ".join(f"{series} {signed(value)}" for series, value in strongest)
        share = percent(found.eigenvalues[k] / len(found.eigenvalues))
        rows.append([str(name).capitalize(), share, followers])
    head = ["Signal", "Variance", "Series most correlated with it"]
    tables = [TextTable("The largest signals", head, rows)] if rows else []
    return Evidence("At equal times", found, details, tables)


def entry(found: Signals) -> dict[str, Any]:
    fields = "count", "dominant", "rank", "threshold", "eigenvalues", "summary"
    loadings = found.loadings.to_numpy().T
    return {name: getattr(found, name) for name in fields} | {"loadings": loadings}
