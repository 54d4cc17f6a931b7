"""Who leads whom, in words and as a part of the JSON."""

from typing import Any

from ...text import duration, listed, named, signed
from ..testing.leads import Leads
from .section import Evidence, TextTable

_NAMED, _TABULATED = 3, 8  # series on each side of the ranking, and pairs


def sentences(leads: Leads) -> list[str]:
    return [*_verdict(leads), *_scope(leads)]


def _verdict(leads: Leads) -> list[str]:
    delay = duration(leads.lag, leads.step)
    if leads.cyclic:
        return [
            f"No series is seen to lead another by {delay}: their timing differs only at a few "
            "frequencies, which a shared cycle can explain."
        ]
    if not leads.significant:
        return [f"No series is seen to lead another by {delay}."]
    if not leads.found:
        return [
            f"There is a hint of leads by {delay} (p = {leads.p_value:.2g}), but no ranking and no "
            "pair holds in both halves of the sample."
        ]
    text = [f"Some series lead others by {delay}."]
    for side, names in (("Ahead", leads.leaders), ("Behind", leads.followers)):
        text += [f"{side}: {listed(map(named, names), _NAMED)}."] if names else []
    for pair in leads.sure_pairs.head(1).itertuples():
        size = f"correlation {signed(pair.correlation)}"
        text.append(f"Most clearly, {named(pair.leader)} leads {named(pair.follower)} ({size}).")
    return text if len(text) > 1 else [*text, "No single series or pair stands out."]


def _scope(leads: Leads) -> list[str]:
    (steps, n), whole = leads.tested, leads.shape
    parts = [f"the {n:,} series with the strongest links at this lag"] if n < whole[1] else []
    parts += [f"the middle {steps:,} of {whole[0]:,} steps"] if steps < whole[0] else []
    return [f"The test of leads used {listed(parts)}."] if parts else []


def evidence(leads: Leads) -> Evidence:
    delay = duration(leads.lag, leads.step)
    details = [
        f"The p-value for “nobody leads by {delay}” is {leads.p_value:.2g}. The scores from the "
        f"two halves of the sample correlate {signed(leads.stability)}.",
        "Each series' own memory was filtered out first. A lead is no proof of a cause.",
    ]
    rows = [
        [str(pair.leader), str(pair.follower)]
        + [signed(value) for value in (pair.correlation, pair.first_half, pair.second_half)]
        for pair in leads.sure_pairs.head(_TABULATED).itertuples()
    ]
    head = ["Leader", "Follower", "Correlation", "First half", "Second half"]
    tables = [TextTable("The strongest pairs", head, rows)] if rows else []
    return Evidence(f"Leads by {delay}", leads, details, tables)


def entry(leads: Leads) -> dict[str, Any]:
    names = "lag", "p_value", "stability", "replicates", "found", "leaders", "followers", "summary"
    return {name: getattr(leads, name) for name in names} | {
        "scores": leads.scores.to_numpy(),
        "pairs": leads.pairs.to_dict("records"),
    }
