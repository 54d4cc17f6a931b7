"""What the explorer says of c(t) c(0)⁻¹, of waves, of strays and of phases."""

import json
import math

import numpy as np
import pytest

import rmtcov
from layouts.lessons import steps
from layouts.links import from_values, split_query, to_query
from rmtcov.plots.dynamics import times_in_words
from tests.callbacks.explorer.answers import array, traces, words

DYNAMICS = "estimator=lagged&estimator.lag=1&estimator.whiten=true"
WAVE = "r=0.25&n=40&assets.factors=1&assets.factor_tau=15&assets.factor_period=10"


def compared(ask, link):
    batch = ask("batch", link=link, source=0, k=1)
    return ask("distance", link=link, values=[batch])["numbers"], batch


def test_the_longest_decay_time_of_white_noise_is_that_of_the_radius(ask):
    answer = ask("theory", link=f"r=0.25&{DYNAMICS}")
    said = words(answer["parts"]["numbers"])
    assert f"{-1 / math.log(0.5):.3g} steps by noise; the true one is 0" in said
    circle = traces(answer["panels"][0])["Unit circle"]
    assert np.hypot(array(circle["x"]), array(circle["y"])) == pytest.approx(1)
    assert not {"abel", "erfc", "edges"} & {*answer["offers"]}


def test_the_lesson_quotes_the_decay_time_on_its_screen(ask):
    step = steps()["dynamics-3"]
    said = words(ask("theory", link=to_query(step.state))["parts"]["numbers"])
    assert f"{float(said.split()[3]):.2g} steps" in step.text


def test_a_wave_is_read_back_from_its_outlier(ask):
    answer = ask("theory", link=f"{WAVE}&{DYNAMICS}")
    for name in ("Outlier", "True eigenvalue"):
        assert "period 10 steps, decay time 15 steps" in traces(answer["panels"][0])[name]["text"]
    assert "0.7568 ± 0.5499i period 10, decay time 15" in words(answer["parts"]["numbers"])


@pytest.mark.parametrize(
    ("value", "lag", "said"),
    [
        (-math.exp(-1), 1, "period 2 steps, decay time 1 step"),
        (math.exp(-0.5), 3, "no period, decay time 6 steps"),
        (1.1j, 2, "period 8 steps or an alias, no decay"),
    ],
)
def test_times_in_words(value, lag, said):
    assert times_in_words(value, lag) == said


def test_a_plot_of_the_library_tells_the_times_of_its_dots():
    scenario = from_values(split_query(f"{WAVE}&{DYNAMICS}")).scenario
    dots = rmtcov.simulate(scenario, 1).plot().data[0]
    assert dots.text[7] == times_in_words(complex(dots.x[7], dots.y[7]), 1)


@pytest.mark.parametrize(
    ("estimator", "threshold", "modulus"),
    [
        (DYNAMICS, 1 / math.log(2), lambda tau: np.exp(-1 / tau)),
        (
            "estimator=lagged&estimator.lag=1",
            math.sqrt(0.25 * 1.25) * math.exp(1 / 15) - 0.25,
            lambda ell: (ell + 0.25) * math.exp(-1 / 15),
        ),
    ],
)
def test_a_waves_threshold_follows_the_closed_form(ask, estimator, threshold, modulus):
    drawn = traces(ask("theory", link=f"{WAVE}&{estimator}&view=threshold")["panels"][0])
    x, y = (array(drawn["Theory"][name]) for name in "xy")
    seen = np.isfinite(y)
    assert x[seen].min() == pytest.approx(threshold, rel=0.01)
    assert y[seen] == pytest.approx(modulus(x[seen]), rel=1e-4)
    x, y = (array(drawn["Monte Carlo"][name]) for name in "xy")
    assert np.mean((y / modulus(x))[x > 2 * threshold]) == pytest.approx(1, abs=0.12)


def test_the_series_on_show_carry_the_wave(ask):
    series = ask("theory", link=f"{WAVE}&{DYNAMICS}&real=true&view=made")["panels"][0]
    first, second = (array(trace["y"]) for trace in series["figure"]["data"][-2:])
    z = first - first.mean() + 1j * (second - second.mean())
    assert abs(np.angle(np.vdot(z[:-1], z[1:]))) == pytest.approx(2 * np.pi / 10, rel=0.15)


def test_too_few_steps_get_a_sentence(ask):
    assert "more observations than series" in ask("theory", link=f"r=1&{DYNAMICS}")["fields"]["r"]


def test_dots_in_the_hole_are_counted_and_remedies_offered(ask):
    link = "r=0.832&n=200&assets.tau=19&estimator=lagged&estimator.lag=2"
    numbers, seamed = compared(ask, link)
    assert "agrees in part" in words(numbers)
    assert "most of those lie in a hole" in words(numbers)
    offered = [json.loads(it["props"]["data-set"]) for it in numbers[-1]["props"]["children"][1:]]
    assert offered == [{"periodic": "true"}, {"n": "400", "samples": "20"}]
    numbers, periodic = compared(ask, f"{link}&periodic=true")
    assert periodic != seamed
    assert "periodic" not in words(numbers)


def test_a_gap_under_steep_weights_is_explained(ask):
    said = words(compared(ask, f"r=0.5&n=100&{DYNAMICS}&estimator.ewma=6")[0])
    assert "differs" in said
    assert "only slowly" in said


def test_a_soft_rim_gets_a_count_and_no_warning(ask):
    said = words(compared(ask, f"r=0.25&n=40&{DYNAMICS}")[0])
    assert "Outside the shade" in said
    assert "in part" not in said
    assert "miss" not in said


def test_the_phase_diagram_fills_in_batch_by_batch(ask):
    link = "r=0.1&assets.variances=1,5&view=phase"
    first, last = (ask("phases", link=link, batches=count) for count in (1, 100))
    assert (first["finished"], last["finished"]) == (False, True)
    assert {*np.ravel(first["cells"]["text"])} == {"1 band", "2 bands", "not solved yet"}
    assert {*np.ravel(last["cells"]["text"])} == {"1 band", "2 bands"}
    assert "view" in ask("phases", link="r=0.1", batches=1)["fields"]
