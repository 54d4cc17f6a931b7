from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.special import polygamma
from scipy.stats import multivariate_normal

import rmtcov
from rmtcov.data.cleaning import METHODS, cleaner, held_out
from rmtcov.data.cleaning.estimates import Candidate
from rmtcov.data.examples import EXAMPLES
from rmtcov.data.numerics.tails import volatility_spread
from rmtcov.data.standardised import DataError, standardise
from tests.data import panels as make
from tests.data.populations import (
    factor_model,
    loss,
    share_classes,
    shared_events,
    shared_step,
    tau_by_series,
    three_levels,
)


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def cleaned(panel, method="auto"):
    return rmtcov.clean(panel, method).covariance.to_numpy()


@pytest.mark.parametrize(
    ("case", "formula", "most"),
    [
        (three_levels, "nonlinear", 6.2),
        (partial(three_levels, tau=3), "memory", 6.5),
        pytest.param(tau_by_series, "memory", 6.5, marks=pytest.mark.slow),
        pytest.param(partial(three_levels, mu=5), "nonlinear", 6.5, marks=pytest.mark.slow),
    ],
)
def test_the_default_is_as_good_as_the_right_formula(rng, case, formula, most):
    losses = []
    for _ in range(3):
        panel, truth = case(rng)
        result = rmtcov.clean(panel)
        assert formula in result.shares and result.shares.get("tree", 0) < 0.2
        assert sum(result.shares.values()) == pytest.approx(1)
        losses.append(loss(result.covariance.to_numpy(), truth))
    assert np.mean(losses) <= most


def season(rng, steps=730, period=365):
    return 4 * np.sin(2 * np.pi * np.arange(steps) / period)[:, None] + make.gaussian(
        rng, 12, steps
    )


def slow_factor(rng):
    panel = make.gaussian(rng, 20, 600)
    panel[:, :5] += 2 * make.gaussian(rng, 1, 600, tau=40)
    return panel


SHARED = {
    "a season": season,
    "one turn of a season": partial(season, steps=365),
    "a fast cycle": partial(season, period=7),
    "a step in the middle": partial(shared_step, share=0.5),
    "a step within the first fold": partial(shared_step, share=0.08),
    "twenty events": partial(shared_events, count=20, size=12),
    "three events": partial(shared_events, count=3, size=35),
    "a slow factor under white noise": slow_factor,
}


@pytest.mark.filterwarnings("ignore:The strongest common movement")
@pytest.mark.parametrize("kind", SHARED)
def test_what_series_share_keeps_its_correlation(rng, kind):
    panel = SHARED[kind](rng)
    sample = np.corrcoef(panel.T)[0, 1]
    assert sample > 0.6
    assert rmtcov.clean(panel).correlation.iloc[0, 1] == pytest.approx(sample, abs=0.07)


@pytest.mark.parametrize(("n", "steps"), [(120, 80), (200, 120)])
def test_two_share_classes_among_many_series_stay_tied(rng, n, steps):
    panel = share_classes(rng, n, steps)
    result, sample = rmtcov.clean(panel), np.corrcoef(panel.T)
    assert rmtcov.clean(panel, "nonlinear").correlation.iloc[0, 1] < 0.7
    pairs = [0, 2], [1, 3]
    assert result.correlation.to_numpy()[pairs] == pytest.approx(sample[pairs], abs=0.02)
    assert result.eigenvalues[-1] > 0


