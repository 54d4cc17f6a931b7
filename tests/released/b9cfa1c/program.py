"""A user's program, written against this release. It must keep running, so never edit it.

`numbers` must equal program.json. Of the analyses, whose results may be corrected, it only
uses what they offer: `results` must keep the attributes in attributes.json.
"""

import numpy as np

import rmtcov
from rmtcov.data.examples import EXAMPLES
from rmtcov.estimators import __all__ as estimators

numbers = {}

cycle = rmtcov.Sectors(tau=3, period=8, factors=[6], factor_tau=10)
profile = rmtcov.Profile(variances=[8, 1], ranks=[1, 10], cuts=[2], partials=[0.6, 0.1])
for name, assets, tails in (
    ("cycle", cycle, rmtcov.Gaussian()),
    ("profile", profile, rmtcov.StudentSlow(mu=6)),
    ("levy", rmtcov.Sectors(tau=2), rmtcov.Levy(alpha=1.6)),
):
    scenario = rmtcov.Scenario(r=0.25, n=10, assets=assets, distribution=tails)
    law, run = rmtcov.theory(scenario), rmtcov.simulate(scenario, samples=2, seed=1)
    numbers[name] = [*law.cdf([0.5, 2]), *law.outliers, *run.eigenvalues[1]]
assert law.plot(run).data and run.plot().data and estimators and EXAMPLES

rng = np.random.default_rng(0)
shocks = rng.standard_t(4, (301, 6)) + rng.standard_normal((301, 1))
returns = 0.01 * (shocks[1:] + 0.5 * np.roll(shocks[:-1], 1, axis=1))
returns *= np.exp(np.sin(np.arange(300) / 20))[:, None]
days = np.datetime64("2020-01-01") + np.arange(300)
rows = [
    f"{day}," + ",".join(f"{price:.6f}" for price in prices)
    for day, prices in zip(days, 100 * np.exp(returns.cumsum(axis=0)), strict=True)
]
text = "\n".join(["Date,A,B,C,D,E,F", *rows]).encode()
panel = rmtcov.read(text, values="changes", missing="model", exclude="F", standardise=False)
numbers["panel"] = [*panel.frame.shape, *panel.frame.iloc[-1]]
assert panel.settings["values"] == "changes" and not (panel.levels or panel.one_asset)

fits = rmtcov.fit(panel, progress=lambda done, total: None)
gappy = panel.frame.mask(rng.random(panel.frame.shape) < 0.05)
results = {
    "law": law,
    "run": run,
    "panel": panel,
    "signals": rmtcov.signals(panel, 0, progress=False),
    "lag_test": rmtcov.lag_test(panel, 2, 0),
    "lag_scan": rmtcov.lag_scan(panel, 3, 0, progress=False),
    "leads": rmtcov.leads(panel, 1, 0),
    "fits": fits,
    "fit": fits[0],
    "explanation": fits[0].explanation,
    "clean": rmtcov.clean(gappy, "cross-validated", missing="model", seed=1, progress=False),
}
for name, kinds in {
    "signals": ["eigenvalues"],
    "lag_test": ["eigenvalues", "checks"],
    "lag_scan": ["p-values"],
    "leads": ["scores"],
    "fits": ["eigenvalues", "true", "memory"],
    "clean": ["eigenvalues", "correlation", "held-out"],
}.items():
    assert all(results[name].plot(kind).data for kind in kinds)
    assert results[name].summary and repr(results[name]) and results[name]._repr_html_()

pairs = {"leader", "follower", "correlation", "reverse", "first_half", "second_half", "p_value"}
assert pairs <= set(results["leads"].pairs.columns)
assert list(results["leads"].halves.columns) == ["first_half", "second_half"]
checks = {"trace", "largest mode", "spectral radius", "all entries", "largest entry"}
assert checks <= set(results["lag_test"].checks.index)
tried = {"sample", "clip", "nonlinear", "memory", "cross-validated", "choice"}
assert tried <= set(results["clean"].held_out.index)
explained = {"verdict", "learnt", "judged", "standardised", "true_eigenvalues", "memory", "cycles"}
explained |= {"echo", "volatility", "clustered", "independent_steps", "distances", "held_out"}
assert explained | {"misses"} <= set(fits[0].explanation.to_dict())
