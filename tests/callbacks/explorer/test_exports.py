import io
import json

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

import rmtcov
from tests.callbacks.explorer.answers import array, traces

SMALL = "r=0.5&n=24&samples=3&seed=5"
LAGGED = f"{SMALL}&estimator=lagged&estimator.lag=1"
MARKET = "assets=market&assets.alpha=0.9&assets.beta=0.5&assets.gamma=0.3&view=outliers"


@pytest.fixture
def run_snippet(ask, monkeypatch):
    """Runs a view's snippet, and returns the figures that it shows."""

    def run(link):
        shown = []
        monkeypatch.setattr(go.Figure, "show", lambda figure: shown.append(figure))
        exec(ask("export", link=link, what="snippet")["text"], {})
        return shown

    return run


def test_the_snippet_draws_the_same_points_and_curve(ask, run_snippet):
    link = f"{LAGGED}&real=true"
    plane, radial = run_snippet(link)
    batches = [array(ask("batch", link=link, source=0, k=k)["re"]) for k in range(3)]
    assert np.array_equal(plane.data[0].x, np.concatenate(batches)[:72])
    assert np.hypot(plane.data[1].x, plane.data[1].y)[:-1] == pytest.approx(0.75**0.5)
    served = traces(ask("theory", link=link)["panels"][1])["Theory"]
    assert np.array_equal(radial.data[1].y, array(served["y"]))


@pytest.mark.parametrize(
    "link",
    [
        f"{SMALL}&log=true&distribution=levy&distribution.alpha=1.5&independent=true",
        f"{SMALL}&view=compare",
        f"{SMALL}&view=edges&zoom=0,1,-1,4",
        f"{SMALL}&{MARKET}",
        f"{LAGGED}&{MARKET}",
        f"{LAGGED}&view=map",
        f"{LAGGED}&view=made",
        "r=0.1&n=2&view=made",
        f"{SMALL}&view=threshold&assets.factors=3&distribution=student-slow&distribution.mu=5",
        f"{SMALL}&view=threshold&assets.factors=3",
        f"{LAGGED}&view=surface",
        f"{LAGGED}&view=phase",
        f"{LAGGED}&erfc=true&overlays=abel",
        f"{LAGGED}&assets.tau=2&distribution=student-per-step&distribution.mu=5",
    ],
)
def test_every_view_has_a_snippet_that_runs_and_a_table(ask, run_snippet, link):
    figures = run_snippet(link)
    assert len(figures) == len(ask("theory", link=link)["panels"])
    assert all(figure.data for figure in figures)
    text = ask("export", link=link, what="curves")["text"]
    table = pd.read_csv(io.StringIO(text), comment="#")
    assert table.empty == ("per-step" in link)


def test_the_table_of_curves_carries_its_scenario(ask):
    text = ask("export", link="r=0.25", what="curves")["text"]
    stored = json.loads(text.splitlines()[1].removeprefix("# scenario: "))
    assert rmtcov.Scenario.from_dict(stored) == rmtcov.Scenario(r=0.25)
    density = pd.read_csv(io.StringIO(text), comment="#").query("curve == 'density'")
    assert np.trapezoid(density.y, density.x) == pytest.approx(1, abs=1e-3)


def test_a_saved_scenario_loads_again(ask):
    link = f"{LAGGED}&assets.variances=1,5&assets.tau=0.5,2.5"
    saved = ask("export", link=link, what="scenario")["text"]
    loaded, opened = (
        ask("open", name="s.json", file=saved)["values"],
        ask("open", link=link)["values"],
    )
    assert loaded | {"samples": "3", "seed": "5"} == opened
