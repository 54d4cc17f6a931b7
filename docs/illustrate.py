"""Draws the manual's pictures, the tutorials' from their own code: python -m docs.illustrate"""

import io
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

from docs import examples
from tests.browser.explorer import Explorer
from tests.browser.harness import Tab, chromium, dashboard

SIZE = {"width": 720, "height": 420}
SCREENS = {"explorer": "", "class-lesson": "?lesson=start-3"}


def save(screenshot: bytes, name: str) -> None:
    """A palette is enough for a plot, and takes a third of the bytes."""
    picture = Image.open(io.BytesIO(screenshot)).convert("RGB").quantize()
    picture.save(examples.ROOT / f"docs/images/{name}.png")


def main() -> None:
    with chromium() as browser, TemporaryDirectory() as folder, chdir(folder):
        page = browser.new_page(viewport=SIZE, device_scale_factor=1.5)
        for tutorial in examples.TUTORIALS:
            for number, figure in enumerate(examples.run(tutorial), 1):
                figure.update_layout(**SIZE)
                page.set_content(figure.to_html(config={"displayModeBar": False}))
                save(page.locator(".svg-container").screenshot(), f"{tutorial.stem}-{number}")
        with dashboard(Path(folder)) as server:
            for name, link in SCREENS.items():
                with Tab(browser, server.url, color_scheme="light") as tab:
                    save(Explorer(tab, link).page.screenshot(), name)


if __name__ == "__main__":
    main()
