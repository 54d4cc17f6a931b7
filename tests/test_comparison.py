import numpy as np
import pytest

import rmtcov
from rmtcov.comparison import distance

X = np.array([1.0, 2.0, 3.0])


def test_the_gap_is_the_largest_difference_at_the_given_points():
    found = distance(X, [0.25, 0.4, 1], [[0, 1.5, 2, 2.5]], rmtcov.Scenario(r=2, n=4))
    assert found.gap == pytest.approx(0.35)


def test_lagged_eigenvalues_count_by_modulus():
    scenario = rmtcov.Scenario(r=1, n=4, estimator=rmtcov.Lagged(lag=1))
    assert distance(X, [0.25, 0.75, 1], [[0.5j, -1.5, 1 + 1j, -2.5j]], scenario).gap == 0


def test_the_jump_of_the_zero_modes_is_no_gap():
    x, cdf = np.array([-0.5, 0, 0, 0.5]), np.array([0.25, 0.25, 0.75, 0.75])
    assert distance(x, cdf, [[-1, 0, 0, 1]], rmtcov.Scenario(r=2, n=4)).gap == 0


def expected(samples, n, **parts):
    scenario = rmtcov.Scenario(r=0.5, n=n, **parts)
    return distance(X, X / 3, rmtcov.simulate(scenario, samples).eigenvalues, scenario).expected


def test_more_series_or_samples_lower_the_expectation_and_a_common_volatility_raises_it():
    assert expected(30, 40) < expected(30, 20) < expected(1, 20)
    assert expected(30, 40, distribution=rmtcov.StudentCommon(mu=3)) > 2 * expected(30, 40)


@pytest.mark.parametrize("values", [[], [1, 2, 3]])
def test_broken_samples_are_refused(values):
    with pytest.raises(ValueError, match="whole samples of 4"):
        distance(X, X / 3, values, rmtcov.Scenario(r=1, n=4))
