"""The server process and the watched browser tab that browser tests use."""

import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

ROOT = Path(__file__).parents[2]
PROJECTOR = {"width": 1280, "height": 720}
PHONE = {"width": 390, "height": 844}


class Server:
    """`python app.py` on a free loopback port; `settings` become RMTCOV_* variables."""

    def __init__(self, folder, **settings):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}{settings.get('path_prefix', '/')}"
        self.log = folder / "server.log"
        usual = {"port": self.port, "cache_dir": folder / "cache", "warm": False, "workers": 1}
        self.settings = usual | settings

    def start(self):
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("RMTCOV_")}
        ours = {f"RMTCOV_{name.upper()}": str(value) for name, value in self.settings.items()}
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                [sys.executable, "app.py"],
                cwd=ROOT,
                env=inherited | ours,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        deadline = time.monotonic() + 120
        while self.process.poll() is None and time.monotonic() < deadline:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return self
            time.sleep(0.1)
        self.stop()
        raise RuntimeError(f"the server did not start:\n{self.log.read_text()}")

    def stop(self):
        """Kill the server with its workers, as a power cut would."""
        if os.name != "posix":
            self.process.kill()
        elif self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    __enter__ = start

    def __exit__(self, *_):
        self.stop()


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
