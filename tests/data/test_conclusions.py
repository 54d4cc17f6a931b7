"""The three answers agree with the tests under them, and with each other."""

import numpy as np
import pandas as pd
import pytest

import rmtcov
from rmtcov.data.report import conclusions
from rmtcov.data.report.findings import Findings
from tests.data import panels as make


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def panel(values, **options):
    return rmtcov.read(pd.DataFrame(values).add_prefix("s").to_csv(index=False).encode(), **options)


def test_a_lag_that_is_significant_alone_is_a_hint_and_not_denied(rng):
    values = make.gaussian(rng, 6, 430)
    findings = Findings(panel(values[30:] + 0.3 * values[:-30]), lag=30)
    assert findings.lag_test.significant and not findings.scan.significant
    meaning = conclusions.structure(findings).meaning
    assert "hint at" in meaning and "30" in meaning and "find no correlation" not in meaning


def test_the_lead_is_part_of_the_structure(rng):
    values = make.gaussian(rng, 6, 500)
    values[1:, 3] += 0.6 * values[:-1, 1]
    answer = conclusions.structure(Findings(panel(values)))
    assert answer.answer == "Yes: correlation across time, and leads" and "s1" in answer.meaning


def test_a_standardised_covariance_has_no_units(rng):
    values = 50 * make.gaussian(rng, 5, 100)
    assert "units of your series" in conclusions.covariance(Findings(panel(values))).meaning
    assert "no units" in conclusions.covariance(Findings(panel(values, standardise=True))).meaning


def test_without_the_market_the_matrix_is_not_offered_for_inverting(rng):
    findings = Findings(panel(make.market(rng, 10, 300), remove_market=True))
    answer = conclusions.covariance(findings)
    assert "not its inverse" in answer.answer
    assert "singular by construction, with rank 9 of 10, since the market" in answer.meaning


def test_a_method_that_does_clearly_worse_is_not_recommended(rng):
    values = 4 * np.sin(np.arange(700) / 58)[:, None] + make.gaussian(rng, 10, 700)
    answer = conclusions.covariance(Findings(panel(values), method="memory"))
    assert answer.answer == "The default, not this one"


def test_short_walks_get_no_answer_at_all(rng):
    answers = conclusions.conclusions(Findings(panel(make.gaussian(rng, 20, 25).cumsum(axis=0))))
    assert all("these levels" in answer.answer for answer in answers.values())
    assert all(answer.remedy == {"values": "changes"} for answer in answers.values())
