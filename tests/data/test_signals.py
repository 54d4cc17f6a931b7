import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import rmtcov
from rmtcov.data.numerics.autoregression import one_step, whitening_filters
from tests.data import panels as make
from tests.data.panels import above_plain_edge


@pytest.fixture
def rng():
    return np.random.default_rng(0)


NOISES = {
    "memory": lambda rng: make.gaussian(rng, 30, 150, 4),
    "memory, N > T": lambda rng: make.gaussian(rng, 60, 40, 2),
    "random walks": lambda rng: make.gaussian(rng, 20, 100).cumsum(axis=0),
    "fat tails": lambda rng: make.student(rng, make.gaussian(rng, 30, 150), 3),
}


@pytest.mark.parametrize("noise", NOISES)
def test_noise_that_crosses_the_plain_edge_has_no_signals(rng, noise):
    results = [rmtcov.signals(rmtcov.read(NOISES[noise](rng), "as-is")) for _ in range(40)]
    assert sum(result.count > 0 for result in results) <= 4
    assert min(above_plain_edge(x.eigenvalues, x.noise.steps) for x in results) > 0


@pytest.mark.parametrize(
    ("n", "steps", "strengths", "tau"),
    [(80, 400, (40, 6, 2), 0), (80, 400, (30, 10), 3), (150, 60, (40, 20), 0), (5, 1000, (4,), 0)],
)
def test_planted_factors_are_counted(rng, n, steps, strengths, tau):
    panel = make.planted(rng, n, steps, strengths, tau) * rng.uniform(0.001, 0.1, n) + 5
    result = rmtcov.signals(panel)
    assert result.count == len(strengths) == np.sum(result.eigenvalues > result.threshold)


@pytest.mark.parametrize(("n", "spread"), [(4, 1), (8, 1), (16, 3)])
def test_average_referenced_noise_has_lost_rank_and_no_signal(rng, n, spread):
    results = []
    for _ in range(6):
        noise = make.gaussian(rng, n, 2000) * np.geomspace(1, spread, n)
        results.append(rmtcov.signals((noise - noise.mean(axis=1, keepdims=True)).round(2)))
    assert sum(result.count > 0 for result in results) <= 1
    assert all(f"rank {n - 1} of {n}: they add up" in result.summary for result in results)


def test_lost_rank_hides_no_true_signal(rng):
    panel = make.planted(rng, 30, 3000, (0.8,))
    assert rmtcov.signals(panel - panel.mean(axis=1, keepdims=True)).count == 1
    doubled = rmtcov.signals(pd.DataFrame(panel).assign(copy=2 * panel[:, 4]))
    assert (doubled.count, doubled.rank) == (2, 30)
    assert "4 and copy are tied" in doubled.summary


@pytest.mark.parametrize("steps", [19, 20, 21, 22])
def test_too_few_steps_are_no_lost_rank(rng, steps):
    assert all(rmtcov.signals(make.gaussian(rng, 20, steps)).rank == 20 for _ in range(5))


def test_seasons_with_unrelated_phases_are_no_signal(rng):
    def panel():
        angles = 2 * np.pi * (np.arange(600)[:, None] / 150 + rng.random(12))
        return np.sin(angles) + make.gaussian(rng, 12, 600)

    assert sum(rmtcov.signals(panel()).count > 0 for _ in range(10)) <= 1


def test_a_season_is_a_signal_in_five_series_and_undecided_in_two(rng):
    panel = 6 * np.sin(np.arange(360) * np.pi / 6)[:, None] + make.gaussian(rng, 5, 360)
    assert rmtcov.signals(panel).count == 1
    pair = rmtcov.signals(panel[:, :2] + make.gaussian(rng, 2, 360))
    assert pair.inconclusive and "clearly correlated in this sample" in pair.summary


def test_a_few_dominant_factors_are_told_from_many_detectable_ones(rng):
    result = rmtcov.signals(make.planted(rng, 100, 1500, (60, 25, *np.linspace(2.5, 1.2, 12))))
    assert result.count >= 12 and result.dominant == 2
    assert "the first 2 are dominant" in result.summary


def test_loadings_name_the_series_in_a_signal(rng):
    frame = pd.DataFrame(make.gaussian(rng, 20, 2000), columns=list("abcdefghijklmnopqrst"))
    frame[["c", "k", "s"]] += make.gaussian(rng, 1, 2000)
    result = rmtcov.signals(frame)
    loadings = result.loadings["signal 1"]
    np.testing.assert_allclose(loadings[["c", "k", "s"]], np.sqrt(2 / 3), atol=0.03)
    assert loadings.drop(["c", "k", "s"]).abs().max() < 0.15
    assert result.eigenvalues == pytest.approx(np.linalg.eigvalsh(frame.corr())[::-1])


def test_the_noise_scenario_ends_near_the_threshold(rng):
    result = rmtcov.signals(make.planted(rng, 100, 500, (50,), tau=3))
    assert result.noise.assets.tau == pytest.approx(3, rel=0.1)
    assert rmtcov.theory(result.noise).edges[-1][1] == pytest.approx(result.threshold, rel=0.2)


def test_autoregressions_are_recovered(rng):
    short = make.gaussian(rng, 4000, 50, 2)
    assert one_step(short - short.mean(axis=0)).mean() == pytest.approx(np.exp(-0.5), abs=0.01)
    cycles = lfilter([1], [1, -1.2, 0.7], make.gaussian(rng, 30, 1000), axis=0)
    assert whitening_filters(cycles).mean(axis=0) == pytest.approx([1, -1.2, 0.7], abs=0.02)
