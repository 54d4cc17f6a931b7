"""The tests for correlation across time in words."""

from typing import Any

from ...text import duration, durations, number
from ..numerics.p_values import LEVEL
from ..testing.lags import LagScan, LagTest
from .section import Evidence, TextTable

# What each of the five checks looks at, and what it means if that stands out.
CHECKS = {
    "trace": ("Each series' own past", "the series remember their own past"),
    "largest mode": ("The largest component", "the largest component remembers its own past"),
    "spectral radius": ("Any hidden combination", "a combination of the series remembers its past"),
    "all entries": (
        "All pairs together",
        "many series are a little correlated with the past of each other, or their own",
    ),
    "largest entry": (
        "The strongest pair",
        "one series or component is correlated with the past of another, or its own",
    ),
}


def sentences(result: LagTest | LagScan) -> list[str]:
    text = _of_test(result) if isinstance(result, LagTest) else _of_scan(result)
    tested, steps = result._steps
    part = (
        f"Only the first {tested:,} of the {steps:,} steps were tested." if tested < steps else ""
    )
    return [*filter(None, [text, part])]


def _of_test(test: LagTest) -> str:
    apart, p_value = f"{duration(test.lag, test.step)} apart", f"p = {number(test.p_value, 2)}"
    outside = test.noise_radius and abs(test.eigenvalues).max() > test.noise_radius
    if not test.significant:
        alone = " The largest eigenvalue is unusual, but no check confirms it." if outside else ""
        return f"Values {apart} are no more correlated than noise makes them ({p_value}).{alone}"
    text = (
        f"Values {apart} are correlated ({p_value}, for this lag taken alone). The clearest sign "
        f"is that {CHECKS[test.checks.idxmin()][1]}."
    )
    if test.noise_radius and not outside:
        text += " No single eigenvalue stands out, so their plot does not show it."
    return text


def _of_scan(scan: LagScan) -> str:
    reach, found = duration(len(scan.lags), scan.step), scan.significant
    if not found:
        text = f"No lag up to {reach} shows correlation across time beyond chance."
        if scan.p_values.min() <= LEVEL:
            lag = duration(int(scan.p_values.argmin()) + 1, scan.step)
            text += f" There is a hint at {lag}, but so many tests often give one."
        return text
    if len(found) == len(scan.lags) > 1:
        where = f"every lag tested, up to {reach}"
    else:
        where = f"{'lags' if len(found) > 1 else 'a lag'} of {durations(found, scan.step)}"
    weakest = number(scan.adjusted[scan.adjusted <= LEVEL].max(), 2)
    return f"Earlier values say something about later ones at {where} (p ≤ {weakest})."


def test_evidence(test: LagTest) -> Evidence:
    rows = [[CHECKS[str(name)][0], number(p, 2)] for name, p in test.checks.items()]
    table = TextTable("The five checks, allowing for there being five", ["Check", "p-value"], rows)
    return Evidence("At one lag", test, tables=[table])


def scan_evidence(scan: LagScan) -> Evidence:
    allowing = f"allowing for a search of {len(scan.lags)} lags by Holm's method"
    details = [f"The smallest p-value is {number(scan.p_value, 2)}, {allowing}."]
    return Evidence("Across time", scan, details)


def entry(result: LagTest | LagScan) -> dict[str, Any]:
    if isinstance(result, LagScan):
        fields = "lags", "p_values", "adjusted", "significant", "summary"
        return {name: getattr(result, name) for name in fields}
    fields = "lag", "p_value", "significant", "eigenvalues", "summary"
    return {name: getattr(result, name) for name in fields} | {"checks": result.checks.to_dict()}
