"""`clean(missing="model")`."""

import numpy as np
import pandas as pd
import pytest

import rmtcov
from rmtcov.data.report.findings import Findings
from rmtcov.data.report.sections import section
from tests.data import panels as make
from tests.data.populations import factor_model, listed_late, loss


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def cleaned(panel, **options):
    return rmtcov.clean(panel, **options).covariance.to_numpy()


@pytest.mark.parametrize("tau", [0, 3])
def test_late_listings_cost_less_than_half_of_what_dropping_rows_does(rng, tau):
    panel, truth = factor_model(rng, 60, 500, tau, tau)
    late = listed_late(rng, panel)
    complete = loss(cleaned(late[np.isfinite(late).all(axis=1)]), truth)
    assert loss(cleaned(late, missing="model"), truth) < complete / 2


def test_scattered_gaps_do_not_weaken_the_correlations(rng):
    panel = make.gaussian(rng, 20, 600) + 2 * make.gaussian(rng, 1, 600)
    panel[rng.random(panel.shape) < 0.4] = np.nan
    result = rmtcov.clean(panel + 100, missing="model")
    assert result.correlation.to_numpy()[np.triu_indices(20, 1)] == pytest.approx(0.8, abs=0.05)
    assert np.diag(result.covariance).mean() == pytest.approx(np.nanvar(panel), rel=0.03)


def test_it_says_which_values_were_modelled(rng):
    frame = pd.DataFrame(
        make.gaussian(rng, 4, 60), pd.date_range("2020-01-01", periods=60), [*"abcd"]
    )
    frame.loc[:"2020-01-31", "b"] = frame.loc["2020-02-01":, "c"] = np.nan
    result = rmtcov.clean(frame, missing="model")
    pd.testing.assert_frame_equal(result.modelled, frame.isna())
    assert "b (2020-01-01 to 2020-01-31)" in result.summary
    assert "no step in common (1)" in result.summary
    assert np.array_equal(result.covariance, cleaned(frame, missing="model"))
    assert rmtcov.clean(frame[["a", "d"]], missing="model").modelled is None


def test_a_file_keeps_its_late_series_for_the_covariance_alone(rng):
    frame = pd.DataFrame(make.gaussian(rng, 8, 100)).add_prefix("s")
    frame.loc[:69, "s3"] = np.nan
    findings = Findings(rmtcov.read(frame.to_csv(index=False).encode(), missing="model"))
    assert findings.cleaned.covariance.shape == (8, 8)
    assert "used only 7 series over 100 steps" in " ".join(section(findings, "covariance").meaning)


def test_what_cannot_be_modelled_is_refused_by_name(rng):
    frame = pd.DataFrame(make.gaussian(rng, 3, 50), columns=[*"abc"])
    frame.loc[3:, "c"] = np.nan
    with pytest.raises(ValueError, match='missing="model"'):
        rmtcov.clean(frame)
    with pytest.raises(ValueError, match="at least 4 known values.* series 'c'"):
        rmtcov.clean(frame, missing="model")
    frame.loc[3:, "c"] = np.inf
    with pytest.raises(ValueError, match="finite.* series 'c'"):
        rmtcov.clean(frame.shift(), missing="model")
    with pytest.raises(ValueError, match="missing must be one of refuse, model, not 'drop'"):
        rmtcov.clean(frame, missing="drop")
