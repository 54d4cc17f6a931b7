import numpy as np
import pytest

import rmtcov
from rmtcov.comparison import distance, overlay_distance, verdict
from rmtcov.presets import FIRST_SCREEN, presets
from rmtcov.spectra.picture import picture
from rmtcov.teaching.published import overlay

X = np.array([1.0, 2.0, 3.0])


def test_the_gap_is_the_largest_difference_at_the_given_points_without_zero_modes():
    found = distance(X, [0.25, 0.4, 1], [[0, 1.5, 2, 2.5]], rmtcov.Scenario(r=2, n=4))
    assert found.gap == pytest.approx(0.35 * 4 / 3)  # a share of the three that are not zero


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


def judged(scenario, values):
    return verdict(picture(scenario, draft=True), values, scenario)


def test_the_first_screen_differs_in_its_angles_at_r_5_and_agrees_once_t_is_long():
    short = presets()[FIRST_SCREEN].scenario.model_copy(update={"r": 5.0})
    found = judged(short, rmtcov.simulate(short, 25).eigenvalues)
    assert (found.agrees, found.aspect) == (False, "angles")
    long = short.model_copy(update={"n": 1005})
    assert judged(long, rmtcov.simulate(long, 2).eigenvalues).agrees


def spun(values):
    return np.abs(values) * np.exp(2j * np.pi * np.random.default_rng(0).random(values.shape))


def squashed(values):
    return np.abs(values) * np.exp(1j * np.angle(values.real + 0.4j * values.imag))


def twisted(values):
    """The outer half turned one way and the inner half the other."""
    return values * np.exp(0.8j * np.sign(np.abs(values) - np.median(np.abs(values))))


@pytest.mark.parametrize(
    ("fields", "wrong"),
    [
        ({}, squashed),
        ({"assets": {"tau": 1}}, spun),
        ({"assets": {"tau": 1}}, np.negative),
        ({"assets": {"tau": 3}}, twisted),
        ({"estimator": rmtcov.Lagged(lag=50, finite_lag=True)}, spun),
        ({"estimator": rmtcov.Lagged(lag=100, finite_lag=True)}, spun),
    ],
)
def test_eigenvalues_with_the_right_moduli_and_the_wrong_shape_differ(fields, wrong):
    scenario = rmtcov.Scenario(**{"r": 0.5, "estimator": rmtcov.Lagged(lag=1), **fields})
    values = rmtcov.simulate(scenario, 20).eigenvalues
    assert judged(scenario, values).agrees
    assert not judged(scenario, wrong(values)).agrees


def test_a_published_formula_gets_its_own_score():
    scenario = rmtcov.Scenario(r=0.5, n=150, estimator=rmtcov.Lagged(lag=1, ewma=6, wrap=False))
    values, right = rmtcov.simulate(scenario, 3).eigenvalues, picture(scenario)
    assert overlay_distance(right.x, right.curve, values, scenario).agrees
    radii, density = overlay(scenario, "conjecture")
    published = overlay_distance(radii, density, values, scenario)
    beyond_its_edge = 1 - rmtcov.theory(scenario).cdf(radii[-1])  # where it is furthest off
    assert published.gap == pytest.approx(beyond_its_edge, abs=0.02)
    assert not published.agrees


@pytest.mark.slow
@pytest.mark.parametrize("name", list(presets())[::6])
def test_presets_agree(name):
    """`python -m benchmarks.theory.verdict --presets` judges them all.

    Independent stable entries follow another law, so the free one is sampled in their place.
    """
    scenario, settings = presets()[name].scenario, presets()[name].settings
    run = rmtcov.simulate(scenario, settings.get("samples", 40))
    assert judged(scenario, run.eigenvalues).agrees
