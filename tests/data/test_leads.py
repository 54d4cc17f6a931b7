import numpy as np
import pandas as pd
import pytest

from rmtcov.data.testing.leads import leads
from tests.data import panels as make
from tests.data.leaderless import NULLS, with_pair


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.mark.parametrize("strength", [0.5, -0.5])
def test_a_planted_pair_is_named_with_its_size_and_time_reverses_it(rng, strength):
    frame = pd.DataFrame(with_pair(make.gaussian(rng, 30, 1000), strength)).add_prefix("s")
    found = leads(frame)
    assert found.p_value == 0.001 and found.replicates
    assert (found.leaders[0], found.followers[0]) == ("s2", "s7")
    assert (found.scores.idxmax(), found.scores.idxmin()) == ("s2", "s7")
    assert found.pairs.loc[0, "correlation"] == pytest.approx(strength / 1.25**0.5, abs=0.07)
    assert "s2 leads s7" in found.summary and len(found.sure_pairs) == 1
    assert "s7 leads s2" in leads(frame[::-1]).summary


def test_a_lead_is_found_at_its_own_lag(rng):
    panel = make.gaussian(rng, 10, 600)
    panel[3:, 1] += 0.5 * panel[:-3, 4]
    assert "4 leads 1" in leads(panel, lag=3).summary
    assert "No series is seen to lead" in leads(panel, lag=2).summary


def test_weather_that_drifts_east_ranks_the_west_first(rng):
    field = make.gaussian(rng, 20, 800)
    for step in range(1, 800):
        field[step] += 0.3 * field[step - 1] + 0.15 * np.r_[0, field[step - 1].cumsum()[:-1]] / 2
    found = leads(field)
    assert found.replicates and np.corrcoef(found.scores, np.arange(20))[0, 1] < -0.8


def test_a_lead_in_half_of_the_sample_is_not_a_finding(rng):
    panel = make.gaussian(rng, 30, 2000)
    panel[1:1000, 7] += 0.8 * panel[:999, 2]
    found = leads(panel)
    assert found.significant and not found.replicates and found.leaders == ()
    assert "no pair holds in both halves" in found.summary and "2 leads 7" not in found.summary


@pytest.mark.parametrize(
    "null", ["own memories, common shocks", "market, a slow factor", "shared rain, own memories"]
)
def test_memory_and_common_shocks_are_no_lead(rng, null):
    assert sum(leads(NULLS[null](rng)).significant for _ in range(25)) <= 3


@pytest.mark.parametrize(("steps", "n", "lag"), [(12, 2, 6), (12, 40, 1), (100, 130, 50)])
def test_the_smallest_panels_and_longest_lags_give_numbers(rng, steps, n, lag):
    found = leads(make.gaussian(rng, n, steps), lag)
    assert not found.significant and np.isfinite([found.stability, *found.scores]).all()
    assert found.pairs["correlation"].abs().is_monotonic_decreasing
