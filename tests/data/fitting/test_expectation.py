"""The finite-size theory of the measures, against closed forms, the limiting law and samples."""

import numpy as np
import pytest
from scipy.special import digamma, polygamma

import rmtcov
from rmtcov import Gaussian, Scenario, Sectors, StudentPerStep
from rmtcov.data.fitting.moments.determinant import Determinants, Population
from rmtcov.data.fitting.moments.expectation import Expectation, SimpleModel
from rmtcov.data.fitting.moments.measures import SHIFTS, measure
from rmtcov.data.numerics.components import principal_components
from rmtcov.data.numerics.tails import Spread
from tests.data import panels as make


def measured(panel):
    return measure(principal_components(panel - panel.mean(axis=0)), Spread(0, 1))


def test_the_determinant_of_a_wishart_matrix_is_a_product_of_chi_squares():
    n, steps, shift = 60, 100, 1e-9
    one = np.array([[1.0], [0.0]])
    sides = Population(np.array([n / steps]), one), Population(np.ones(1), one)
    probes = Determinants(*sides, np.array([shift]), np.ones((1, 1)))
    halves = (steps - np.arange(n)) / 2
    exact = np.sum(digamma(halves) + np.log(2 / (steps * shift)))
    assert probes.mean(steps)[0] == pytest.approx(exact, abs=0.01)
    assert probes.covariance()[0, 0] == pytest.approx(polygamma(1, halves).sum(), rel=0.01)


def test_at_large_size_the_mean_is_that_of_the_limiting_law():
    assets = Sectors(variances=(1, 4), tau=(0.5, 2))
    data = measured(make.gaussian(np.random.default_rng(0), 400, 2000))
    law = rmtcov.theory(Scenario(r=0.2, assets=assets))
    x = np.linspace(0, law.edges[-1][1], 4000)
    limit = np.trapezoid(np.log1p(x / data.shifts[:, None]) * law.density(x), x)
    mean = Expectation(SimpleModel(assets, Gaussian(), 1), data).mean()
    np.testing.assert_allclose(mean[:SHIFTS] / 400, limit, rtol=3e-3)


@pytest.mark.parametrize(
    ("n", "steps", "tau", "mu"),
    [(6, 200, 0, 0), (30, 200, (0.5, 4), 0), (60, 40, 2, 0), (30, 200, 0, 10)],
)
def test_samples_have_the_mean_and_the_variance_given(n, steps, tau, mu):
    rng = np.random.default_rng(0)
    assets = Sectors(variances=(1, 4), tau=tau)
    model = SimpleModel(assets, StudentPerStep(mu=mu) if mu else Gaussian(), 1)
    root = make.rotated_root(rng, np.repeat(assets.variances, n // 2))
    scores = []
    for _ in range(300):
        panel = make.gaussian(rng, n, steps, np.repeat(assets.taus, n // 2)) @ root
        data = measured(make.student(rng, panel, mu) if mu else panel)
        expected = Expectation(model, data)
        scores.append((data.values - expected.mean()) / np.sqrt(expected.covariance().diagonal()))
    assert abs(np.mean(scores, axis=0)[:-1]).max() < 0.25
    np.testing.assert_allclose(np.std(scores, axis=0)[:-1], 1, atol=0.15)
