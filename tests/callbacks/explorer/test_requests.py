"""Monte Carlo requests, broken links and files, and what the server refuses."""

import re

import numpy as np
import pytest
from dash import html

import rmtcov
from callbacks.explorer import sampling
from rmtcov.plots.style import typed
from rmtcov.service import Busy
from tests.callbacks.explorer.answers import array, words

LINK = "r=0.5&n=30&estimator=lagged&estimator.lag=1&seed=4"
SCENARIO = rmtcov.Scenario(r=0.5, n=30, estimator=rmtcov.Lagged(lag=1))


def test_a_batch_holds_the_librarys_eigenvalues(ask):
    batch = ask("batch", link=f"{LINK}&real=true&independent=true", source=0, k=0)
    expected = rmtcov.simulate(SCENARIO, batch["count"], seed=4, real=True).eigenvalues
    assert np.array_equal(array(batch["re"]) + 1j * array(batch["im"]), expected.ravel())


def sent(eigenvalues):
    values = np.ravel(eigenvalues)
    return {"re": typed(values.real, "f8"), "im": typed(values.imag, "f8")}


def test_the_distance_tells_a_right_law_from_a_wrong_one(ask):
    values = rmtcov.simulate(SCENARIO, 60).eigenvalues
    right = ask("distance", link=f"{LINK}&erfc=true", values=[sent(values)])
    assert "agrees" in words(right["numbers"])
    assert right["traces"][0]["name"].startswith("erfc, fitted q = ")
    for wrong, aspect in [(1.5 * values, "radii"), (abs(values), "angles")]:
        numbers = words(ask("distance", link=LINK, values=[sent(wrong)])["numbers"])
        assert f"differs in {aspect}" in numbers


def test_each_overlay_gets_its_own_score(ask):
    scenario = rmtcov.Scenario(r=2, n=200, estimator=rmtcov.Lagged(lag=1))
    values = [sent(rmtcov.simulate(scenario, 10).eigenvalues)]
    link = "r=2&n=200&estimator=lagged&estimator.lag=1&overlays=abel"
    ours, abel, _ = map(words, ask("distance", link=link, values=values)["numbers"])
    assert "agrees" in ours
    assert abel.startswith("Abel transform")
    assert "differs" in abel


def test_side_by_side_each_verdict_names_its_panel(ask):
    equal_time = rmtcov.simulate(rmtcov.Scenario(r=0.5, n=30), 20).eigenvalues
    values = [sent(equal_time), sent(2 * rmtcov.simulate(SCENARIO, 20).eigenvalues)]
    answer = ask("distance", link=f"{LINK}&view=compare", values=values)
    left, right, outside = map(words, answer["numbers"])
    assert "finite" not in outside  # which does not explain a law that differs
    assert re.match("Equal-time: gap.* agrees", left)
    assert re.match("Lagged: gap.* differs", right)
    numbers = words(ask("theory", link=f"{LINK}&view=compare")["parts"]["numbers"])
    assert re.match("Equal-time: edges.*Lagged: radius", numbers)


def test_a_busy_server_says_so(ask, monkeypatch):
    def busy(*_):
        raise Busy

    monkeypatch.setattr(sampling, "run_batch", busy)
    assert ask("batch", link=LINK, source=0, k=0) == {"busy": True}


@pytest.mark.parametrize(
    ("channel", "fields", "said"),
    [
        ("theory", {}, "link"),
        ("theory", {"link": ["r=1"]}, "must be of type str"),
        ("theory", {"link": "r=" + "1" * 200_000}, "100,000 characters"),
        ("theory", {"link": "r=0"}, "above 0"),
        ("theory", {"link": "r=1&n=5000"}, "at most 2,000"),
        ("theory", {"link": "r=1&pin.r=1&pin.n=5000"}, "at most 2,000"),
        ("theory", {"link": "r=1&assets.variances=" + ",".join("1" * 21)}, "sectors"),
        ("theory", {"link": "r=1&overlays=mine"}, "'mine'"),
        ("batch", {"link": LINK, "source": 1, "k": 0}, "source"),
        ("batch", {"link": LINK, "source": 0, "k": -1}, "-1"),
        ("batch", {"link": LINK, "source": 0, "k": True}, "type int"),
        ("batch", {"link": LINK, "source": 0, "k": 9000}, "at most 10,000"),
        ("batch", {"link": "r=1e-6", "source": 0, "k": 0}, "at most 100,000"),
        ("batch", {"link": "r=1e6", "source": 0, "k": 0}, "round(n/r)"),
        ("distance", {"link": LINK, "values": []}, "1 arrays"),
        ("distance", {"link": LINK, "values": [7]}, "whole samples"),
        ("distance", {"link": LINK, "values": [sent(np.ones(31))]}, "whole samples"),
        ("distance", {"link": LINK, "values": [sent([np.nan] * 30)]}, "finite"),
    ],
)
def test_a_bad_request_gets_a_clear_refusal(ask, channel, fields, said):
    answer = ask(channel, **fields)
    assert said in answer["problem"]
    assert answer["fields"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("r = 1", "not JSON"),
        ("[" * 90_000, "not JSON"),
        (" " * 100_001, "at most 100 kB"),
        ('{"r": 1, "size": 3}', "size is an unknown key"),
        ('{"r": 1, "n": 9000}', "at most 2,000"),
    ],
    ids=range(5),
)
def test_a_bad_file_is_named_and_opens_nothing(ask, text, said):
    answer = ask("open", name="s.json", file=text)
    assert answer["values"] is None
    assert answer["message"].startswith("s.json was not loaded: ")
    assert said in answer["message"]


def test_every_callback_hangs_on_ids_that_some_page_has(client):
    from layouts import data, shell
    from layouts.explorer.page import page

    ids = {*html.Div([shell.frame(), page({}), data.page()])}
    for callback in client.get("/_dash-dependencies").json:
        outputs = re.findall(r"([\w-]+)\.\w+", callback["output"])
        assert {*outputs, *(each["id"] for each in callback["inputs"] + callback["state"])} <= ids


@pytest.mark.parametrize(
    ("link", "named", "kept"),
    [
        ("r=-2&seed=7", "r must be a finite number that is above 0, not -2", {"seed": "7"}),
        ("r=0.3&estimator=lagged&estimator.lag=x", "'x'", {"r": "0.3", "estimator.lag": "1"}),
        ("r=0.3&assets=bonds&assets.yield=2", "'bonds'", {"r": "0.3", "assets": "sectors"}),
        ("r=0.3&assets.variances=1,-5&assets.shares=0.5,0.5", "-5", {"assets.variances": "1"}),
        ("r=0.3&pin.r=0&view=map", "pin.r", {"view": "map"}),
        ("r=0.3&v=9", "'9'", {"r": "0.3"}),
        ("preset=fig99", "'fig99'", {"estimator.lag": "10"}),
        ("lesson=noise-9", "'noise-9'", {"lesson": ""}),
        ("r=0.3&n=1e9", "1,000,000,000", {"preset": "welcome"}),
    ],
)
def test_a_broken_link_names_the_bad_value_and_keeps_the_rest(ask, link, named, kept):
    answer = ask("open", link=link)
    assert named in answer["message"]
    assert kept.items() <= answer["values"].items()
