"""The profile, on panels that are simulated here without the package's own sampler."""

import json
import pickle

import numpy as np
import pytest
from scipy.signal import lfilter

import rmtcov
from layouts.links import from_values, split_query, to_query
from layouts.state import State
from rmtcov.data.fitting.profile.explanation import fit_profile
from rmtcov.data.fitting.sample import sample_of
from rmtcov.data.standardised import standardise
from rmtcov.plots.data import profile as figures

N, STEPS = 60, 1500
TRUTH = np.r_[40, 12, np.geomspace(4, 0.05, N - 2)]


def filtered(noise, *coefficients):
    series = lfilter([1], [1, *-np.array(coefficients)], noise, axis=0)
    return series / series.std(axis=0)


def rich_panel(seed=0):
    """A slow largest mode, a cycle of 12 steps in the second, and a lognormal slow volatility."""
    rng = np.random.default_rng(seed)
    modes = rng.normal(size=(STEPS, N))
    modes[:, 0] = filtered(modes[:, 0], np.exp(-1 / 8))
    modes[:, 1] = filtered(modes[:, 1], 1.8 * np.cos(2 * np.pi / 12), -0.81)
    volatility = np.exp(0.3 * filtered(rng.normal(size=(STEPS, 1)), 0.98))
    volatility /= np.sqrt(np.mean(volatility**2))
    return 0.01 * volatility * modes * np.sqrt(TRUTH) @ np.linalg.qr(rng.normal(size=(N, N)))[0]


def ring(n, steps, strength):
    panel = np.random.default_rng(0).normal(size=(steps, n))
    for a in range(1, steps):
        panel[a] += strength * np.roll(panel[a - 1], 1)
    return panel


@pytest.fixture(scope="module")
def calls():
    return []


@pytest.fixture(scope="module")
def fits(calls):
    return rmtcov.fit(rich_panel(), progress=lambda *call: calls.append(call))


def test_the_profile_comes_first_where_no_simple_model_fits(fits):
    assert [model.name for model in fits if model.fits] == ["profile"] == [fits[0].name]
    assert fits.summary.startswith("A profile fits")
    assert (fits[0].scenario.n, fits[0].scenario.steps) == (N, STEPS)
    assert fits[0].explanation.held_out.close


def test_it_learns_the_truth_in_the_datas_units(fits):
    learnt = fits[0].explanation.numbers
    assert learnt.true_eigenvalues == pytest.approx(1e-4 * TRUTH, rel=0.25)
    first, second, *_, smallest = learnt.groups
    assert first.steps == pytest.approx(8, abs=3)
    assert second.autocorrelation.argmin() == pytest.approx(6, abs=1)  # half of its cycle
    assert smallest.steps == 0
    assert learnt.volatility == pytest.approx(np.exp(0.3 * 2 * 1.2816), rel=0.15)
    kurtosis = np.exp(4 * 0.3**2)
    assert first.independent_steps == pytest.approx(STEPS / 8 / kurtosis, rel=0.4)
    assert smallest.independent_steps == pytest.approx(STEPS / kurtosis, rel=0.2)
    words = " ".join(fits[0].explanation.learnt)
    assert "no memory stands out" in words
    assert "in wild spells" in words


def test_its_theory_holds_the_datas_eigenvalues(fits):
    values = np.sort(fits.eigenvalues)
    gaps = rmtcov.theory(fits[0].scenario).cdf(values) - (np.arange(N) + 0.5) / N
    assert np.abs(gaps).max() < 2 / N


def test_it_opens_from_a_short_link(fits):
    query = to_query(State(fits[0].lagged))
    assert len(query) < 1000
    assert from_values(split_query(query)).scenario == fits[0].lagged


def test_it_can_be_stored_shown_and_drawn(fits):
    explanation = pickle.loads(pickle.dumps(fits))[0].explanation
    stored = json.loads(json.dumps(explanation.to_dict(), allow_nan=False))
    assert stored["learnt"] == list(fits[0].explanation.learnt)
    assert len(repr(fits)) < 500
    assert "white noise" not in fits._repr_html_()
    assert [trace["name"] for trace in figures.memory(explanation)["data"]][:2] == [
        "Component 1",
        "Component 2",
    ]
    assert len(figures.true_eigenvalues(explanation)["data"]) == 2


def test_progress_rises_to_its_total(fits, calls):
    done, totals = np.transpose(calls)
    assert done.tolist() == list(range(1, totals[0] + 1))


@pytest.mark.parametrize("n", [10, pytest.param(60, marks=pytest.mark.slow)])
def test_a_ring_of_leads_is_called_out(n):
    fits = rmtcov.fit(ring(n, 1000, 0.5))
    assert not any(model.fits for model in fits)
    assert fits.summary.startswith("None of the models fits")
    assert "At lag 1 it misses" in " ".join(fits[0].explanation.judged)
    assert "does not explain the leads" in fits.summary


def test_independent_wild_steps_are_not_called_spells():
    rng = np.random.default_rng(0)
    rain = rng.exponential(size=(400, 20)) * (rng.random((400, 20)) < 0.3)
    series = standardise(rain)
    profile = fit_profile(sample_of(series, series.deviations), lambda: None)
    assert "only stands in for these fat tails" in profile.explanation.learnt[-2]


def test_halves_that_differ_are_called_out():
    panel = rich_panel()[:800]
    panel[400:] = filtered(panel[400:], 0.7) * panel.std(axis=0)
    fits = rmtcov.fit(panel)
    assert "first half does not describe the second" in fits[0].explanation.judged[-1]
    assert "The two halves of the sample differ" in fits.summary


def test_mixed_units_are_standardised_and_exact_relations_left_out():
    panel = rich_panel()[:500, :12] * np.geomspace(1, 1e4, 12)
    fits = rmtcov.fit(np.c_[panel, panel[:, 0] + panel[:, 1]])
    assert "standardised" in fits.summary
    assert "leaves out 1 zero eigenvalue" in fits.summary
    assert fits.eigenvalues.sum() == pytest.approx(13)
    assert fits[0].scenario.assets.by_rank.sum() == pytest.approx(13, rel=1e-3)


def test_with_more_series_than_steps_the_bulk_has_one_memory():
    rng = np.random.default_rng(0)
    noise = lfilter([1], [1, -0.6], rng.normal(size=(150, 150)), axis=0)[-80:]
    panel = noise * np.sqrt(0.64 * np.r_[90, 50, 30, 20, 12, np.geomspace(3, 0.3, 145)])
    panel *= np.linspace(0.4, 1.6, 80)[:, None]
    best = rmtcov.fit(np.linalg.qr(rng.normal(size=(150, 150)))[0].dot(panel.T).T)[0]
    assert (best.name, best.fits) == ("profile", True)
    assert best.explanation.numbers.groups[-1].autocorrelation[1] == pytest.approx(0.6, abs=0.1)
