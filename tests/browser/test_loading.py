"""What a browser fetches on its first visit and on its second."""

from tests.browser.explorer import SMALL, Explorer

# What went to the server, if only to be told that it has not changed, apart from computations.
FETCHED = """() => performance.getEntriesByType("resource")
    .filter(({ name, transferSize }) => transferSize && !name.includes("/_api/"))
    .map(({ name, startTime }) => [name, startTime])"""


def test_plotly_and_the_modules_start_with_the_page_and_a_second_visit_fetches_little(tab):
    first = Explorer(tab).page.evaluate(FETCHED)
    (layout,) = [began for name, began in first if name.endswith("_dash-layout")]
    early = [name for name, began in first if began < layout]
    scripts = [name for name, _ in first if ".mjs" in name or "plotly.min" in name]
    assert len(scripts) > 20 and set(scripts) <= set(early)
    assert len(set(scripts)) == len(scripts)

    tab.page.goto("about:blank")
    second = Explorer(tab, SMALL.replace("r=0.5", "r=0.4")).page.evaluate(FETCHED)
    assert 1 + len(second) <= 10, second


def test_a_file_is_kept_for_good_only_under_the_hash_of_its_content(server):
    address = "assets/start.js" + server.get("").text.split("assets/start.js")[1].split('"')[0]
    assert "immutable" in server.get(address).headers["Cache-Control"]
    for other in (address + "0", "assets/start.js"):
        assert server.get(other).headers["Cache-Control"] == "no-cache"
    assert server.get("assets/missing.js?v=1").status_code == 404