def sectors(rng, n=90, steps=100):
    """A market, sectors of 15, and within them groups of three at a correlation of 0.75."""
    series = np.arange(n)
    truth = sum(
        share * (series[:, None] // size == series // size)
        for share, size in ((0.2, n), (0.15, 15), (0.4, 3), (0.25, 1))
    )
    return make.gaussian(rng, n, steps) @ np.linalg.cholesky(truth).T, truth


def test_the_tree_keeps_groups_that_shrinkage_flattens_whatever_their_signs_and_order(rng):
    panel, truth = sectors(rng)
    signs, order = rng.choice([-1, 1], 90), rng.permutation(90)
    result, flat = rmtcov.clean(panel), rmtcov.clean(panel, "nonlinear")
    grouped = np.isclose(truth, 0.75)
    assert result.method == "tree" and flat.clearly_worse
    assert result.correlation.to_numpy()[grouped].mean() == pytest.approx(0.75, abs=0.05)
    assert flat.correlation.to_numpy()[grouped].mean() < 0.65
    assert loss(result.covariance.to_numpy(), truth) < 0.8 * loss(flat.covariance.to_numpy(), truth)
    shuffled = cleaned((panel * signs)[:, order], "tree")
    tree = cleaned(panel, "tree") * np.outer(signs, signs)
    np.testing.assert_allclose(shuffled, tree[np.ix_(order, order)], atol=1e-8)
    np.testing.assert_allclose(cleaned(panel[::-1]), result.covariance, atol=0.1)


def test_no_other_shares_have_a_lower_loss(rng):
    standard = standardise(sectors(rng, 30, 60)[0]).standard
    tried = [Candidate(name) for name in ("sample", "nonlinear", "clip", "tree")]
    quarters = held_out.quarters_of(standard, 0, tried, lambda: None)
    best = held_out.losses(quarters, held_out.best_blend(quarters, tried[1:])).mean()
    for shares in rng.dirichlet([0.5] * 3, 100):
        other = held_out.losses(quarters, dict(zip(tried[1:], shares, strict=True)))
        assert best < other.mean() + 1e-4


def true_risk(result, truth):
    weights = result.precision.sum().to_numpy()
    return np.sqrt(weights @ truth @ weights) / weights.sum()


def test_the_held_out_risk_is_the_true_one_where_the_matrix_flatters_itself(rng):
    panel, truth = make.gaussian(rng, 150, 160) + make.gaussian(rng, 1, 160), np.eye(150) + 1
    units = rng.uniform(0.01, 0.011, 150)
    result = rmtcov.clean(panel * units)
    risk, true = result.risk, true_risk(result, truth * np.outer(units, units))
    assert risk["predicted"] == pytest.approx(result.precision.sum().sum() ** -0.5)
    assert risk["held_out"] == pytest.approx(true, rel=0.15)
    assert risk["predicted"] < 0.8 * true and "understates the risk" in result.summary
    assert "risk" not in rmtcov.clean(factor_model(rng, 10, 1000)[0]).summary


def test_a_panel_too_large_to_try_whole_says_so_and_stays_right(rng, monkeypatch):
    monkeypatch.setattr(cleaner, "_MOST_SERIES", 100)
    monkeypatch.setattr(cleaner, "MOST_DENSE", 200)
    panel, truth = factor_model(rng, 300, 160)
    panel[:, 1] = panel[:, 0] + 0.1 * panel[:, 1]
    mixing = np.eye(300)
    mixing[:2, 1] = 1, 0.1
    result = rmtcov.clean(panel)
    assert "60 of the series" in result.summary and "tree" not in result.shares
    assert result.correlation.iloc[0, 1] > 0.98
    exact = np.linalg.eigvalsh(result.correlation)[::-1]
    assert result.eigenvalues[:4] == pytest.approx(exact[:4], rel=0.01)
    assert result.eigenvalues.sum() == pytest.approx(300)
    assert result.risk["predicted"] == pytest.approx(result.precision.sum().sum() ** -0.5)
    true = true_risk(result, mixing.T @ truth @ mixing)
    assert result.risk["held_out"] == pytest.approx(true, rel=0.15)


def test_the_evidence_is_the_likelihood_of_held_out_quarters(rng):
    panel = make.planted(rng, 10, 200, (5,))
    standard, losses = (panel - panel.mean(axis=0)) / panel.std(axis=0), []
    for fold in np.array_split(np.arange(200), 4):
        seen = np.delete(standard, fold, axis=0)
        losses.append(
            -multivariate_normal(seen.mean(axis=0), np.cov(seen.T)).logpdf(standard[fold])
        )
    evidence = rmtcov.clean(panel).held_out
    assert evidence["sample"] == pytest.approx(np.mean(losses) / 10 - np.log(2 * np.pi) / 2)
    assert list(evidence.index) == ["sample", *list(METHODS)[1:], "choice"]
    assert evidence["choice"] < evidence["sample"]


def test_a_named_method_says_when_it_does_clearly_worse(rng):
    panel = season(rng)
    worse, good = (rmtcov.clean(panel, method) for method in ("memory", "nonlinear"))
    assert worse.clearly_worse and "clearly worse" in worse.summary
    assert not good.clearly_worse and "worse" not in good.summary


def test_lost_rank_is_singular_by_construction_whatever_the_memory(rng):
    panel = make.gaussian(rng, 8, 400, np.arange(8.0))
    result = rmtcov.clean(panel - panel.mean(axis=1, keepdims=True))
    assert result.rank == 7 and "singular by construction" in result.summary
    assert 0 < result.covariance.to_numpy().sum() < 1e-4  # the variance of the series' sum
    assert np.isnan(list(result.risk.values())).all()


def test_interpolated_steps_are_no_relation_between_the_series(rng):
    frame = pd.DataFrame(make.gaussian(rng, 60, 64))
    frame.iloc[20:32] = np.nan
    result = rmtcov.clean(frame.interpolate())
    assert result.rank == 60 and result.eigenvalues[-1] > 0.1


def test_a_peg_is_no_exact_relation(rng):
    panel = make.gaussian(rng, 8, 300)
    panel[:, 1] = panel[:, 0] + 0.02 * panel[:, 1]
    result = rmtcov.clean(panel)
    assert result.rank == 8 and result.correlation.iloc[0, 1] > 0.999


@pytest.mark.filterwarnings("ignore:Barely moving")
def test_a_series_that_moves_only_once_is_no_obstacle(rng):
    panel = make.gaussian(rng, 5, 100)
    panel[:, 0] = np.arange(100) == 7
    result = rmtcov.clean(panel)
    assert np.isfinite(result.held_out).all() and result.eigenvalues[-1] > 0.3


def test_precision_and_correlation_belong_to_the_covariance(rng):
    units = np.logspace(-8, 8, 6)
    result = rmtcov.clean(pd.DataFrame(make.market(rng, 6, 80) * units, columns=list("abcdef")))
    product = (result.precision @ result.covariance).to_numpy() * np.outer(units, 1 / units)
    np.testing.assert_allclose(product, np.eye(6), atol=1e-12)
    assert np.linalg.eigvalsh(result.correlation)[::-1] == pytest.approx(result.eigenvalues)
    assert list(result.correlation.index) == list("abcdef")


@pytest.mark.filterwarnings("ignore:the data look like")
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("n", "steps"), [(5, 200), (50, 50), (50, 51), (120, 30), (10, 4)])
def test_positive_definite_labelled_and_blind_to_units(rng, method, n, steps):
    panel = make.remember(make.market(rng, n, steps), 2)
    frame = pd.DataFrame(panel, columns=[f"s{k}" for k in range(n)])
    covariance = rmtcov.clean(frame, method).covariance
    assert list(covariance.index) == list(covariance.columns) == list(frame.columns)
    np.testing.assert_array_equal(covariance, covariance.T)
    assert np.linalg.eigvalsh(covariance)[0] > 0
    units = np.logspace(-5, 5, n) * np.resize([1, -1], n)
    rescaled = cleaned((panel + 1) * units, method) / np.outer(units, units)
    np.testing.assert_allclose(rescaled, covariance, atol=1e-7 * covariance.max().max())


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("n", "steps", "factor_tau", "own_tau"),
    [(100, 500, 0, 0), (300, 150, 0, 0), (100, 500, 5, 0), (100, 500, 0, 5)],
)
def test_the_market_mode_is_kept(rng, method, n, steps, factor_tau, own_tau):
    panel, _ = factor_model(rng, n, steps, factor_tau, own_tau)
    before, directions = np.linalg.eigh(np.cov(panel.T))
    after, kept = np.linalg.eigh(cleaned(panel, method))
    assert after[-1] == pytest.approx(before[-1], rel=0.1)
    assert abs(directions[:, -1] @ kept[:, -1]) > 0.99


