"""The views that draw samples of their own, against closed forms."""

import numpy as np
import pytest

from layouts.explorer.captions import parameters
from layouts.explorer.equation import equation
from layouts.state import preset_state
from rmtcov import Lagged, Scenario
from rmtcov.presets import presets
from tests.callbacks.explorer.answers import array, traces, words


def panels(ask, link):
    return ask("theory", link=link)["panels"]


def points(trace):
    return array(trace["x"]).astype(float), array(trace["y"]).astype(float)


def test_the_eigenvalues_are_those_of_the_matrix_on_show(ask):
    link = "r=0.5&n=20&real=true&assets.tau=3&estimator=lagged&estimator.lag=2&view=made"
    _, matrix, plane = panels(ask, link)
    entries = array(matrix["figure"]["data"][0]["z"]).reshape(20, 20).astype(float)
    x, y = points(traces(plane)["This matrix"])
    assert np.abs((x + 1j * y)[:, None] - np.linalg.eigvals(entries)).min(axis=0).max() < 1e-4


def test_the_ellipse_is_that_of_the_dots(ask):
    market = "assets=market&assets.alpha=0.8&assets.beta=1&assets.gamma=0"
    drawn = traces(panels(ask, f"r=0.01&n=2&{market}&view=made")[2])
    dots, ellipse = (np.array(points(drawn[name])) for name in ("One step", "Ellipse"))
    covariance = dots @ dots.T / 200
    assert np.sum(ellipse * np.linalg.solve(covariance, ellipse), axis=0) == pytest.approx(4, 1e-4)
    assert f"λ₁ = {np.linalg.eigvalsh(covariance)[1]:.3g}" in drawn


def test_the_factors_curves_and_points_follow_the_closed_forms(ask):
    link = "r=0.25&n=100&assets.factors=3&view=threshold"
    forms = [
        lambda ell: ell * (1 + 0.25 / (ell - 1)),
        lambda ell: (1 - 0.25 / (ell - 1) ** 2) / (1 + 0.25 / (ell - 1)),
    ]
    for panel, form in zip(panels(ask, link), forms, strict=True):
        ell, theory = points(traces(panel)["Theory"])
        seen = np.abs(ell - 1) > 0.51
        assert theory[seen] == pytest.approx(form(ell[seen]), abs=2e-3)
        assert not np.nan_to_num(theory[np.abs(ell - 1) < 0.49]).any()
        ell, simulated = points(traces(panel)["Monte Carlo"])
        assert np.mean(simulated[ell > 2] / form(ell[ell > 2])) == pytest.approx(1, abs=0.04)


def test_a_factor_without_memory_has_no_threshold_at_a_lag(ask):
    link = "r=0.3&n=20&assets.factors=3&estimator=lagged&estimator.lag=3&view=threshold"
    answer = ask("theory", link=link)
    assert "has no memory" in words(answer["parts"]["notices"])
    assert answer["panels"][0]["figure"]["layout"]["xaxis"]["range"][1] < 10


def test_the_equation_has_the_scenarios_terms():
    scenario = Scenario(r=0.3, assets={"tau": 5, "variances": [2e-5]}, estimator=Lagged(lag=7))
    text = " ".join(piece.children for piece in equation(scenario))
    for term in (r"\gamma = 0.3", "= 0.819", r"\exp(7 i \omega)", r"2 \cdot 10^{-5}"):
        assert term in text


def test_every_preset_has_an_equation_and_its_parameters_in_words():
    for name in presets():
        scenario = preset_state(name).scenario
        for piece in equation(scenario):
            assert piece.children.count("$") % 2 == 0, name
            assert piece.children.count("{") == piece.children.count("}"), name
        assert f"N = {scenario.n}" in parameters(scenario)
