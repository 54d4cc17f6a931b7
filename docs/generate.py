"""Rewrite the tables that derive from the code: python -m docs.generate."""

import re
from itertools import product
from pathlib import Path

from rmtcov import Scenario
from rmtcov.scenario import PARAMETERS, Parameter
from rmtcov.spectra.coverage import missing_theory

PAGE = Path(__file__).with_name("scenario.md")
POWER_LAW = {"kind": "power-law", "mu": 2, "lambda_min": 0.35}
ASSETS = {
    "none": [{"variances": [1, 2]}, POWER_LAW],
    "one": [{"variances": [1, 2], "tau": 1}, POWER_LAW | {"tau": 1, "period": 8}],
    "several, or a market": [
        {"variances": [1, 2], "tau": [1, 2]},
        {"kind": "profile", "variances": [2, 1], "cuts": [1], "partials": [0.5, 0.2, 0.1, 0]},
        {"kind": "market", "alpha": 0.9, "beta": 0.1, "gamma": 0.5},
    ],
}
DISTRIBUTIONS = {
    "Gaussian, common Student": [{"kind": "gaussian"}, {"kind": "student-common", "mu": 5}],
    "slow Student": [{"kind": "student-slow", "mu": 5}],
    "Student per step": [{"kind": "student-per-step", "mu": 5}],
    "free Lévy, α < 2": [{"kind": "levy", "alpha": 1.5}],
}
LAGS = {
    "t ≪ T": {},
    "finite, wrapped": {"finite_lag": True},
    "finite, no wrap": {"finite_lag": True, "wrap": False},
    "whitened": {"whiten": True},
}
ESTIMATORS = {"equal-time": {"kind": "equal-time"}} | {
    f"{kind}, {name}": {"kind": kind, "lag": 10, **options}
    for kind, (name, options) in product(("lagged", "symmetrised"), LAGS.items())
}


def _table(rows: list[list[str]]) -> str:
    rows = [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def _interval(it: Parameter) -> str:
    ends = f"{it.ends[0]}{it.low:g}, {it.high:g}{it.ends[1]}".replace("inf", "∞")
    return f"0 or {ends}" if it.or_zero else f"whole, {ends}" if it.integer else ends


def parameters() -> str:
    rows = [[f"`{key}` ({it.symbol})", it.meaning, _interval(it)] for key, it in PARAMETERS.items()]
    return _table([["Field", "Meaning", "Allowed"], *rows])


def combinations() -> str:
    reasons: list[str] = []

    def cell(assets: list[dict], distributions: list[dict], estimator: dict) -> str:
        for ewma, star in ((0, ""), (1, "\\*"), (10, "\\*")):
            base = {"r": 0.5, "estimator": estimator | {"ewma": ewma}}
            (reason,) = {  # all the members of a cell must agree
                missing_theory(Scenario.from_dict(base | {"assets": one, "distribution": other}))
                for one, other in product(assets, distributions)
            }
            if reason:
                reasons.extend({reason} - set(reasons))
                return f"{reasons.index(reason) + 1}{star}"
        return "**yes**"

    rows = [["Distribution", "Memory", *ESTIMATORS]]
    for (law, laws), (name, assets) in product(DISTRIBUTIONS.items(), ASSETS.items()):
        cells = [cell(assets, laws, each) for each in ESTIMATORS.values()]
        if rows[-1][0] == law and rows[-1][2:] == cells:
            rows[-1][1] += f"; {name}"
        else:
            rows.append([law, name, *cells])
    return _table(rows) + "\n" + "".join(f"{k}. {text}\n" for k, text in enumerate(reasons, 1))


def current(page: str) -> str:
    """The page with the text between its markers written afresh."""
    tables = {"parameters": parameters(), "combinations": combinations()}
    return re.sub(
        r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)",
        lambda match: match[1] + tables[match[2]] + match[3],
        page,
        flags=re.DOTALL,
    )


if __name__ == "__main__":
    PAGE.write_text(current(PAGE.read_text("utf-8")), "utf-8")
