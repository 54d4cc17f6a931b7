"""`CleanCovariance` in the tools that take a scikit-learn covariance estimator."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal
from sklearn.covariance import EmpiricalCovariance
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.model_selection import cross_val_score
from sklearn.utils.estimator_checks import check_estimator

import rmtcov
from rmtcov.estimators import CleanCovariance
from tests.data.populations import factor_model


@pytest.fixture
def panel():
    return factor_model(np.random.default_rng(0), 20, 80)[0]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("missing", ["refuse", pytest.param("model", marks=pytest.mark.slow)])
def test_scikit_learns_own_checks(missing):
    results = check_estimator(CleanCovariance(missing=missing))
    assert sum(result["status"] == "passed" for result in results) > 30


def test_it_is_clean_and_beats_the_sample_in_cross_validation(panel):
    fitted = CleanCovariance().fit(panel)
    np.testing.assert_allclose(fitted.covariance_, rmtcov.clean(panel).covariance)
    assert fitted.score(panel) == pytest.approx(EmpiricalCovariance.score(fitted, panel))
    scores = [cross_val_score(each, panel).mean() for each in (fitted, EmpiricalCovariance())]
    assert scores[0] > scores[1] + 1


def test_gaps_are_left_out_of_the_score(panel):
    panel[:40, 0] = np.nan
    fitted = CleanCovariance(missing="model").fit(panel)
    known = multivariate_normal(fitted.location_[1:], fitted.covariance_[1:, 1:])
    assert fitted.score(panel[:40]) == pytest.approx(known.logpdf(panel[:40, 1:]).mean())
    distances = fitted.mahalanobis(panel)
    assert distances[:40] == pytest.approx(
        2 * (known.logpdf(known.mean) - known.logpdf(panel[:40, 1:]))
    )
    assert distances[40:] == pytest.approx(EmpiricalCovariance.mahalanobis(fitted, panel[40:]))


def test_discriminant_analysis_with_a_constant_feature():
    rng = np.random.default_rng(0)
    values, labels = factor_model(rng, 50, 1060)[0], np.arange(1060) % 2
    values += np.outer(labels, rng.normal(0, 0.6, 50))
    values[:, 3] = 1
    clean, plain = (
        LinearDiscriminantAnalysis(solver="lsqr", covariance_estimator=estimator)
        .fit(values[:60], labels[:60])
        .score(values[60:], labels[60:])
        for estimator in (CleanCovariance(), EmpiricalCovariance())
    )
    assert clean > max(0.9, plain + 0.1)


@pytest.mark.slow
def test_nilearns_connectivity(panel):
    connectome = pytest.importorskip("nilearn.connectome")
    measure = connectome.ConnectivityMeasure(CleanCovariance(), kind="precision")
    np.testing.assert_allclose(measure.fit_transform([panel])[0], rmtcov.clean(panel).precision)


@pytest.mark.slow
def test_the_manuals_recipe_for_skfolio(panel):
    pytest.importorskip("skfolio")
    manual = (Path(__file__).parents[1] / "docs" / "cleaning.md").read_text("utf-8")
    (recipe,) = (code for code in re.findall(r"```python\n(.*?)```", manual, re.S) if "skf" in code)
    names = {"returns": pd.DataFrame(panel / 100).add_prefix("s")}
    exec(recipe, names)
    weights = rmtcov.clean(panel).precision.sum()
    np.testing.assert_allclose(names["model"].weights_, weights / weights.sum(), atol=1e-3)
    shifted = names["returns"] + 1
    score = names["Clean"]().fit(shifted).score(shifted)
    assert score == pytest.approx(CleanCovariance().fit(shifted).score(shifted))


@pytest.mark.slow
def test_the_rest_of_the_library_works_without_scikit_learn():
    code = (
        "import sys; sys.modules['sklearn'] = None; import numpy, rmtcov;"
        "print(rmtcov.clean(numpy.eye(5)).method); import rmtcov.estimators"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert run.stdout == "nonlinear\n" and "pip install --upgrade scikit-learn" in run.stderr
