import numpy as np
import pytest
from scipy.linalg import solve_discrete_lyapunov

from tests.spectra.laws import law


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
