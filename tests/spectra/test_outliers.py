import numpy as np
import pytest
from scipy.linalg import solve_discrete_lyapunov

from rmtcov.teaching.factor import factor_curve
from tests.spectra.laws import law, scenario_of


def market(alpha, beta, gamma):
    return {"kind": "market", "alpha": alpha, "beta": beta, "gamma": gamma}


@pytest.mark.parametrize(("lag", "expected"), [(None, 14.00), (1, 13.10), (5, 8.86)])
def test_values_from_an_independent_solver(lag, expected):
    found = law(0.5, lag, n=400, assets=market(0.9, 0.03, 0.5)).outliers
    assert found == pytest.approx([expected], abs=0.01)


@pytest.mark.parametrize("parameters", [(0.9, 0.1, 0.8), (0.5, 0.3, -0.6), (-0.7, 0.2, 0.3)])
@pytest.mark.parametrize("options", [{}, {"lag": 1}, {"lag": 3}, {"lag": 1, "ewma": 2}])
def test_without_noise_they_are_the_true_eigenvalues(parameters, options):
    alpha, beta, gamma = parameters
    b = np.array([[alpha, 0], [beta * 99**0.5, gamma]])
    true = np.linalg.matrix_power(b, options.get("lag", 0)) @ solve_discrete_lyapunov(b, np.eye(2))
    found = law(1e-5, assets=market(*parameters), **options).outliers
    assert np.sort_complex(found) == pytest.approx(
        np.sort_complex(np.linalg.eigvals(true)), rel=2e-3
    )


def test_a_weak_market_hides_in_the_bulk():
    assert len(law(0.5, assets=market(0.5, 0.01, 0.5)).outliers) == 0


@pytest.mark.parametrize("r", [0.01, 0.25, 1, 4])
def test_factors_over_white_noise_have_their_closed_form(r):
    strengths = np.array([1e6, 30, 1 + 1.01 * r**0.5, 1 + 0.99 * r**0.5, 1, 0.3, 1e-6])
    seen = strengths[np.abs(strengths - 1) > r**0.5]
    seen = seen[(seen > 1) | (r < 1)]
    found = law(r, variances=[1e-4], factors=list(1e-4 * strengths)).outliers
    assert found == pytest.approx(1e-4 * seen * (1 + r / (seen - 1)), rel=1e-8)


@pytest.mark.parametrize(("r", "lag"), [(0.25, 1), (0.25, 7), (3, 2), (0.01, 150)])
def test_a_factor_with_memory_at_a_lag_has_its_closed_form(r, lag):
    strengths, taus = np.array([40, 1, 1, 0.1]), np.array([20, 5, 0, 50])
    expected = (strengths + r) * np.exp(-lag / np.maximum(taus, 1e-9))
    expected = np.sort(expected[expected > (r * (1 + r)) ** 0.5])[::-1]
    found = law(r, lag, factors=list(strengths), factor_tau=list(taus)).outliers
    assert found == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("options", [{}, {"lag": 2}, {"lag": 2, "kind": "symmetrised"}])
def test_at_its_threshold_a_factor_leaves_the_edge(options):
    options = options | {"variances": [1, 2], "tau": [2, 1], "factor_tau": 3}
    curve = factor_curve(scenario_of(0.3, factors=[1], **options), [50])
    hidden, seen = (law(0.3, factors=[k * curve.threshold], **options) for k in (0.998, 1.002))
    assert len(hidden.outliers) == 0
    assert seen.outliers == pytest.approx([curve.edge], rel=2e-3)
    assert seen.cdf([0.3, 1, 2]) == pytest.approx(
        law(0.3, **options | {"factor_tau": 0}).cdf([0.3, 1, 2])
    )


def test_the_overlap_and_the_threshold_have_their_closed_forms():
    r, strengths = 0.25, np.array([0.6, 1.4, 0.01, 0.3, 0.49, 1.51, 2, 5, 100])
    curve = factor_curve(scenario_of(r), strengths)
    seen = strengths[2:]
    assert curve.threshold == pytest.approx(1 + r**0.5, abs=1e-6)
    assert np.isnan(curve.outlier[:2]).all() and not curve.overlap[:2].any()
    assert curve.outlier[2:] == pytest.approx(seen * (1 + r / (seen - 1)), rel=1e-4)
    overlap = (1 - r / (seen - 1) ** 2) / (1 + r / (seen - 1))
    assert curve.overlap[2:] == pytest.approx(overlap, abs=1e-3)


@pytest.mark.parametrize("options", [{"variances": [1, 10]}, {"lag": 1, "tau": 4}])
def test_the_curve_follows_the_outlier_through_every_gap(options):
    strengths = [0.2, 1, 3, 4, 6, 10, 60]
    each = [law(0.05, factors=[it], **options).outliers.real for it in strengths]
    expected = [found.max() if len(found) else np.nan for found in each]
    curve = factor_curve(scenario_of(0.05, **options), strengths)
    assert curve.outlier == pytest.approx(expected, rel=1e-3, nan_ok=True)


def test_at_a_third_of_t_a_factor_has_three_outliers():
    """K = ℓγ²/(1 − γ³) with γ ≈ r/z, so that z³ → ℓr² for a strong factor."""
    found = law(0.25, 200, n=150, finite_lag=True, factors=[1e5]).outliers
    assert found**3 == pytest.approx([1e5 / 16] * 3, rel=1e-3)
    assert found.sum() == pytest.approx(0, abs=1e-6)
