"""A lesson as a learner and as a lecturer meet it."""

import pytest
from playwright.sync_api import expect

from layouts.lessons import lessons
from tests.browser.explorer import Explorer
from tests.browser.harness import PHONE
from tests.service.processes import ROOT

pytestmark = pytest.mark.slow

TYPE_SIZE = "(element) => parseFloat(getComputedStyle(element).fontSize)"


def test_the_first_lesson_from_start_to_end(tab):
    tab.page.route("**/thumbnails/*", lambda route: route.fulfill(path=ROOT / "assets/logo.svg"))
    page = tab.open("lessons")
    assert tab.serious_violations() == []
    page.get_by_role("link", name="Start lesson 1", exact=True).click()
    explorer = Explorer(tab, link=None)
    page.focus("#lesson-next")
    for step in lessons()[0].steps:
        explorer.says("#lesson h1", step.title)
        expect(page.locator("#lesson mjx-container")).to_have_count(step.text.count("$") // 2)
        assert explorer.rest().link["lesson"] == step.state.lesson
        assert int(explorer.link["n"]) == step.state.scenario.n
        assert len(explorer.sliders()) == len(step.controls)
        page.keyboard.press("Enter")  # the focus stays on the button from step to step
    page.wait_for_url("**/lessons")


def test_a_prediction_is_revealed_and_the_step_can_be_reset(new_tab):
    tab = new_tab(viewport=PHONE, color_scheme="dark")
    explorer = Explorer(tab, "?lesson=start-2")
    answer, reset = explorer.page.locator(".answer"), explorer.page.locator("#reset-step")
    expect(explorer.page.locator("#plot-1")).to_be_in_viewport(ratio=0.95)
    expect(answer).to_be_hidden()
    expect(reset).to_be_hidden()
    assert explorer.press("All four").link["assets.beta"] == "0"
    assert answer.inner_text().startswith("Not so. Each series")
    expect(answer).to_be_in_viewport()
    assert tab.serious_violations() == []
    explorer.press("The other two")
    assert answer.inner_text().startswith("Yes. Each series")

    assert explorer.press("Reset this step").link["assets.beta"] == "1"
    expect(answer).to_be_hidden()
    expect(reset).to_be_hidden()
    explorer.type("market-beta", "0.5")
    expect(reset).to_be_visible()
    assert "r" in explorer.press("All controls").sliders()
    assert "lesson" not in explorer.press("Leave the lesson").link
    explorer.says("#story", "returns are real and Gaussian")


def test_a_lecture_turns_by_keys_and_back(tab):
    explorer = Explorer(tab, "?lesson=start-4")
    page = explorer.page

    def sizes():
        return [page.locator(it).first.evaluate(TYPE_SIZE) for it in (".lesson-text", ".xtitle")]

    usual = sizes()
    explorer.press("Lecture")
    page.wait_for_function("document.fullscreenElement")
    assert all(large > 1.25 * small for large, small in zip(sizes(), usual, strict=True))
    expect(page.locator(".masthead")).to_be_hidden()
    assert tab.serious_violations() == []

    page.focus("#seed-slider")  # which has a use of its own for these keys
    for key, number in [("PageDown", 5), ("PageDown", 6), ("PageUp", 5)]:
        page.keyboard.press(key)
        explorer.says("#lesson nav", f"Step {number} of")
        assert "seed" not in explorer.rest().link
    for number in (6, 5, 4):
        page.go_back()
        explorer.says("#lesson nav", f"Step {number} of")
        assert explorer.rest().link["lesson"] == f"start-{number}"
    page.keyboard.press("Escape")
    expect(page.locator(".masthead")).to_be_visible()
