"""Each model tends to the simpler one, although another method solves it."""

import numpy as np
import pytest

from tests.spectra.laws import law

TWO = {"variances": [1, 3]}
NEARLY_GAUSSIAN = {"kind": "levy", "alpha": 1.9999, "beta": 0.5}
SKEWED = {"kind": "levy", "alpha": 0.8, "beta": 0.7}
LIMITS = {
    "τ → 0": ({"tau": 0.08}, {}, 1e-4),
    "ϑ → 0": ({"ewma": 0.01, **TWO}, TWO, 1e-4),
    "ϑ → 0 with memory": ({"ewma": 0.01, "tau": 3}, {"tau": 3}, 1e-4),
    "equal sectors": ({"variances": [2, 2, 2], "tau": 3}, {"variances": [2], "tau": 3}, 1e-5),
    "equal times": ({"tau": [3, 3.0001], **TWO}, {"tau": 3, **TWO}, 1e-4),
    "common μ → ∞": ({"distribution": {"kind": "student-common", "mu": 1e6}}, {}, 1e-4),
    "common μ → ∞ with memory": (
        {"distribution": {"kind": "student-common", "mu": 1e6}, "tau": 2},
        {"tau": 2},
        1e-4,
    ),
    "λ_min → 1": ({"assets": {"kind": "power-law", "mu": 3, "lambda_min": 0.999}}, {}, 1e-4),
    "λ_min → 1 with memory": (
        {"assets": {"kind": "power-law", "mu": 3, "lambda_min": 0.999, "tau": 2}},
        {"tau": 2},
        1e-4,
    ),
    "period → ∞": ({"tau": 3, "period": 1e6, **TWO}, {"tau": 3, **TWO}, 1e-6),
    "period → 2": ({"tau": 3, "period": 2.0001}, {"tau": 3, "period": 2}, 1e-5),
    "slow μ → ∞": ({"distribution": {"kind": "student-slow", "mu": 1e6}, **TWO}, TWO, 1e-4),
    "slow μ → ∞ with memory": (
        {"distribution": {"kind": "student-slow", "mu": 1e6}, "tau": 2},
        {"tau": 2},
        1e-4,
    ),
    "slow μ → ∞ with EWMA": (
        {"distribution": {"kind": "student-slow", "mu": 2e4}, "ewma": 1},
        {"ewma": 1},
        2e-4,
    ),
    "α → 2": ({"distribution": NEARLY_GAUSSIAN, **TWO}, TWO, 3e-4),
    "α → 2 with memory and EWMA": (
        {"distribution": NEARLY_GAUSSIAN, "tau": 2, "ewma": 2},
        {"tau": 2, "ewma": 2},
        3e-4,
    ),
    "Lévy, τ → 0": ({"distribution": SKEWED, "tau": 0.08}, {"distribution": SKEWED}, 1e-4),
    "a profile of AR(1) series": (
        {"assets": {"kind": "profile", "variances": [3, 1], "cuts": [1], "partials": [0.5, 0]}},
        {"variances": [3, 1], "tau": [1 / np.log(2), 0]},
        1e-6,
    ),
    "five groups with nearly one memory": (
        {"variances": [1, 2, 3, 4, 5], "tau": [2, 2.00001, 2.00002, 2.00003, 2.00004]},
        {"variances": [1, 2, 3, 4, 5], "tau": 2},
        3e-5,
    ),
    "α = 2": ({"distribution": {"kind": "levy", "alpha": 2, "gamma": 3}}, {"variances": [3]}, 1e-9),
    "a market that nobody follows": (
        {"assets": {"kind": "market", "alpha": 0.5, "beta": 0, "gamma": 0.5}},
        {"variances": [4 / 3], "tau": 1 / np.log(2)},
        1e-5,
    ),
}
UNSYMMETRISED = {
    "per-step μ → ∞": ({"distribution": {"kind": "student-per-step", "mu": 1e6}, **TWO}, TWO, 1e-4),
    "per-step μ → ∞ with EWMA": (
        {"distribution": {"kind": "student-per-step", "mu": 1e6}, "ewma": 1},
        {"ewma": 1},
        2e-4,
    ),
}
ESTIMATORS = {
    "equal-time": {},
    "lagged": {"lag": 2},
    "symmetrised": {"lag": 2, "kind": "symmetrised"},
}
CASES = [
    pytest.param(*limit, estimator, id=f"{name}, {kind}")
    for kind, estimator in ESTIMATORS.items()
    for name, limit in (LIMITS | ({} if kind == "symmetrised" else UNSYMMETRISED)).items()
]
X = np.array([-0.4, 0.05, 0.3, 0.55, 1.1, 1.9, 3.5])


@pytest.mark.parametrize("r", [0.4, 2])
@pytest.mark.parametrize(("near", "simple", "tolerance", "estimator"), CASES)
def test_limit(r, near, simple, tolerance, estimator):
    expected = law(r, **simple, **estimator).cdf(X)
    assert law(r, **near, **estimator).cdf(X) == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize("kind", ["lagged", "symmetrised"])
@pytest.mark.parametrize(("wrap", "ewma", "lag"), [(True, 0, 100), (False, 0, 1), (False, 3, 1)])
def test_a_finite_lag_tends_to_the_short_one(kind, wrap, ewma, lag):
    options = {"n": 750, "kind": kind, "wrap": wrap, "ewma": ewma}
    finite = law(0.5, lag, finite_lag=True, **options)
    assert finite.cdf(X) == pytest.approx(law(0.5, lag, **options).cdf(X), abs=1e-3)


def test_the_density_of_a_narrow_mixture_is_the_gaussian_one():
    z = np.array([0.3 + 0.1j, 0.1 - 0.2j, -0.1 + 0.05j])
    mixed = law(0.5, 2, tau=2, distribution={"kind": "student-common", "mu": 1e5})
    assert mixed.density(z) == pytest.approx(law(0.5, 2, tau=2).density(z), rel=1e-3)
