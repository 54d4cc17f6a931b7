"""The answers agree with the tests under them, with their plots and with each other."""

import re

import numpy as np
import pandas as pd
import pytest

import rmtcov
from rmtcov.data.report import findings as analyses
from rmtcov.data.report.document import document
from rmtcov.data.report.findings import Findings
from rmtcov.data.report.sections import section, sections
from rmtcov.plots.data import charts
from rmtcov.text import duration, percent
from tests.data import panels as make


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def panel(values, **options):
    return rmtcov.read(pd.DataFrame(values).add_prefix("s").to_csv(index=False).encode(), **options)


def meaning(findings, key):
    return " ".join(section(findings, key).meaning)


def test_a_lag_beyond_the_scan_that_is_significant_alone_is_not_denied(rng):
    values = make.gaussian(rng, 6, 430)
    findings = Findings(panel(values[30:] + 0.3 * values[:-30]), lag=30)
    assert findings.lag_test.significant and not findings.scan.significant
    assert "No lag up to 20 steps" in meaning(findings, "structure")
    assert "a lag of 30 steps shows" in meaning(findings, "structure")


@pytest.mark.parametrize(("lag", "tau"), [(1, 0), (4, 0), (3, 2)])
def test_a_lead_is_part_of_the_structure_at_whatever_lag(rng, lag, tau):
    values = make.gaussian(rng, 6, 800, tau)
    values[lag:, 3] += 0.6 * values[:-lag, 1]
    findings = Findings(panel(values, step="1h"))
    assert section(findings, "structure").answer.endswith("correlation across time and leads")
    assert f"by {duration(lag, findings.panel.step)}" in meaning(findings, "structure")
    assert "s1 leads s3" in meaning(findings, "structure")


def test_a_standardised_covariance_has_no_units(rng):
    values = 50 * make.gaussian(rng, 5, 100)
    assert "no units" not in meaning(Findings(panel(values)), "covariance")
    assert "no units" in meaning(Findings(panel(values, standardise=True)), "covariance")


def test_without_the_market_the_matrix_is_not_offered_for_inverting(rng):
    findings = Findings(panel(make.market(rng, 10, 300), remove_market=True))
    assert "not its inverse" in section(findings, "covariance").answer
    assert "singular by construction" in meaning(findings, "covariance")
    assert "rank 9 of 10" in meaning(findings, "covariance")


def test_a_method_that_does_clearly_worse_is_not_recommended(rng):
    values = 4 * np.sin(np.arange(700) / 58)[:, None] + make.gaussian(rng, 10, 700)
    answer = section(Findings(panel(values), method="memory"), "covariance").answer
    assert answer.startswith("Automatic blend, not")


def test_short_walks_get_no_answer_at_all(rng):
    answers = sections(Findings(panel(make.gaussian(rng, 20, 25).cumsum(axis=0))))
    assert all("these levels" in answer.answer for answer in answers.values())
    assert all(answer.remedy == {"values": "changes"} for answer in answers.values())


@pytest.mark.parametrize("name", ["signals", "lag_scan", "leads", "modes", "fit", "clean"])
def test_one_failed_analysis_stops_no_other_and_is_called_our_fault(rng, name, monkeypatch):
    def broken(data, **options):
        raise IndexError("index 7 is out of bounds")

    monkeypatch.setattr(analyses, name, broken)
    said = document(Findings(panel(make.gaussian(rng, 4, 60))))
    assert [key for key, entry in said.items() if isinstance(entry, dict) and "error" in entry] == [
        name
    ]
    texts = [each["meaning"] for each in said["conclusions"].values()]
    assert sum("a fault in rmtcov" in text for text in texts) == 1
    assert not any("converge" in text for text in texts)


def random_panel(rng):
    n, steps = rng.integers(4, 14), rng.integers(150, 400)
    values = make.gaussian(rng, n, steps, rng.choice([0, 0, 2]))
    values += rng.choice([0, 1]) * rng.normal(size=(steps, 1))
    values[2:, 0] += rng.choice([0, 0.8]) * values[:-2, 1]
    values += rng.choice([0, 1.5]) * np.sin(np.arange(steps)[:, None] / 2 - np.arange(n))
    return values * 10.0 ** rng.integers(-2, 3, n)


@pytest.mark.parametrize("seed", range(6))
def test_the_sentences_agree_with_the_numbers_the_plots_and_each_other(seed):
    values = random_panel(np.random.default_rng(seed))
    findings = Findings(panel(values))
    said = document(findings)
    answers = {key: each["answer"] for key, each in said["conclusions"].items()}
    structure, found, scan = meaning(findings, "structure"), findings.signals, findings.scan

    counted = re.search(r"(\d+) common signal", answers["structure"])
    assert (int(counted[1]) if counted else 0) == found.count
    eigenvalues = np.linalg.eigvalsh(np.corrcoef(values.T))
    assert np.sum(eigenvalues > found.threshold) == found.count
    if found.count:
        assert f"carries {percent(eigenvalues[-1] / len(eigenvalues))}" in structure

    bars = {each["name"]: each["x"] for each in charts(scan)["p-values"].figure["data"]}
    assert tuple(bars.get("Beyond noise", ())) == scan.significant
    assert ("across time" in answers["structure"]) == bool(scan.significant)
    assert ("No lag up to" in structure) == (not scan.significant)

    if "leads" in answers["structure"] or len(findings.modes.waves):
        assert not any(model["fits"] for model in said["fit"]["models"])
        assert "A profile fits" not in answers["kind"] + said["fit"]["summary"]
    if len(findings.modes.waves):
        assert answers["structure"] != "None was found"
