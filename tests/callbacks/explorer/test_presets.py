"""Every preset and every step of a lesson opens, with theory and without a complaint."""

from urllib.parse import urlencode
from xml.etree import ElementTree

import numpy as np
import pytest

from layouts.lessons import lessons, steps
from rmtcov.presets import presets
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
        assert "Theory puts the eigenvalues" in panel["summary"]
    wanted = {*filter(None, start["values"]["overlays"].split(","))}
    assert wanted <= {*answer["offers"]}
    assert ("pin.r" in start["values"]) == ("Pinned" in str([*traces(answer["panels"][-1])]))
    return answer


@pytest.mark.parametrize("name", presets())
def test_a_preset_opens(ask, client, name):
    answer = opened(ask, f"?preset={name}")
    assert presets()[name].caption in words(answer["parts"]["story"])
    (path,) = ElementTree.fromstring(client.get(f"/thumbnails/{name}.svg").text)
    assert path.get("d").count(",") > 10
    assert "nan" not in path.get("d")


@pytest.mark.parametrize("name", steps())
def test_a_step_opens(ask, name):
    answer = opened(ask, f"?lesson={name}")
    assert steps()[name].text in words(answer["parts"]["story"])
    assert ask("lag", link=answer["link"])["notice"] is None


def test_lessons_have_covers_and_balanced_tex():
    assert {lesson.cover for lesson in lessons()} <= presets().keys()
    assert all(step.text.count("$") % 2 == 0 for step in steps().values())


def test_an_unknown_thumbnail_is_not_found(client):
    assert client.get("/thumbnails/fig99.svg").status_code == 404
