import numpy as np
import pytest

from callbacks.explorer import solving
from rmtcov import NotConverged
from tests.callbacks.explorer.answers import array, traces, words

NOISE = "r=0.5&estimator=lagged&estimator.lag=1"


def test_the_density_is_marchenko_pastur(ask):
    answer = ask("theory", link="r=0.25")
    drawn = traces(answer["panels"][0])
    x, y = array(drawn["Theory"]["x"]), array(drawn["Theory"]["y"])
    exact = np.sqrt(np.maximum((2.25 - x) * (x - 0.25), 0)) / (2 * np.pi * 0.25 * x)
    assert y == pytest.approx(exact, abs=2e-3)
    assert array(drawn["Edges"]["x"]) == pytest.approx([0.25, 2.25])
    assert "0.25 to 2.25" in words(answer["parts"]["numbers"])


@pytest.mark.parametrize("variance", [1e-50, 1e50])
def test_scales_beyond_single_precision_are_drawn(ask, variance):
    drawn = traces(
        ask("theory", link=f"r=0.25&assets.variances={variance:.0e}".replace("+", ""))["panels"][0]
    )
    assert array(drawn["Edges"]["x"]) / variance == pytest.approx([0.25, 2.25])


def test_a_ring_is_stated_with_its_zero_modes(ask):
    numbers = words(ask("theory", link="r=2&estimator=lagged&estimator.lag=1")["parts"]["numbers"])
    assert "0.7071 to 2.449" in numbers  # (r − 1)^(3/2)/√r and √(r(1 + r))
    assert "Zero modes 50%" in numbers
    assert "1 hole" in numbers


def test_a_spectrum_without_an_edge_gets_contours_that_hold_half_and_most_of_it(ask):
    link = f"{NOISE}&distribution=student-per-step&distribution.mu=3"
    drawn = traces(ask("theory", link=link)["panels"][0])
    batch = ask("batch", link=link, source=0, k=0)
    moduli = np.hypot(array(batch["re"]), array(batch["im"]))
    for share in (0.5, 0.9):
        radius = np.nanmax(array(drawn[f"Theory: {share:.0%} inside"]["x"]))
        assert (moduli < radius).mean() == pytest.approx(share, abs=0.04)


def test_side_by_side_has_both_estimators_and_both_runs(ask):
    answer = ask("theory", link="r=0.5&view=compare")
    assert [panel["kind"] for panel in answer["panels"]] == ["density", "plane"]
    assert answer["run"]["sources"] == 2


def test_a_zoomed_map_is_solved_for_the_window(ask):
    link = f"{NOISE}&view=map&zoom=0.1,0.2,-0.3,0.05"
    heatmap = ask("theory", link=link, draft=True)["panels"][0]["figure"]["data"][0]
    x, y = array(heatmap["x"]), array(heatmap["y"])
    assert [x[0], x[-1], y[0], y[-1]] == pytest.approx([0.1, 0.2, -0.3, 0.05], abs=0.01)


def test_a_zoomed_curve_gains_points_there(ask):
    def points(link):
        x = array(traces(ask("theory", link=link)["panels"][0])["Theory"]["x"])
        return ((x > 1) & (x < 1.01)).sum()

    assert points("r=0.5&zoom=1,1.01,0,1") > 50 > points("r=0.5")


def test_the_outlier_view_holds_the_bulk_and_the_outlier(ask):
    link = "r=0.5&n=400&assets=market&assets.alpha=0.9&assets.beta=0.03&assets.gamma=0.5"
    far = ask("theory", link=f"{link}&view=outliers")["panels"][0]
    (outlier,) = array(traces(far)["Outlier"]["x"])
    low, high = 10.0 ** np.array(far["figure"]["layout"]["xaxis"]["range"])
    assert outlier == pytest.approx(14.0, abs=0.01)
    assert low < array(traces(far)["Edges"]["x"]).min() < outlier < high


def test_without_theory_monte_carlo_stands_alone(ask):
    link = f"{NOISE}&assets.tau=2&distribution=student-per-step&distribution.mu=5"
    answer = ask("theory", link=link)
    assert "No theory here" in words(answer["parts"]["notices"])
    assert "translation symmetry" in words(answer["parts"]["notices"])
    assert all(list(traces(panel)) == ["Monte Carlo"] for panel in answer["panels"])
    assert answer["run"]["comparison"] is None
    for view in ("map", "surface", "edges", "phase", "compare"):
        assert "No theory" in words(ask("theory", link=f"{link}&view={view}")["parts"]["notices"])


def test_a_failed_solve_is_said_and_neither_drawn_nor_kept(ask, monkeypatch):
    def fail(*_, **__):
        raise NotConverged("Newton stalled")

    with monkeypatch.context() as patch:
        patch.setattr(solving, "solve", fail)
        failed = ask("theory", link="r=0.123")
    assert "Newton stalled" in words(failed["parts"]["notices"])
    assert "Theory" not in traces(failed["panels"][0])
    assert "Theory" in traces(ask("theory", link="r=0.123")["panels"][0])


def test_a_long_lag_offers_the_switch_which_keeps_the_points(ask):
    link = "r=0.5&estimator=lagged&estimator.lag=50"
    short, exact = (ask("theory", link=link + more) for more in ("", "&estimator.finite_lag=true"))
    notice = words(ask("lag", link=link)["notice"])
    assert "25% of T" in notice
    assert "Use the finite-lag theory" in notice
    assert ask("lag", link=exact["link"])["notice"] is None
    assert exact["run"]["key"] == short["run"]["key"]
    assert ask("lag", link=NOISE)["notice"] is None


def test_overlays_are_off_until_asked_for(ask):
    plain = ask("theory", link=NOISE)
    assert {"abel", "erfc"} <= {*plain["offers"]}
    assert list(traces(plain["panels"][1])) == ["Monte Carlo", "Theory"]
    names = traces(ask("theory", link=f"{NOISE}&overlays=abel&erfc=true")["panels"][1])
    assert {"Abel transform", "erfc, predicted q = 1.15"} <= names.keys()


def test_a_sample_too_large_leaves_the_theory(ask):
    answer = ask("theory", link="r=0.0001&n=1000")
    assert answer["run"] is None
    assert "at most 100,000" in words(answer["parts"]["notices"])
    assert "Theory" in traces(answer["panels"][0])


def test_several_drafts_are_each_what_one_would_be_and_a_bad_one_spoils_no_other(ask, monkeypatch):
    monkeypatch.setattr("callbacks.explorer.drawing._DRAFTS_SECONDS", 600)
    links = ["r=0.25&n=20", "r=-1", "r=0.5&n=20"]
    first, bad, last = ask("drafts", links=links, since=17)["drafts"]
    assert list(bad["fields"]) == ["r"]
    for draft, link in ((first, links[0]), (last, links[2])):
        assert draft == ask("theory", link=link, draft=True)

    monkeypatch.setattr("callbacks.explorer.drawing._DRAFTS_SECONDS", 0)
    assert ask("drafts", links=links, since=17)["drafts"] == [first]
    assert "1 to 8 links" in ask("drafts", links=links * 3, since=17)["problem"]
