"""Is there structure beyond noise? The answer of all the tests together."""

from collections.abc import Callable

from ...text import duration, listed
from ..numerics.p_values import LEVEL
from ..testing.leads import Leads
from . import lags, leads, signals
from .findings import Failed, Findings
from .section import Evidence, Section

_LITTLE = 0.01  # of the next step's variance

# The tests, by their attribute of `Findings`. The page fills them in one at a time.
_TESTS: dict[str, Callable[..., Evidence]] = {
    "signals": signals.evidence,
    "scan": lags.scan_evidence,
    "lag_test": lags.test_evidence,
    "leads": leads.evidence,
}


def evidence(findings: Findings, test: str) -> list[Evidence]:
    later = confirmed_later_leads(findings) if test == "leads" else []
    return [_TESTS[test](result) for result in (getattr(findings, test), *later)]


def section(findings: Findings) -> Section:
    """A test that failed is named, and the answer rests on the others."""
    shown, failures = [], []
    for test in _TESTS:
        try:
            shown += evidence(findings, test)
        except Failed as failure:
            failures.append(failure)
    if not shown:
        raise failures[0]
    found, scan, one_lag, first = map(findings.optional, _TESTS)
    parts = [signals.headline(found)] if found and found.count else []
    meaning = signals.sentences(found) if found else []
    if scan:
        parts += ["correlation across time"] if scan.significant else []
        meaning += lags.sentences(scan)
    if scan and (modes := findings.optional("modes")):
        if not scan.significant and len(modes.waves):
            parts.append("a cycle")
            meaning.append("A test aimed at cycles does find one.")
        elif scan.significant and modes.predictable["all"] < _LITTLE:
            meaning.append("That is of little use for foretelling the next step.")
    if one_lag and one_lag.significant and one_lag.lag > (len(scan.lags) if scan else 0):
        meaning.append(f"Taken alone, a lag of {duration(one_lag.lag, one_lag.step)} shows some.")
    if sure := [each for each in (first, *confirmed_later_leads(findings)) if each and each.found]:
        parts.append("leads")
        meaning += [sentence for each in sure[:2] for sentence in leads.sentences(each)]
    elif first and first.significant:
        meaning += leads.sentences(first)
    meaning += dict.fromkeys(f"One test gave no result. {failure}" for failure in failures)
    if parts:
        return Section(f"Yes: {listed(parts)}", meaning, shown)
    meaning.append("A weak structure could still hide in a sample of this size.")
    return Section("None was found", meaning, shown)


def confirmed_later_leads(findings: Findings) -> list[Leads]:
    """Their lags were picked from the scan's, so their p-values must allow for that choice."""
    return [
        each
        for each in findings.optional("later_leads") or []
        if each.found and each.p_value * len(findings.scan.significant) <= LEVEL
    ]
