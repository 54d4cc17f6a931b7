import numpy as np
import pandas as pd
import pytest

import rmtcov
from rmtcov.data.testing.leads import leads
from tests.data import panels as make
from tests.data.leaderless import NULLS, repeating, with_pair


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
    assert "s7 leads s2" in leads(frame[::-1].reset_index(drop=True)).summary


def test_a_lead_is_found_at_its_own_lag(rng):
    panel = make.gaussian(rng, 10, 600)
    panel[3:, 1] += 0.5 * panel[:-3, 4]
    assert "4 leads series 1" in leads(panel, lag=3).summary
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
    assert (
        "no pair holds in both halves" in found.summary and "2 leads series 7" not in found.summary
    )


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


def drifting(rng):
    panel = NULLS["market, own memories"](rng)
    panel[1:, 10:] += 0.4 * panel[:-1, :20]
    return panel


@pytest.mark.parametrize("draw", [drifting, NULLS["a rhythm that spreads"]])
@pytest.mark.parametrize("lag", [1, 2])
def test_reversed_time_negates_the_scores_and_turns_every_pair_round(rng, draw, lag):
    panel = draw(rng)
    found, back = leads(panel, lag), leads(panel[::-1], lag)
    assert back.p_value == found.p_value
    assert back.scores.to_numpy() == pytest.approx(-found.scores.to_numpy(), abs=1e-7)
    assert (back.leaders, back.followers) == (found.followers, found.leaders)
    assert back.pairs["leader"].tolist() == found.pairs["follower"].tolist()
    assert back.pairs["follower"].tolist() == found.pairs["leader"].tolist()
    assert back.pairs["first_half"].tolist() == pytest.approx(found.pairs["second_half"].tolist())


def test_other_units_signs_and_order_give_the_same_scores(rng):
    panel, order = drifting(rng), rng.permutation(30)
    other = (panel * rng.choice([-1e3, 1, 1e-3], 30))[:, order]
    assert leads(other).scores.tolist() == pytest.approx(leads(panel).scores[order], abs=1e-5)


def test_a_follower_that_gives_half_back_is_still_behind(rng):
    frame = pd.DataFrame(make.gaussian(rng, 4, 1500), columns=["cause", "effect", "a", "b"])
    frame["effect"] += frame["cause"] - 0.5 * frame["cause"].shift(fill_value=0)
    found = leads(frame)
    assert (found.leaders, found.followers) == (("cause",), ("effect",))
    assert "cause leads effect" in found.summary


@pytest.mark.parametrize("seed", range(4))
def test_the_ranking_never_contradicts_a_sure_pair(seed):
    rng = np.random.default_rng(seed)
    shocks = make.gaussian(rng, 8, 2000) @ (np.eye(8) + 0.3 * rng.normal(size=(8, 8)))
    found = leads(shocks[1:] + shocks[:-1] @ (0.3 * rng.normal(size=(8, 8))))
    assert found.replicates and len(found.sure_pairs) > 5
    order = [*found.leaders, None, *found.followers[::-1]]
    for pair in found.sure_pairs.itertuples():
        places = [order.index(x if x in order else None) for x in (pair.leader, pair.follower)]
        assert places[0] <= places[1] or not {pair.leader, pair.follower} <= set(order)
        assert not (pair.leader in found.followers and pair.follower in found.leaders)
        assert abs(pair.correlation) > abs(pair.reverse)


@pytest.mark.parametrize("lag", [1, 3, 5])
def test_a_slow_follower_is_found_at_its_lag_and_not_beside_it(rng, lag):
    shocks = make.gaussian(rng, 10, 1500)
    shocks[lag:, 1] += 0.5 * shocks[:-lag, 4]
    panel = make.remember(shocks, np.arange(10.0) % 4 * 5)
    for tried in range(max(1, lag - 1), lag + 2):
        pairs = leads(panel, tried).sure_pairs[["leader", "follower"]].to_numpy().tolist()
        assert pairs == ([[4, 1]] if tried == lag else [])


@pytest.mark.parametrize("null", ["weekly patterns, 10 × 70", "seasons at different phases"])
def test_a_shared_cycle_is_no_lead(rng, null):
    assert sum(leads(NULLS[null](rng)).significant for _ in range(15)) <= 2


def test_a_lead_is_found_beside_a_cycle(rng):
    found = leads(with_pair(make.gaussian(rng, 10, 700)) + repeating(rng, 10, 700, 7))
    assert found.sure_pairs[["leader", "follower"]].to_numpy().tolist() == [[2, 7]]


def test_the_lag_is_named_in_the_datas_time(rng):
    frame = pd.DataFrame(make.gaussian(rng, 5, 600), columns=list("abcde"))
    frame["b"] += 0.6 * frame["d"].shift(3, fill_value=0)
    panel = rmtcov.read(frame.to_csv(index=False).encode(), step="5min")
    assert leads(panel, 3).summary.startswith("Some series lead others by 15 minutes.")


def test_random_walks_get_no_verdict(rng):
    with pytest.warns(UserWarning):
        found = leads(with_pair(make.gaussian(rng, 10, 600)).cumsum(axis=0))
    assert found.p_value == 0.001 and found.summary.startswith("No verdict")
    assert not (found.significant or found.found or found.leaders or len(found.sure_pairs))


def test_of_a_large_panel_a_part_is_tested_and_the_words_say_so(rng, monkeypatch):
    monkeypatch.setattr("rmtcov.data.testing.leads._MOST_SERIES", 20)
    monkeypatch.setattr("rmtcov.data.testing.leads._MOST_VALUES", 20 * 600)
    panel = with_pair(make.gaussian(rng, 90, 1000))
    found = leads(panel)
    assert "2 leads series 7" in found.summary and len(found.scores) == 90
    assert "20 series" in found.summary and "the middle 600 of 1,000 steps" in found.summary
    assert leads(panel[::-1]).scores.tolist() == pytest.approx(-found.scores, abs=1e-7)
    assert sum(leads(make.market(rng, 90, 300)).significant for _ in range(20)) <= 3


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("noisy", [0, 3])
def test_series_that_only_repeat_neither_lead_nor_follow(rng, noisy):
    found = leads(
        np.c_[np.resize(rng.normal(size=(7, 4)), (300, 4)), make.gaussian(rng, noisy, 300)]
    )
    assert not found.found and (found.scores[:4] == 0).all()
