"""The address, a reload, Back and every export give what is on the screen."""

import json
import os
import random
import re
from unittest import mock

import numpy as np
import plotly.graph_objects as go
import pytest
from playwright.sync_api import expect

from layouts.links import from_values, scenario_values
from rmtcov import Scenario
from rmtcov.plots.thumbnail import HEIGHT, WIDTH
from tests.browser.explorer import SMALL, Explorer

pytestmark = pytest.mark.slow

# For a longer search: WALKS=20 make test-slow ARGS="-k random_changes"
WALKS = int(os.environ.get("WALKS", 1))
STEPS = 8
TYPED = {
    "r": ["0.25", "0,5", "3/4", "2"],
    "tau": ["0", "1", "2.5"],
    "lag": ["1", "2"],
    "samples": ["1", "2", "4"],
    "seed": ["0", "7", "1,000"],
    "n": ["20", "24"],
    "ewma": ["x"],
}
PRESSED = [
    "[data-choose^='estimator=']",
    "[data-choose='view=spectrum'], [data-choose='view=compare']",
    "#pin",
    "#lock, #log",
    "#real, #wrap, #periodic, #whiten, #one-more",
    "[data-zoom=in]",
    "[data-list='assets.variances'] :is([data-add], [data-remove])",
]
CONTROLS = """() => [...document.querySelectorAll(".box, select, [aria-pressed], .switch")]
    .filter((it) => it.checkVisibility())
    .map((it) => [it.id || it.textContent, it.value || (it.ariaPressed ?? it.ariaChecked)])"""


def screen(explorer):
    """The controls, the count of samples, and each panel's traces and axes."""
    page = explorer.page
    panels = range(page.locator(".panel:visible").count())
    drawn = [[explorer.drawn(i), np.round(explorer.ranges(i), 6).tolist()] for i in panels]
    return json.dumps([page.evaluate(CONTROLS), page.inner_text("#run-status"), drawn])


def change_at_random(explorer, choose):
    control = choose([*(name for name in TYPED if name in explorer.sliders()), *PRESSED])
    if control in TYPED:
        explorer.type(control, choose(TYPED[control]))
    elif buttons := explorer.page.locator(control).filter(visible=True).all():
        choose(buttons).click()
    explorer.rest()


def check_exports(explorer):
    state = from_values(explorer.link)
    assert Scenario.from_dict(json.loads(explorer.download("scenario").read_text("utf-8"))) == (
        state.scenario
    )
    for table in ("curves", "eigenvalues"):
        lines = explorer.download(table).read_text("utf-8").splitlines()
        assert lines[2] == f"# link: ?{explorer.page.url.partition('?')[2]}"
    assert int(lines[-1].split(",")[1]) + 1 == state.samples

    figures = []
    with mock.patch.object(go.Figure, "show", lambda figure: figures.append(figure)):
        exec(explorer.download("snippet").read_text("utf-8"), {})
    explorer.page.keyboard.press("Escape")
    for index, figure in enumerate(figures):
        drawn = explorer.drawn(index)
        named = {trace.name: trace for trace in figure.data if trace.name}
        assert set(named) == {name for name in drawn if not name.startswith("trace ")}
        for name, trace in named.items():
            if name != "Monte Carlo" or trace.mode == "markers":  # each side bins for itself
                ours, theirs = (np.array(x, float) for x in (drawn[name]["x"], trace.x))
                np.testing.assert_allclose(ours, theirs, rtol=1e-5, atol=1e-6, err_msg=name)


@pytest.mark.parametrize("seed", range(WALKS))
def test_after_random_changes_all_agree_with_the_screen(tab, seed):
    explorer = Explorer(tab, SMALL.replace("samples=10", "samples=2"))
    choose, visited = random.Random(seed).choice, [(tab.page.url, screen(explorer))]
    for _ in range(STEPS):
        change_at_random(explorer, choose)
        check_exports(explorer)
        now = tab.page.url, screen(explorer.rest())
        if now[0] != visited[-1][0]:
            visited.append(now)
        assert now == visited[-1] == (tab.page.url, screen(explorer.reload()))
    assert len(visited) > STEPS / 4
    for before in reversed(visited[:-1]):
        assert (explorer.travel(-1).page.url, screen(explorer)) == before


def test_back_undoes_a_whole_drag_and_n_still_grows_after_it(tab):
    explorer = Explorer(tab, "?preset=fig11-a&samples=0")
    first = explorer.link
    for _ in explorer.drag("tau", 0.3, 2):
        tab.page.wait_for_timeout(400)  # a resting hand gets a sharp picture
    dragged = explorer.rest().link
    explorer.press("Equal-time")
    assert explorer.travel(-1).link == dragged != first
    assert explorer.travel(-1).link == first
    assert explorer.travel(1).link == dragged
    assert int(explorer.type("r", "9").link["n"]) > int(first["n"])