@pytest.mark.parametrize(("steps", "holidays"), [(99, 0), (100, 0), (101, 0), (60, 10), (110, 15)])
def test_no_direction_looks_riskless_near_n_equal_t_or_with_repeated_steps(rng, steps, holidays):
    panel, _ = three_levels(rng, 100, steps)
    panel[:holidays] = 0
    for method in ("auto", "nonlinear"):
        assert np.linalg.eigvalsh(cleaned(panel, method))[0] > 0.8  # the true one is 1


def test_a_pegged_currency_and_a_jump_do_not_cost_the_market_mode():
    result = rmtcov.clean(EXAMPLES["ecb"].read())
    assert result.eigenvalues[:3] == pytest.approx(result.sample_eigenvalues[:3], rel=0.1)


def test_clipping_keeps_what_is_above_the_edge_and_levels_the_rest(rng):
    result = rmtcov.clean(0.5 * make.gaussian(rng, 1, 500) + make.gaussian(rng, 50, 500), "clip")
    assert result.eigenvalues[0] == pytest.approx(result.sample_eigenvalues[0], rel=0.02)
    assert result.eigenvalues[1:] == pytest.approx(result.sample_eigenvalues[1:].mean(), rel=0.15)


def test_a_duplicated_series_stays_a_duplicate(rng):
    covariance = cleaned(make.gaussian(rng, 9, 300)[:, [0, *range(9)]])
    assert 0.999 < covariance[0, 1] / covariance[0, 0] < 1


@pytest.mark.filterwarnings("ignore:the data look like")
def test_random_walks_get_a_warning(rng):
    steps = make.gaussian(rng, 20, 300)
    assert "random walks" in rmtcov.clean(steps.cumsum(axis=0)).summary
    assert "random walks" not in rmtcov.clean(make.remember(steps, 5)).summary


def test_the_volatility_spread_is_students_whatever_the_correlations(rng):
    panel, _ = factor_model(rng, 60, 3000)
    assert volatility_spread(standardise(panel).standard).value < 0.005
    spread = volatility_spread(standardise(make.student(rng, panel, 4)).standard)
    assert spread.value == pytest.approx(polygamma(1, 2), rel=0.1)


def test_an_unknown_method_is_refused(rng):
    with pytest.raises(
        DataError, match="one of auto, clip, nonlinear, memory, cross-validated, tree, not 'best'"
    ):
        rmtcov.clean(make.gaussian(rng, 3, 30), "best")
