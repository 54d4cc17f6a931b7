"""A user's program, written against this release. It must keep running, so never edit it.

`numbers` must equal program.json. Of the analyses, whose results may be corrected, it only
uses what they offer.
"""

import io

import numpy as np

import rmtcov
from rmtcov.teaching import critical_ratio, edge_profile, edges_against_tau, overlay

numbers = {}

memory = rmtcov.Scenario(
    r=0.9,
    n=6,
    assets=rmtcov.Sectors(variances=[1], shares=[1], tau=2.5),
    distribution=rmtcov.Gaussian(),
    estimator=rmtcov.Lagged(lag=1, ewma=0, wrap=True, finite_lag=False),
)
assert rmtcov.Scenario.from_dict(memory.to_dict()) in {memory}
law = rmtcov.theory(memory)
outer, hole = law.borderlines
numbers["tips"] = [outer.real.min(), outer.real.max(), hole.real.min(), hole.real.max()]
numbers["plane"] = [law.density(-0.042 + 0.055j), *law.radial_density([0.5, 2]), law.zero_mass]

market = rmtcov.Scenario(r=0.5, n=400, assets=rmtcov.Market(alpha=0.9, beta=0.03, gamma=0.5))
law = rmtcov.theory(scenario=market)
numbers["market"] = [*law.outliers, *law.edges[0], *law.density(points=[1.0]), law.cdf(x=1)]

for tails in (
    rmtcov.StudentCommon(mu=5, theta=2),
    rmtcov.StudentPerStep(mu=5),
    rmtcov.Levy(alpha=1.5, beta=0, gamma=1),
):
    assets = rmtcov.PowerLaw(mu=3, lambda_min=0.4, tau=0)
    scenario = rmtcov.Scenario(r=2, assets=assets, distribution=tails, estimator=rmtcov.EqualTime())
    numbers[tails.kind] = list(rmtcov.theory(scenario).cdf([0.5, 3]))

white = rmtcov.Scenario(r=0.5, estimator=rmtcov.Lagged(lag=1))
profile = edge_profile(white)
numbers["teaching"] = [
    *critical_ratio([1, 5]),
    *edges_against_tau(memory, [1.0])[0],
    np.interp(0.5, *overlay(white, "abel")),
    np.interp(0.85, profile.x, profile.predicted),
]

follow = 0.3 * np.eye(4) + 0.4 * np.eye(4, k=-1)
for model in (
    rmtcov.Factorised([1, 3] * 2, steps=8, estimator=rmtcov.Symmetrised(lag=1)),
    rmtcov.Stationary(var=follow, noise=np.eye(4), steps=8),
    rmtcov.Tensor(np.einsum("ij,ab->ijab", np.diag([1.0, 2, 3]), np.eye(6))),
):
    run = rmtcov.simulate(model, samples=1, seed=2, real=False, executor=None)
    numbers[type(model).__name__] = [rmtcov.theory(model).cdf(1.0), *run.eigenvalues[0]]

try:
    rmtcov.Scenario.from_dict({"r": -1})
except rmtcov.ScenarioError as error:
    assert isinstance(error, ValueError) and list(error.problems) == ["r"]
assert issubclass(rmtcov.NoTheory, Exception) and issubclass(rmtcov.NotConverged, ArithmeticError)

rng = np.random.default_rng(0)
returns = 0.01 * (rng.standard_normal((200, 5)) + rng.standard_normal((200, 1)))
days = np.datetime64("2020-01-01") + np.arange(200)
rows = [
    f"{day}," + ",".join(f"{price:.6f}" for price in prices)
    for day, prices in zip(days, 100 * np.exp(returns.cumsum(axis=0)), strict=True)
]
text = "\n".join(["Date,A,B,C,D,E", *rows]).encode()
panel = rmtcov.read(
    io.BytesIO(text), values="prices", missing="drop-rows", start="2020-02", series=list("ABCD")
)
numbers["panel"] = [*panel.frame.shape, *panel.frame.iloc[-1]]
assert panel.notes and not panel.warnings and panel.settings["values"] == "prices"

test = rmtcov.lag_test(panel, lag=1, seed=0)
assert test.significant == (test.p_value <= 0.05) and test.noise_radius > 0
assert len(test.eigenvalues) == 4 and isinstance(test.noise, rmtcov.Scenario) and test.summary

found = rmtcov.signals(panel.frame, seed=0)
assert found.count == (found.eigenvalues > found.threshold).sum() == 1
assert found.loadings.shape == (4, 1) and isinstance(found.noise, rmtcov.Scenario) and found.summary

fits = rmtcov.fit(panel.frame.to_numpy())
assert len(fits.eigenvalues) == len(fits.lagged_eigenvalues) == 4 and fits.summary
for each in fits:
    assert each.name and each.scale > 0 and each.score >= 0 and each.fits in (True, False)
    assert each.scenario.n == each.lagged.n == 4 and 0 <= each.p_value <= 1
    assert all(p.name and p.low <= p.value <= p.high for p in each.parameters)

for method in ("auto", "clip", "nonlinear", "memory"):
    cleaned = rmtcov.clean(panel, method=method)
    assert list(cleaned.covariance.columns) == list("ABCD") and cleaned.summary
    assert method in ("auto", cleaned.method)
    assert len(cleaned.sample_eigenvalues) == len(cleaned.eigenvalues) == 4
