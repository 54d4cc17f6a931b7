"""Waves, cycles, the slowest mode and predictability, against the truth of simulated panels."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import eigh

import rmtcov
from rmtcov.data.examples import EXAMPLES
from rmtcov.data.modes import analysis
from rmtcov.data.modes.course import course_of
from rmtcov.data.modes.resonance import measured, peak_shape
from rmtcov.data.report import dynamics
from rmtcov.plots.data.modes import choices
from tests.data import oscillating as make
from tests.data.panels import gaussian


def rng(seed=0):
    return np.random.default_rng(seed)


@pytest.fixture(scope="module")
def gauges():
    return EXAMPLES["wave"].read()


@pytest.fixture(scope="module")
def found(gauges):
    return rmtcov.modes(gauges)


def test_the_example_gives_its_period_decay_share_and_order(found):
    (wave,) = found.waves.itertuples()
    assert wave.travels and wave.period == pytest.approx(16, rel=0.05)
    assert wave.decay_low < 40 < wave.decay_high
    variances = np.linspace(0.7, 0.4, 24) ** 2
    assert wave.share == pytest.approx(np.mean(variances / (1 + variances)), rel=0.2)
    delays = -np.unwrap(np.angle(found.patterns[0])) / (2 * np.pi) * 16
    assert np.polyfit(np.arange(24), delays, 1)[0] == pytest.approx(0.5, rel=0.05)
    assert "hours" in found.summary and "first in Gauge 1," in found.summary


@pytest.mark.parametrize("name", make.PLANTED)
def test_a_planted_wave_is_found_once(name):
    (wave,) = rmtcov.modes(make.planted(rng(), name)).waves.itertuples()
    assert wave.travels and wave.period == pytest.approx(make.PLANTED[name][1][1], rel=0.08)


@pytest.mark.parametrize("name", make.OTHERS)
def test_other_oscillations_are_each_found_once(name):
    panel, periods = make.OTHERS[name]
    waves = rmtcov.modes(panel(rng())).waves
    assert sorted(waves["period"]) == pytest.approx(periods, rel=0.06)
    assert waves["travels"].tolist() == ["wave" in name] * len(periods)
    assert waves["share"].is_monotonic_decreasing


@pytest.mark.filterwarnings("ignore::rmtcov.data.standardised.DataWarning")
def test_noise_of_every_kind_seldom_shows_a_wave():
    results = {name: rmtcov.modes(noise(rng())) for name, noise in make.NOISES.items()}
    assert len([name for name, each in results.items() if len(each.waves)]) <= 2
    assert "no proof of absence" in results["white"].summary
    for each in results.values():
        json.dumps(dynamics.entry(each), allow_nan=False)


def test_a_weekday_pattern_shows_in_five_weeks():
    weeks = np.tile([[0, 0, 0, 0, 0, -8, -8], [1, 1, 0, 0, -2, 1, 1]], 5).T
    found = rmtcov.modes(weeks + 0.4 * gaussian(rng(), 2, 35))
    assert found.waves["period"][0] == pytest.approx(7, rel=0.03)
    assert found.predictable["own"] > 0.5


TIMES = np.arange(280)[:, None]


@pytest.mark.parametrize(
    ("panel", "words"),
    [
        ((-1.0) ** TIMES * [1, 2], "of 2 steps"),
        (np.cos(2 * np.pi * (TIMES - np.arange(4)) / 12.3), "wave of 12.3 steps itself"),
        (np.eye(7)[TIMES[:, 0] % 7], "harmonics at 3.5 steps and 2.33 steps"),
    ],
)
@pytest.mark.filterwarnings("ignore:Duplicated series")
def test_cycles_without_any_noise(panel, words):
    found = rmtcov.modes(panel)
    assert words in found.summary
    assert found.waves["share"].sum() == pytest.approx(1, abs=0.1)


def test_mains_hum_is_named():
    panel = gaussian(rng(), 8, 2000, 5) + make.line(rng(), 8, 2000, 0.3, 250 / 50)
    found = replace(rmtcov.modes(panel), step=pd.Timedelta("4ms"))
    assert "of 50 Hz" in found.summary and "mains hum" in found.summary


def test_the_intervals_hold_the_truth():
    held = []
    for seed in range(40):
        noise = gaussian(rng(seed), 2, 1000) @ [1, 1j]
        wave = measured(make.amplitude(rng([seed, 1]), 1000, 12, 15) + noise, 1 / 12, 0.01)
        held.append(
            [wave.period.low < 12 < wave.period.high, wave.decay.low < 15 < wave.decay.high]
        )
        assert wave.period.high - wave.period.low < 2
    assert np.mean(held, axis=0).min() >= 0.85


def test_the_peak_shape_is_the_sum_that_it_stands_for():
    lags, offsets = np.arange(-49, 50), np.array([0, 0.013, 0.3])
    terms = (1 - abs(lags) / 50) * np.exp(-0.1 * abs(lags))
    expected = np.cos(2 * np.pi * np.outer(offsets, lags)) @ terms
    np.testing.assert_allclose(peak_shape(offsets, 0.1, 50), expected, rtol=1e-3)


def test_reversed_time_reverses_the_order_and_nothing_else(gauges, found):
    back = rmtcov.modes(gauges.frame.to_numpy()[::-1])
    pd.testing.assert_frame_equal(back.waves, found.waves, rtol=0.01)
    np.testing.assert_allclose(back.patterns, found.patterns.to_numpy().conj(), atol=0.01)
    np.testing.assert_allclose(back.eigenvalues, found.eigenvalues, atol=1e-8)
    assert back.slowest == pytest.approx(found.slowest)


def test_the_order_and_the_units_of_the_series_do_not_matter(gauges, found):
    other = rmtcov.modes(gauges.frame.iloc[:, ::-1] * np.geomspace(1e-6, 1e6, 24) + 3)
    pd.testing.assert_frame_equal(other.waves, found.waves, rtol=1e-3)
    np.testing.assert_allclose(other.patterns[::-1], found.patterns, atol=1e-3)
    assert other.predictable == pytest.approx(found.predictable)


@pytest.mark.parametrize(("n", "steps"), [(100, 1000), (400, 300)])
def test_held_out_steps_undo_the_slow_mode_that_noise_invents(n, steps):
    found = rmtcov.modes(gaussian(rng(), n, steps, 5))
    assert found.slowest == pytest.approx(5, rel=0.4)
    assert found.slowest_in_sample > 12
    assert len(found.eigenvalues) == found.noise.n == (n if n < steps else steps // 8)
    assert found.noise.estimator.whiten and found.noise.steps == steps


def test_the_sample_figures_are_those_of_the_series_themselves(gauges, found):
    x = (gauges.frame - gauges.frame.mean()).to_numpy()
    lagged = x[1:].T @ x[:-1]
    expected = np.linalg.eigvals(lagged @ np.linalg.inv(x.T @ x))
    np.testing.assert_allclose(np.sort_complex(found.eigenvalues), np.sort_complex(expected))
    top = eigh(lagged + lagged.T, x[1:].T @ x[1:] + x[:-1].T @ x[:-1], eigvals_only=True)[-1]
    assert found.slowest_in_sample == pytest.approx(-1 / np.log(top))


def test_predictability_tells_own_memory_from_leads():
    own = rmtcov.modes(gaussian(rng(), 10, 3000, -1 / np.log(0.6))).predictable
    assert own == pytest.approx({"own": 0.36, "all": 0.36}, abs=0.02)
    led = gaussian(rng(), 10, 3000)
    led[1:, 5:] += led[:-1, :5]
    assert rmtcov.modes(led).predictable == pytest.approx({"own": 0, "all": 0.25}, abs=0.02)


def test_random_walks_get_no_verdict():
    walks = (gaussian(rng(), 10, 600) + make.wave(rng(), 10, 600, 2, 12, 30)).cumsum(axis=0)
    with pytest.warns(UserWarning):
        found = rmtcov.modes(walks)
    assert found.waves.empty and not choices(found) and found.summary.startswith("No verdict")


def test_of_a_long_recording_the_start_is_analysed_and_that_is_said(monkeypatch, gauges):
    monkeypatch.setattr(analysis, "first_steps", lambda standard, _: standard[:960])
    assert "rests on the first 40 days" in rmtcov.modes(gauges).summary


def test_a_long_course_is_small_and_keeps_its_cycle():
    values = np.cos(2 * np.pi * np.arange(500_000) / 120)
    course = course_of(values, pd.RangeIndex(len(values)), 120)
    assert len(course.values) <= 4000 and course.values.max() > 0.95


def test_progress_reaches_its_total():
    calls = []
    rmtcov.modes(gaussian(rng(), 5, 200), progress=lambda *call: calls.append(call))
    assert [done for done, _ in calls] == list(range(1, calls[0][1] + 1))


def test_the_figures_show_the_confirmed_wave(found):
    traces = {trace.name: trace for trace in found.plot().data}
    true = np.exp(-1 / 40 + 2j * np.pi / 16)
    assert abs(complex(traces["Wave"].x[0], traces["Wave"].y[0]) - true) < 0.03
    ring = traces["Its eigenvalue"]
    assert complex(ring.x[0], ring.y[0]) == pytest.approx(found.eigenvalues[0], abs=1e-6)
    assert "Noise" in traces
    times = found.plot("pattern", mode=0).data[0].x
    assert times[-1] - times[0] == pytest.approx(11.5, abs=1)
    assert found.plot("course", mode="slowest").layout.xaxis.type == "date"
    assert len(choices(found)) == 2
    with pytest.raises(ValueError, match="mode must be one of 0, 'slowest', not 3"):
        found.plot("pattern", mode=3)


def test_names_stay_text_in_the_figures(gauges):
    found = rmtcov.modes(gauges.frame.add_prefix("<b>$"))
    figures = json.dumps([chart.figure for pair in choices(found).values() for chart in pair])
    assert "<b>" not in figures and "&lt;b&gt;" in figures
