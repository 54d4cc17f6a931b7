"""Values from an independent solver, each of which was checked against Monte Carlo."""

import json
from pathlib import Path

import numpy as np
import pytest

import rmtcov

CASES = json.loads((Path(__file__).parents[1] / "reference.json").read_text())
# The cdf holds to 3e-5, but for a finite sequence of volatilities, and where u is blurred.
LOOSER = {"Student, volatility per step": 3e-3, "slow Student with memory": 1e-4}


@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_reference_case(case):
    law = rmtcov.theory(rmtcov.Scenario.from_dict(case["scenario"]))
    x, share = np.array(case["cdf"]).T
    usual = 1e-4 if case.get("group") == "whitened" else 3e-5  # those values claim only 2e-3
    assert law.cdf(x) == pytest.approx(share, abs=LOOSER.get(case["name"], usual))
    for real, imaginary, density in case.get("density", []):
        assert law.density(complex(real, imaginary)) == pytest.approx(density, rel=1e-3)
