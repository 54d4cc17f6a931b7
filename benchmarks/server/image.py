"""Builds the image and drives the dashboard in it: `make image`.

The container can write only to its volume. It starts three times: new, again on the same volume,
and as if on another processor, where it must compile by itself and say so. A new container's first
picture may take at most 1.5 times as long as a warm start's.

Where no base image can be pulled, stand_in_base.sh makes one.
"""

import argparse
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser

from rmtcov.jit import COMPILING
from tests.browser.explorer import Explorer
from tests.browser.harness import Tab, chromium
from tests.service.processes import ROOT, Web, free_port

from .startup import COLUMNS, print_row, watch_start

_ENGINES = ("docker", "podman", "buildah")
_IMAGE = "rmtcov"
_USER = 10001
_MOST_RATIO = 1.5
_ANOTHER_PROCESSOR = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}


def _run(*words: object) -> str:
    done = subprocess.run(list(map(str, words)), check=True, stdout=subprocess.PIPE, text=True)
    return done.stdout.strip()


def _flags(variables: dict[str, str]) -> list[str]:
    return [f"--env={name}={value}" for name, value in variables.items()]


class Engine:
    """docker or podman."""

    def __init__(self, program: str, folder: Path) -> None:
        self.program, self.folder = program, folder
        self.name = f"rmtcov-check-{secrets.token_hex(4)}"

    def build(self, options: list[str]) -> None:
        # The format of OCI, which is the default of all but docker, has no HEALTHCHECK.
        form = [] if self.program == "docker" else ["--format", "docker"]
        subprocess.run([self.program, "build", *form, *options, "-t", _IMAGE, ROOT], check=True)

    @contextmanager
    def container(self, variables: dict[str, str]) -> Iterator[Web]:
        """A server that has not been started, in a new container on the one volume."""
        port = free_port()
        words = [self.program, "run", "--name", self.name, "--read-only", *_flags(variables)]
        words += ["--volume", f"{self.name}:/data", "--publish", f"127.0.0.1:{port}:8050", _IMAGE]
        try:
            yield Web(self.folder, words, port=port)
        finally:
            _run(self.program, "rm", "--force", self.name)

    def remove_volume(self) -> None:
        _run(self.program, "volume", "rm", "--force", self.name)


class Buildah(Engine):
    """Needs no engine, only root. It shares the host's network, and has no `--read-only`."""

    @contextmanager
    def container(self, variables: dict[str, str]) -> Iterator[Web]:
        port, volume = free_port(), self.folder / "volume"
        volume.mkdir(exist_ok=True)
        os.chown(volume, _USER, _USER)
        _run("buildah", "from", "--pull-never", "--name", self.name, _IMAGE)
        try:
            root = _run("buildah", "mount", self.name)
            words = ["buildah", "run", f"--volume={volume}:/data"]
            words += [f"--volume={root}/{top}:/{top}:ro" for top in ("opt", "tmp", "usr", "var")]
            words += _flags(variables | {"RMTCOV_HOST": "127.0.0.1", "RMTCOV_PORT": str(port)})
            template = "{{range .Docker.Config.Cmd}}{{.}} {{end}}"
            command = _run("buildah", "inspect", "--format", template, self.name).split()
            yield Web(self.folder, [*words, self.name, "--", *command], port=port)
        finally:
            _run("buildah", "rm", self.name)

    def remove_volume(self) -> None:
        """It goes with the temporary folder."""


def use_pages(browser: Browser, web: Web) -> None:
    """A cheap solve, a costly one, Monte Carlo and an analysis, with no error in the console."""
    with Tab(browser, web.url) as tab:
        explorer = Explorer(tab)
        explorer.type("r", "0.8")
        assert explorer.link["r"] == "0.8"
        Explorer(tab, "?r=0.5&n=30&samples=5&distribution=levy&distribution.alpha=1.5")
        page = tab.open("data")
        page.wait_for_selector("[data-phase=empty]")
        page.locator("[data-example=memory]").click()
        page.wait_for_selector("#data-page[data-working=false] .main-svg")
        assert "memory" in page.inner_text("#data-answer-kind")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    found = next(filter(shutil.which, _ENGINES), None)
    parser.add_argument("--engine", choices=_ENGINES, default=found, required=not found)
    parser.add_argument("--no-build", action="store_true", help="use the image that is there")
    parser.add_argument("build_options", nargs="*", help="after --, options for the build")
    options = parser.parse_args()
    starts = {"New container": {}, "Warm start": {}, "On another processor": _ANOTHER_PROCESSOR}
    first_pictures = []
    with tempfile.TemporaryDirectory() as folder:
        engine = (Buildah if options.engine == "buildah" else Engine)(options.engine, Path(folder))
        if not options.no_build:
            engine.build(options.build_options)
        print_row("Seconds until", COLUMNS)
        try:
            with chromium() as browser:
                for name, variables in starts.items():
                    with engine.container(variables) as web, watch_start(browser, web) as start:
                        print_row(name, start.seconds)
                        first_pictures.append(start.seconds[1])
                        if name == "New container":
                            use_pages(browser, web)
                        said = (start.said_compiling, COMPILING in web.log)
                        assert said == (bool(variables),) * 2, f"page, log: {said}\n{web.log}"
                        assert "Traceback" not in web.log, web.log
        finally:
            engine.remove_volume()
    ratio = first_pictures[0] / first_pictures[1]
    print(f"\nA new container's first picture takes {ratio:.2f} times a warm start's")
    sys.exit(ratio > _MOST_RATIO)


if __name__ == "__main__":
    main()
