"""The examples, and the conclusions drawn from panels whose truth is known."""

import numpy as np
import pytest

import rmtcov
from rmtcov.data.examples import EXAMPLES
from rmtcov.data.report.findings import Findings
from rmtcov.data.report.sections import section
from tests.data.reading.samples import npy


def test_ecb_rates():
    panel = EXAMPLES["ecb"].read()
    assert panel.frame.shape == (2857, 31)
    largest = np.linalg.eigvalsh(panel.frame.corr())[:-4:-1]
    np.testing.assert_allclose(largest, [10.6963, 3.8567, 1.2597], atol=5e-5)
    assert any("BGN" in warning for warning in panel.warnings)


@pytest.mark.parametrize(
    ("name", "answer"),
    [("memory", "Yes: correlation across time"), ("industries", "Yes: 3 common signals")],
)
def test_simulated_examples_show_what_they_promise(name, answer):
    panel = EXAMPLES[name].read()
    assert panel.warnings == []
    assert section(Findings(panel), "structure").answer == answer


def test_no_simple_model_is_named_for_series_that_reverse_their_steps():
    steps = np.diff(np.random.default_rng(0).normal(size=(300, 10)), axis=0)
    kind = section(Findings(rmtcov.read(npy(steps))), "kind")
    assert kind.answer == "A profile fits" and "No simple model" in " ".join(kind.meaning)


def test_a_singular_sample_covariance_is_pointed_out():
    wide = rmtcov.read(npy(np.random.default_rng(0).normal(size=(20, 30))))
    assert "which the sample covariance lacks" in " ".join(
        section(Findings(wide), "covariance").meaning
    )


def test_no_covariance_is_recommended_for_random_walks():
    walks = rmtcov.read(npy(np.random.default_rng(0).normal(size=(200, 9)).cumsum(0)))
    assert section(Findings(walks), "covariance").answer == "No verdict from these levels"
