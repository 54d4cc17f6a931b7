"""Typed values: how they are read, and what a wrong one does."""

import pytest
from playwright.sync_api import expect

from tests.browser.explorer import Explorer

pytestmark = pytest.mark.slow

READ = """async (cases) => {
    const { readNumber } = await import("./assets/explorer/numerals.mjs");
    return cases.map(([typed, whole]) => readNumber(typed, whole).text ?? null);
}"""
# Typed, then read as a whole number and as any number; None asks which was meant.
SPELLINGS = {
    "1,000": ("1000", None),
    "1.000": ("1000", "1.000"),
    " 1 000 ": ("1000", "1000"),
    "1\N{NARROW NO-BREAK SPACE}000": ("1000", "1000"),
    "1'000'000": ("1000000", "1000000"),
    "1,000,000": ("1000000", "1000000"),
    "1,000.5": ("1000.5", "1000.5"),
    "1.000,5": ("1000.5", "1000.5"),
    "0,125": ("0.125", "0.125"),
    "2,5": ("2.5", "2.5"),
    "1/4": ("0.25", "0.25"),
    "7 %": ("0.07", "0.07"),
    "1/0": ("1/0", "1/0"),
    "1e-3": ("1e-3", "1e-3"),
    "1 2": ("1 2", "1 2"),
}


def test_numbers_are_read_as_typed_and_a_useless_one_stays_out_of_the_picture(tab):
    explorer = Explorer(tab, "?r=0.5&n=30&samples=0")
    read = tab.page.evaluate(READ, [[it, whole] for it in SPELLINGS for whole in (True, False)])
    assert dict(zip(SPELLINGS, zip(read[::2], read[1::2], strict=True), strict=True)) == SPELLINGS
    assert explorer.type("n", "1,000").link["n"] == "1000"
    link = explorer.link
    for control, typed, said in [
        ("tau", "1,250", "Write 1250 or 1.250."),
        ("r", "1e9", "at most N"),
        ("samples", "1e9", "at most 10,000"),
    ]:
        explorer.type(control, typed).says(f"#{control}-problem", said)
        assert explorer.link == link
    explorer.type("seed", "1")
    expect(tab.page.locator(".problem:not(:empty)")).to_have_count(0)
    expect(tab.page.locator("#samples-box")).to_have_value("0")


def test_a_message_is_in_view_and_goes_with_its_cause(tab):
    explorer = Explorer(tab, "?r=0.5&n=30&samples=2&seed=x")
    page, alert = tab.page, tab.page.locator("#alert")
    explorer.says("#alert", "This link is broken")
    explorer.type("tau", "1")
    expect(alert).to_be_hidden()

    explorer.type("ewma", "x").type("tau", "2").says("#alert", "EWMA ϑ must be")
    expect(alert).to_be_in_viewport(ratio=1)
    assert tab.serious_violations() == []
    assert explorer.press("Undo").link["assets.tau"] == page.input_value("#tau-box") == "1"
    expect(alert).to_be_hidden()
    expect(page.locator("#ewma-problem")).to_be_empty()

    page.route("**/_api/batch", lambda route: route.fulfill(json={"problem": "It overflowed."}))
    explorer.type("tau", "3").says("#alert", "The simulation stopped")
    page.unroute("**/_api/batch")
    explorer.type("tau", "4")
    expect(alert).to_be_hidden()
