import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

import rmtcov
from rmtcov import Lagged, Scenario
from rmtcov.teaching.finite_edge import edge_profile, has_edge_profile

LAG = Lagged(lag=1)
ANNULUS = Scenario(r=2, estimator=LAG)


@pytest.fixture(scope="module")
def eigenvalues():
    return rmtcov.simulate(ANNULUS, 300).eigenvalues


@pytest.mark.parametrize(("r", "q"), [(0.5, 1.15), (0.1, 3.78), (2, 0.333)])
def test_predicted_q(r, q):
    profile = edge_profile(Scenario(r=r, estimator=LAG))
    assert profile.circles[-1] == (
        "outer",
        pytest.approx(np.sqrt(r + r * r)),
        pytest.approx(q, rel=5e-3),
        None,
    )
    assert profile.fitted is None


def test_both_circles_fit_as_predicted(eigenvalues):
    circles = edge_profile(ANNULUS, eigenvalues).circles
    assert [circle.name for circle in circles] == ["inner", "outer"]
    for circle in circles:
        assert circle.fitted == pytest.approx(circle.predicted, rel=0.1)


def test_the_profile_is_nearer_to_the_simulation_than_the_limit(eigenvalues):
    profile = edge_profile(ANNULUS, np.abs(eigenvalues))
    seen = (np.abs(eigenvalues).reshape(-1, 1) <= profile.x).mean(axis=0)
    assert np.abs(rmtcov.theory(ANNULUS).cdf(profile.x) - seen).max() > 0.02
    for curve in (profile.predicted, profile.fitted):
        assert 0.5 + cumulative_trapezoid(curve, profile.x, initial=0) == pytest.approx(
            seen, abs=0.005
        )


def test_the_fit_follows_the_sample_and_not_the_prediction(eigenvalues):
    """Samples of N = 100, read as N = 400, look twice as blurred."""
    outer = edge_profile(ANNULUS.model_copy(update={"n": 400}), eigenvalues).circles[-1]
    assert outer.fitted == pytest.approx(outer.predicted / 2, rel=0.1)


def test_too_few_eigenvalues_give_no_fit(eigenvalues):
    assert edge_profile(ANNULUS, eigenvalues[:1]).fitted is None


def test_a_spectrum_that_fades_out_has_only_its_inner_circle():
    scenario = Scenario(r=2, assets=rmtcov.PowerLaw(mu=3, lambda_min=0.35), estimator=LAG)
    profile = edge_profile(scenario)
    assert [circle.name for circle in profile.circles] == ["inner"]
    assert np.trapezoid(profile.predicted, profile.x) == pytest.approx(0.5, abs=0.003)


@pytest.mark.parametrize(
    "fields",
    [
        {"estimator": rmtcov.EqualTime()},
        {"assets": rmtcov.Sectors(tau=2)},
        {"distribution": rmtcov.StudentPerStep(mu=10)},
        {"distribution": rmtcov.Levy(alpha=1.5)},
        {"estimator": Lagged(lag=1, ewma=4)},
        {"estimator": Lagged(lag=50, finite_lag=True)},
    ],
)
def test_no_profile_without_a_fixed_circle(fields):
    scenario = Scenario(**{"r": 0.5, "estimator": LAG, **fields})
    assert not has_edge_profile(scenario)
    assert edge_profile(scenario) is None
