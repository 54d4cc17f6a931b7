"""Records the README's animation of a drag, and the manual's still: python -m docs.animate

Each frame is a screenshot of the real page, taken when its picture has been painted, so the film
does not depend on the speed of the machine.
"""

import io
from pathlib import Path

from PIL import Image

from benchmarks.browser.motion import first_screen

TARGET = Path(__file__).with_name("images") / "drag.webp"
SIZE = 1024, 576
FRAME_MS, REST_MS = 60, 1300
LARGEST_BYTES = 2_000_000
TAUS = [round(5 - step / 5, 1) for step in range(1, 26)]

# The page sharpens a picture when the hand rests, and between screenshots it would seem to.
_NO_RESTING = """() => {
    const start = window.setTimeout;
    window.setTimeout = (action, ms) => start(action, ms === 250 ? 1e6 : ms);
}"""


def main() -> None:
    with first_screen(color_scheme="light") as explorer:

        def shot() -> Image.Image:
            return Image.open(io.BytesIO(explorer.page.screenshot())).resize(SIZE, Image.LANCZOS)

        explorer.page.screenshot(path=TARGET.with_name("explorer.png"))
        frames = [shot()]
        explorer.page.evaluate(_NO_RESTING)
        for tau in TAUS:
            explorer.slide("tau", tau)
            frames.append(shot())
    times = [REST_MS, *[FRAME_MS] * (len(frames) - 2), REST_MS // 2]
    there_and_back = frames[1:] + frames[-2:0:-1]
    options = {"duration": times + times[-2:0:-1], "loop": 0, "quality": 70}
    frames[0].save(TARGET, save_all=True, append_images=there_and_back, **options)
    size = TARGET.stat().st_size
    print(f"{TARGET.name}: {size:,} bytes")
    raise SystemExit(size > LARGEST_BYTES)


if __name__ == "__main__":
    main()
