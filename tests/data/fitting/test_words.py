"""What is said of a fit agrees with its numbers, its plots and the other analyses."""

import re

import numpy as np
import pandas as pd
import pytest

import rmtcov
from rmtcov.data.fitting import sample
from rmtcov.data.report.document import document
from rmtcov.data.report.findings import Findings
from rmtcov.data.report.sections import section
from rmtcov.plots.data import profile as figures
from rmtcov.text import number
from tests.callbacks.explorer.answers import array
from tests.data import panels as make


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def findings_of(values, **options):
    text = pd.DataFrame(values).add_prefix("s").to_csv(index=False)
    return Findings(rmtcov.read(text.encode(), values="as-is", **options))


def graded(rng, n=8, steps=400):
    """Variances and memories that fall with rank, which only a profile describes."""
    components = make.gaussian(rng, n, steps, np.geomspace(4, 0.1, n))
    return components * np.geomspace(5, 0.3, n) @ np.linalg.qr(rng.normal(size=(n, n)))[0]


@pytest.mark.parametrize("units", [np.geomspace(1, 1e4, 20), None])
def test_no_true_eigenvalue_of_standardised_series_exceeds_their_number(rng, units):
    values = 3 * make.gaussian(rng, 1, 120, 60) + make.gaussian(rng, 20, 120)
    fits = rmtcov.fit(values / values.std(axis=0) * (1 if units is None else units))
    if units is not None:
        true = fits[0].explanation.numbers.true_eigenvalues
        assert true.sum() == pytest.approx(20, rel=1e-3) and true[0] < 20
        assert "too slowly for its true size to be estimated" in fits[0].explanation.learnt[0]
        return
    for model in (model for model in fits if "sectors" in model.name):
        assets = model.scenario.assets
        assert np.dot(assets.variances, assets.shares) == pytest.approx(1)
        assert max(assets.variances) < 20


def test_the_eigenvalues_in_the_words_are_those_in_the_plot(rng):
    values = graded(rng)
    fits = rmtcov.fit(values)
    explanation = fits[0].explanation
    seen, true = (array(trace["y"])[0] for trace in figures.true_eigenvalues(explanation)["data"])
    assert seen == pytest.approx(np.linalg.eigvalsh(np.cov(values.T, ddof=0))[-1], rel=1e-3)
    assert f"of {number(seen)}; the true one is about {number(true, 2)}" in explanation.learnt[0]
    assert fits.summary.startswith("A profile fits") and fits[0].fits
    assert "other units could give another winner" in fits.summary
    assert "wilder" not in " ".join(explanation.learnt)


def test_the_largest_component_has_one_share_of_the_variance(rng):
    findings = findings_of(graded(rng) * np.geomspace(1, 5, 8), step="5min")
    said = section(findings, "kind")
    assert "of the variance" not in " ".join([*said.meaning, *said.evidence[0].details])
    explanation = findings.fits[0].explanation
    minutes = re.search(r"largest component, memory lasts about (\d+) min", explanation.learnt[1])
    drawn = figures.memory(explanation)
    lags, rho = (array(drawn["data"][0][key]) for key in "xy")
    assert drawn["layout"]["xaxis"]["title"]["text"] == "Lag, in minutes"
    assert lags[np.argmax(rho < np.exp(-1))] == int(minutes[1])


@pytest.mark.parametrize("lag", [1, 3])
def test_no_model_fits_beside_a_lead(rng, lag):
    values = np.c_[graded(rng, steps=800), make.gaussian(rng, 2, 800)]
    values[lag:, 9] += 0.5 * values[:-lag, 8]
    findings = findings_of(values)
    said = document(findings)
    assert "s8 leads s9" in said["conclusions"]["structure"]["meaning"]
    assert "does not explain the leads" in said["conclusions"]["kind"]["meaning"]
    assert "A profile fits" not in str(said)
    assert not any(model["fits"] for model in said["fit"]["models"])
    assert lag > 1 or not findings.fits[0].fits


def test_white_noise_with_one_weak_lead_is_white_noise_apart_from_it(rng):
    values = make.gaussian(rng, 60, 1500)
    values[1:, 7] += 0.25 * values[:-1, 2]
    fits = rmtcov.fit(values)
    assert (fits[0].name, fits[0].matches, fits[0].fits) == ("white noise", True, False)
    assert "does not explain the leads" in fits.summary and "it fits" not in fits.summary


def test_random_walks_get_no_model(rng):
    with pytest.warns(UserWarning):
        fits = rmtcov.fit(make.gaussian(rng, 12, 300).cumsum(axis=0))
    assert not any(model.fits for model in fits)
    assert all(each.summary.startswith("No verdict") for each in (fits, *fits))


@pytest.mark.parametrize(("n", "steps", "said"), [(9, 4000, "first"), (300, 60, "evenly spaced")])
def test_of_a_large_panel_a_part_is_fitted_and_the_words_say_so(rng, monkeypatch, n, steps, said):
    monkeypatch.setattr(sample, "_WHOLE_UP_TO", 0.01)
    monkeypatch.setattr(sample, "_MOST_COST", 0.005)
    fits = rmtcov.fit(3 * make.gaussian(rng, n, steps))
    scenario = fits[0].scenario
    assert scenario.n * scenario.steps < n * steps / 2 and len(fits.eigenvalues) == scenario.n
    assert scenario.assets.variances == pytest.approx([9], rel=0.1)
    assert said in fits.summary
