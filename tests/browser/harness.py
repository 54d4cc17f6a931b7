"""The server process and the watched browser tab that browser tests use."""

import shutil
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

from tests.service.processes import ROOT, Web

PROJECTOR = {"width": 1280, "height": 720}
PHONE = {"width": 390, "height": 844}
_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
BROWSER = next(filter(None, map(shutil.which, _NAMES)), None)
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--enable-unsafe-swiftshader",
]


@contextmanager
def chromium():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=Tab.PATIENCE_MS)
    with sync_playwright() as playwright:
        instance = playwright.chromium.launch(executable_path=BROWSER, args=FLAGS)
        yield instance
        instance.close()


def dashboard(folder, **settings):
    """`python app.py` with one worker, to be entered; `settings` become RMTCOV_* variables."""
    return Web(folder, [sys.executable, ROOT / "app.py"], workers=1, **settings)


class Tab:
    """A Playwright page, `.page`, whose console errors and outside requests fail the test.

    A test that provokes errors clears `.errors` once it has checked them.
    """

    PATIENCE_MS = 90_000

    def __init__(self, browser, url, **options):
        self.url, self.errors, self.outside = url, [], []
        self.context = browser.new_context(
            **{"viewport": PROJECTOR, "reduced_motion": "reduce"} | options
        )
        self.context.set_default_timeout(self.PATIENCE_MS)
        self.context.on("request", self._check_origin)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", lambda said: said.type == "error" and self.errors.append(said.text))

    def _check_origin(self, request):
        target = urlsplit(request.url)
        if target.scheme not in ("data", "blob") and target.netloc != urlsplit(self.url).netloc:
            self.outside.append(request.url)

    def stop_checking_origins(self):
        self.context.remove_listener("request", self._check_origin)

    def open(self, path=""):
        self.page.goto(self.url + path)
        self.page.wait_for_selector("main")
        return self.page

    def serious_violations(self):
        """What axe-core finds serious or critical, as readable lines."""
        from axe_playwright_python.sync_playwright import Axe

        found = Axe().run(self.page).response["violations"]
        return [
            f"{violation['id']}: {node['html'][:160]} {node['failureSummary']}"
            for violation in found
            if violation["impact"] in ("serious", "critical")
            for node in violation["nodes"]
        ]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.context.close()
        assert self.errors == []
        assert self.outside == []
