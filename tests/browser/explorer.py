"""The explorer as a user meets it."""

from urllib.parse import parse_qsl, urlsplit

import numpy as np
from playwright.sync_api import expect

SMALL = "?r=0.5&n=30&samples=10&assets.tau=2&estimator=lagged&estimator.lag=1"
MARKS = "performance.getEntriesByName('rmtcov:picture').length"
# What Plotly has drawn, not what it was asked to draw.
_DRAWN = """(index) => Object.fromEntries(
    (document.querySelector(`#plot-${index} .js-plotly-plot`)?._fullData ?? []).map(
        ({name, type, x, y}) => [name, {type, x: Array.from(x), y: Array.from(y)}]))"""
_WATCH = """async () => {
    const { decode } = await import("./assets/explorer/arrays.mjs");
    const { amend, shown } = await import("./assets/explorer/plots.mjs");
    const plain = (values) => Array.from(values.bdata ? decode(values) : values);
    window.seen = [];
    amend(({ data }, panel) => panel === shown()[0] &&
        seen.push(data.map(({ name, x, y }) => [name, plain(x), plain(y)])));
}"""
# In one turn, as a hand does it. Between two calls the page could put the slider back.
_SLIDE = f"""(slider, [value, events]) => {{
    slider.value = value;
    for (const type of events) slider.dispatchEvent(new Event(type, {{ bubbles: true }}));
    return {MARKS};
}}"""


class Explorer:
    def __init__(self, tab, link=SMALL, wait=True):
        """With `link=None` the tab is already on its way to the explorer."""
        self.tab, self.page = tab, tab.page if link is None else tab.open(link)
        if wait:
            self.rest()

    def rest(self):
        """Wait until the picture and its samples are on the screen."""
        self.page.wait_for_selector("#explorer[data-theory=done][data-run=done][data-paint=done]")
        return self

    def travel(self, steps):
        """Go Back (−1) or Forward (1), and wait for that entry's picture."""
        marks = self.page.evaluate(MARKS)
        self.page.evaluate("(steps) => history.go(steps)", steps)
        self.page.wait_for_function(f"() => {MARKS} > {marks}")
        return self.rest()

    def reload(self):
        self.page.reload()
        return self.rest()

    def load(self, content):
        """Choose a scenario file that holds these bytes."""
        if not self.page.is_visible("#exports"):
            self.page.click("#export")
        with self.page.expect_file_chooser() as chooser:
            self.page.click("#load")
        chooser.value.set_files({"name": "s.json", "mimeType": "text/plain", "buffer": content})

    def watch(self):
        """From now on keep the first panel's figures, also those of a drag, which skip Plotly."""
        self.page.evaluate(_WATCH)

    def seen(self):
        """For each figure since `watch`, the points of its traces by name."""
        return [
            {name: np.array(x, float) + 1j * np.array(y, float) for name, x, y in figure}
            for figure in self.page.evaluate("seen")
        ]

    def drawn(self, index=0):
        return self.page.evaluate(_DRAWN, index)

    def reach(self, name="Theory", index=0):
        return np.nanmax(np.array(self.drawn(index)[name]["x"], float))

    def ranges(self, index=0):
        plot = self.page.locator(f"#plot-{index} .js-plotly-plot")
        return plot.evaluate("({layout}) => [...layout.xaxis.range, ...layout.yaxis.range]")

    @property
    def link(self):
        return dict(parse_qsl(urlsplit(self.page.url).query))

    def sliders(self):
        """The names of the sliders that are shown."""
        shown = self.page.locator(".number:visible")
        return shown.evaluate_all("(controls) => controls.map((it) => it.dataset.name)")

    def press(self, name, role="button"):
        self.page.get_by_role(role, name=name, exact=True).first.click()
        return self.rest()

    def type(self, control, text):
        self.page.fill(f"#{control}-box", text)
        self.page.press(f"#{control}-box", "Enter")
        return self.rest()

    def slide(self, control, value, release=False):
        """One step of a drag, until it is painted. The hand stays down unless `release`."""
        events = ["input", "change"] if release else ["input"]
        marks = self.page.locator(f"#{control}-slider").evaluate(_SLIDE, [value, events])
        self.page.wait_for_function(f"() => {MARKS} > {marks}")

    def drag(self, control, end, steps):
        """Move a slider by mouse to `end`, a share of its length. Yields after each step."""
        slider, mouse = self.page.locator(f"#{control}-slider"), self.page.mouse
        box, start = (
            slider.bounding_box(),
            slider.evaluate("(s) => (s.value - s.min) / (s.max - s.min)"),
        )
        thumb = 16
        places = box["x"] + thumb / 2 + (box["width"] - thumb) * np.linspace(start, end, steps + 1)
        mouse.move(places[0], box["y"] + box["height"] / 2)
        mouse.down()
        for x in places[1:]:
            mouse.move(x, box["y"] + box["height"] / 2)
            yield
        mouse.up()

    def download(self, what):
        """The path of an exported file."""
        if not self.page.is_visible("#exports"):
            self.page.click("#export")
        with self.page.expect_download() as started:
            self.page.click(f"[data-export={what}]")
        return started.value.path()

    def eigenvalues(self):
        rows = np.loadtxt(self.download("eigenvalues"), delimiter=",", skiprows=4, usecols=(2, 3))
        self.page.keyboard.press("Escape")
        return rows[:, 0] + 1j * rows[:, 1]

    def says(self, selector, text):
        expect(self.page.locator(selector)).to_contain_text(text)
