"""Values from an independent solver, each of which was checked against Monte Carlo."""

import json
from pathlib import Path

import numpy as np
import pytest

import rmtcov

CASES = json.loads((Path(__file__).parents[1] / "reference.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_reference_case(case):
    law = rmtcov.theory(rmtcov.Scenario.from_dict(case["scenario"]))
    sampled = case["tolerance"] > 1e-3  # a volatility per step at a lag
    x, share = np.array(case["cdf"]).T
    assert law.cdf(x) == pytest.approx(share, abs=case["tolerance"] if sampled else 3e-5)
    for real, imaginary, density in case.get("density", []):
        assert law.density(complex(real, imaginary)) == pytest.approx(density, rel=1e-3)
