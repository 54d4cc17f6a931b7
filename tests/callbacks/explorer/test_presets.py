"""Every preset and every step of a lesson opens, with theory and without a complaint."""

import re
from urllib.parse import urlencode
from xml.etree import ElementTree

import numpy as np
import pytest
from plotly.io.json import to_json_plotly

import rmtcov
from layouts.explorer.controls import controls
from layouts.lessons import lessons, steps
from layouts.links import to_query
from layouts.state import preset_state
from rmtcov.comparison import verdict
from rmtcov.presets import presets
from rmtcov.spectra.picture import picture
from tests.callbacks.explorer.answers import array, traces, words


def opened(ask, link):
    start = ask("open", link=link)
    assert start["message"] == ""
    answer = ask("theory", link=urlencode(start["values"]))
    assert "problem" not in answer
    assert answer["view"] == start["values"]["view"]
    if start["values"]["independent"] == "false":
        assert words(answer["parts"]["notices"]) == ""
    assert "Converged" in words(answer["parts"]["numbers"])
    for panel in answer["panels"]:
        drawn = [trace for trace in panel["figure"]["data"] if "y" in trace]
        assert drawn
        assert all(np.isfinite(array(trace["y"])).any() for trace in drawn)
        if panel["kind"] not in ("series", "matrix"):
            assert re.search("Theory puts the|The eigenvalues are", panel["summary"])
    wanted = {*filter(None, start["values"]["overlays"].split(","))}
    assert wanted <= {*answer["offers"]}
    assert ("pin.r" in start["values"]) == ("Pinned" in str([*traces(answer["panels"][-1])]))
    return answer


@pytest.mark.parametrize("name", presets())
def test_a_preset_opens(ask, client, name):
    answer = opened(ask, f"?preset={name}")
    assert presets()[name].caption in words(answer["parts"]["story"])
    drawing = client.get(f"/thumbnails/{name}.svg").text
    assert sum(part.get("d", "").count(",") for part in ElementTree.fromstring(drawing)) > 10
    assert "nan" not in drawing


@pytest.mark.parametrize(("name", "radii"), [("fig1-b2", 1), ("fig1-e2", 2)])
def test_the_first_figures_tiles_show_a_disk_and_a_ring(client, name, radii):
    outline = ElementTree.fromstring(client.get(f"/thumbnails/{name}.svg").text)[0].get("d")
    circles = outline.rstrip("Z").split("Z")
    assert len(circles) == radii
    for circle in circles:
        points = np.array([pair.split(",") for pair in circle[1:].split()], float)
        distances = np.hypot(*(points - (points.max(axis=0) + points.min(axis=0)) / 2).T)
        assert np.ptp(distances) < 0.5 < 5 < distances.min()


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in presets() if not name.startswith("fig")])
def test_the_verdict_on_a_wider_model_agrees(name):
    state = preset_state(name)
    run = rmtcov.simulate(state.scenario, state.samples, state.seed, real=state.real)
    assert verdict(picture(state.scenario), run.eigenvalues, state.scenario).agrees


@pytest.mark.parametrize("name", steps())
def test_a_step_opens(ask, name):
    answer = opened(ask, f"?lesson={name}")
    assert steps()[name].text in words(answer["parts"]["lesson"])
    assert ask("lag", link=answer["link"])["notice"] is None
    if asked := steps()[name].prediction:
        assert asked.right in asked.choices
        assert asked.state.scenario != steps()[name].state.scenario
        assert ask("lag", link=opened(ask, to_query(asked.state))["link"])["notice"] is None


def test_a_step_names_controls_that_exist():
    panel = to_json_plotly(controls())
    for key in {key for step in steps().values() for key in step.controls}:
        assert re.search(f'"data-(key|toggle|overlay|part|choose)":"{key}["=]', panel), key


def test_lessons_have_covers_and_balanced_tex():
    assert {lesson.cover for lesson in lessons()} <= presets().keys()
    assert all(step.text.count("$") % 2 == 0 for step in steps().values())


def test_an_unknown_thumbnail_is_not_found(client):
    assert client.get("/thumbnails/fig99.svg").status_code == 404
