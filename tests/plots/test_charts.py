"""What `law.plot` and `run.plot` draw."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import rmtcov
from rmtcov.plots.charts import kinds
from rmtcov.plots.formatting import pinned_name
from rmtcov.plots.marks import region
from rmtcov.spectra.picture import picture

WHITE = rmtcov.Scenario(r=0.25, n=60)
LAGGED = rmtcov.Scenario(r=0.5, n=30, assets=rmtcov.Sectors(tau=2), estimator=rmtcov.Lagged(lag=1))


def traces(figure):
    return {trace.name: trace for trace in figure.data}


def test_a_histogram_lies_under_marchenko_pastur():
    drawn = traces(rmtcov.theory(WHITE).plot(rmtcov.simulate(WHITE, 40)))
    x, y = drawn["Theory"].x, drawn["Theory"].y
    exact = np.sqrt(np.maximum((2.25 - x) * (x - 0.25), 0)) / (2 * np.pi * 0.25 * x)
    assert y == pytest.approx(exact, abs=2e-3)
    sides, heights = drawn["Monte Carlo"].x, drawn["Monte Carlo"].y[:-1]
    middles = (sides[1:] + sides[:-1]) / 2
    assert np.diff(sides) @ np.abs(heights - np.interp(middles, x, exact)) < 0.1
    assert list(drawn["True eigenvalue"].x) == [1]


def test_the_true_lagged_eigenvalue_is_the_autocovariance():
    drawn = traces(rmtcov.theory(LAGGED).plot())
    assert "Monte Carlo" not in drawn
    assert drawn["True eigenvalue"].x == pytest.approx([np.exp(-1 / 2)])


@pytest.mark.parametrize("kind", kinds())
def test_every_kind_is_a_valid_figure(kind):
    planted = {"assets": rmtcov.Sectors(factors=[3])} if "factor" in kind else {}
    scenario = WHITE if kinds()[kind].needs_lagged is False else LAGGED
    scenario = scenario.model_copy(update={"n": 2} if kind == "ellipse" else planted)
    figure = rmtcov.theory(scenario).plot(rmtcov.simulate(scenario, 2), kind=kind)
    assert figure.data
    assert all(trace.x is not None or trace.z is not None for trace in figure.data)


def test_the_marks_on_logarithmic_axes_are_within_their_range():
    figure = rmtcov.theory(WHITE).plot(log=True)
    heights = np.log10(traces(figure)["Edges"].y.astype(float)) - figure.layout.yaxis.range[0]
    assert ((heights > 0) & (heights < 1e-3)).all()


def test_a_general_model_is_drawn():
    model = rmtcov.Factorised(c=np.eye(4), a=np.eye(16))
    drawn = traces(rmtcov.theory(model).plot(rmtcov.simulate(model, 3)))
    assert drawn["Edges"].x == pytest.approx([0.25, 2.25], rel=1e-3)


def test_an_approximate_borderline_says_so():
    exact = picture(LAGGED)
    rough = replace(exact, solver=replace(exact.solver, approximate=True))
    (sure,), (unsure,) = (region(each, "Theory", "red") for each in (exact, rough))
    assert (sure["name"], sure["line"].get("dash")) == ("Theory", None)
    assert (unsure["name"], unsure["line"]["dash"]) == ("Theory (approximate)", "dash")


def test_a_pinned_curve_is_named_by_what_differs():
    slow = rmtcov.StudentSlow(mu=4)
    pin = LAGGED.model_copy(update={"r": 2.0, "distribution": slow})
    assert pinned_name(pin, LAGGED) == f"Pinned: r = 2, {slow.title}, μ = 4, …"
    assert pinned_name(LAGGED, LAGGED) == "Pinned: this curve"


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"kind": "map"}, "kind must be one of .*density"),
        ({"run": [1, 2]}, "rmtcov.simulate"),
        ({"logs": True}, "no keyword 'logs'; its keywords are kind, zoom, pin, log"),
        ({"kind": "phase", "axes": ("r", "tau")}, "axes must be two of r, .*assets.tau"),
        ({"zoom": (1, 0, 0, 1)}, "zoom must be"),
    ],
)
def test_bad_options_are_named(given, said):
    with pytest.raises(ValueError, match=said):
        rmtcov.theory(WHITE).plot(**given)


def test_plots_know_no_dash():
    code = "import sys, rmtcov.plots.charts as c; c.kinds(); sys.exit('dash' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