def test_an_endless_run_is_linked_and_exported_with_its_count(new_tab):
    tab = new_tab(permissions=["clipboard-read", "clipboard-write"])
    explorer = Explorer(tab, "?r=0.5&n=200&samples=2")
    for button in ("#copy-link", "#export"):
        before = explorer.link["samples"]
        tab.page.click("#keep-running")
        tab.page.wait_for_url(lambda url, old=before: f"samples={old}" not in url)
        tab.page.click(button)
        count = explorer.rest().page.inner_text("#run-status").split()[0]
        assert explorer.link["samples"] == count
        if button == "#copy-link":
            explorer.says(button, "Copied")
            assert tab.page.evaluate("navigator.clipboard.readText()") == tab.page.url
    explorer.says("#snippet", f"samples={count},")
    assert f"samples={count}\n" in explorer.download("curves").read_text("utf-8")
    tab.page.keyboard.press("Escape")
    tab.page.click("#keep-running")
    tab.page.wait_for_url(lambda url: f"samples={count}" not in url)
    tab.page.go_back()
    explorer.says("#run-status", f"{count} samples")
    assert explorer.rest().link["samples"] == count


def test_a_loaded_scenario_leaves_the_way_of_looking_alone(tab):
    looking = {"seed": "4", "view": "compare", "zoom": "0,2,0,1", "pin.r": "0.2"}
    explorer = Explorer(tab, SMALL + "".join(f"&{key}={it}" for key, it in looking.items()))
    before = explorer.link
    other = from_values(before | {"assets.tau": "3"}).scenario
    explorer.load(json.dumps(other.to_dict()).encode())
    tab.page.wait_for_url("**assets.tau=3&**")
    assert explorer.rest().link == before | scenario_values(other, brief=True)
    assert explorer.travel(-1).link == before


def test_an_offline_page_offers_sliders_that_start_at_the_picture_and_keeps_the_zoom(tab):
    link = "?r=0.5&n=20&samples=0&assets.variances=1,5&assets.tau=0.5,2.5&zoom=0,3,0,1"
    explorer = Explorer(tab, link)
    asked = []

    def answer(route):
        asked.append(route.request.post_data_json["link"])
        route.fulfill(json={"problem": "Not solved in this test."})

    tab.page.route("**/_api/frame", answer)
    tab.page.click("#export")
    offered = tab.page.locator("#page-slider option").all_inner_texts()
    assert "Memory τ of sector 2" in offered
    assert "Memory τ" not in offered
    tab.page.select_option("#page-slider", label="Ratio r")
    tab.page.click("#export-page")
    explorer.says("#export-problem", "Not solved")
    assert len(asked) > 30
    assert all("zoom=0%2C3%2C0%2C1" in each for each in asked)


def test_an_answered_step_returns_with_its_answer(tab, new_tab):
    explorer = Explorer(tab, "?lesson=factor-1&samples=1").press("Just outside the bulk")
    answer = tab.page.locator(".answer")
    for leave_and_return in (explorer.reload, lambda: explorer.press("Next", "link").travel(-1)):
        assert leave_and_return().link["assets.factors"] == "1.3"
        expect(answer).to_contain_text("Not so. No outlier", use_inner_text=True)
    expect(tab.page).to_have_title("A strong factor stands out · rmtcov")
    shared = Explorer(new_tab(), tab.page.url.removeprefix(tab.url))
    expect(shared.page.locator(".answer")).to_have_text(
        re.compile("^No outlier"), use_inner_text=True
    )
    assert explorer.travel(-1).link["assets.factors"] == "3"
    expect(answer).to_be_hidden()


def test_the_gallery_has_an_index_and_keeps_its_place(tab):
    blank = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}"/>'
    tab.page.route(
        "**/thumbnails/*", lambda it: it.fulfill(body=blank, content_type="image/svg+xml")
    )
    page = tab.open("gallery")
    page.get_by_role("navigation", name="Figures").get_by_role(
        "link", name="13", exact=True
    ).click()
    expect(page.locator("#figure-13")).to_be_in_viewport()
    page.evaluate("document.fonts.ready.then(() => scrollBy(0, 900))")
    place = page.evaluate("scrollY")
    page.reload()
    page.wait_for_function(f"scrollY === {place}")
    page.goto("about:blank")
    page.go_back()
    page.wait_for_function(f"scrollY === {place}")
    expect(page).to_have_title("Gallery · rmtcov")
