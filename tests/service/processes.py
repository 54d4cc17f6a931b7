"""Real servers on loopback: the app, Redis and nginx."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
import requests

ROOT = Path(__file__).parents[2]
PATIENCE = 300  # a first start compiles the solver


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def accepts(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def until(condition, patience=PATIENCE):
    """Wait for a true value and return it."""
    deadline = time.monotonic() + patience
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return value


def running(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def program(name):
    path = shutil.which(name) or shutil.which(name, path="/usr/sbin")
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} IS NOT INSTALLED")
    return path


def session(**attributes):
    """An HTTP client that ignores any proxy in the environment."""
    client = requests.Session()
    client.trust_env = False
    vars(client).update(attributes)
    return client


class Process:
    """A command whose output goes to a file. Leaving the `with` kills it and its descendants."""

    patience = PATIENCE

    def __init__(self, folder, command, port=None, env=None):
        self.folder, self.port = folder, port
        self.command = [str(word) for word in command]
        self.env = {k: v for k, v in os.environ.items() if not k.startswith("RMTCOV_")}
        self.env |= {"PYTHONPATH": str(ROOT), **(env or {})}
        self._log = folder / f"{port or id(self)}.log"

    def start(self):
        with self._log.open("a") as log:
            self.process = psutil.Popen(
                self.command, cwd=self.folder, env=self.env, stdout=log, stderr=subprocess.STDOUT
            )
        try:
            until(self.is_up, self.patience)
        except BaseException:
            self.kill()
            raise
        return self

    def is_listening(self):
        assert self.process.poll() is None, self.log
        return self.port is None or accepts(self.port)

    is_up = is_listening

    @property
    def log(self):
        return self._log.read_text()

    def kill(self):
        if self.process.poll() is None:
            self.process.suspend()  # or it might replace a child before its own turn came
            family = [*self.process.children(recursive=True), self.process]
            for member in family:
                with suppress(psutil.NoSuchProcess):
                    member.kill()
            self.process.wait()
            until(lambda: not any(map(running, family)))
            # A killed process is a zombie before its other threads have let go of its socket.
            until(lambda: self.port is None or not accepts(self.port))

    __enter__ = start

    def __exit__(self, *_):
        self.kill()


class Web(Process):
    """A web server; `settings` become RMTCOV_* variables."""

    def __init__(self, folder, command=(sys.executable, "-m", "rmtcov", "serve"), **settings):
        settings = {"port": free_port(), "cache_dir": folder / "cache", "warm": 0} | settings
        env = {f"RMTCOV_{name.upper()}": str(value) for name, value in settings.items()}
        super().__init__(folder, command, settings["port"], env)
        self.url = f"http://127.0.0.1:{self.port}/"

    def is_healthy(self):
        return self.is_listening() and self.get("healthz").text == "OK"

    is_up = is_healthy

    def get(self, path, **parameters):
        return session().get(self.url + path, params=parameters, timeout=PATIENCE)

    def workers(self):
        return [child for child in self.process.children() if running(child)]

    def result(self, path, **parameters):
        """Repeat a request of the small app, as a page would, while it says 'still working'."""
        while (answer := self.get(path, **parameters)).status_code == 429:
            time.sleep(0.1)
        return answer

    def runners(self):
        templates = [child for worker in self.workers() for child in worker.children()]
        return [child for each in templates for child in each.children() if running(child)]


def small_app(folder, **settings):
    return Web(folder, [sys.executable, "-m", "tests.service.small_app"], **settings)


def redis(folder):
    port = free_port()
    command = [program("redis-server"), "--bind", "127.0.0.1", "--port", port, "--save", ""]
    server = Process(folder, command, port)
    server.url = f"redis://127.0.0.1:{port}/0"
    return server


def nginx(folder, upstream):
    """nginx with the very `location` block that docs/deployment.md gives."""
    port = free_port()
    location = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/deployment.md").read_text(), re.S)[1]
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    (folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; events {} http { access_log off;"
        + "".join(f"{kind}_temp_path {kind};" for kind in kinds)
        + f"server {{ listen 127.0.0.1:{port}; {location.replace('8050', str(upstream.port))} }} }}"
    )
    proxy = Process(
        folder, [program("nginx"), "-p", folder, "-c", "nginx.conf", "-e", "stderr"], port
    )
    proxy.url = f"http://127.0.0.1:{port}/lab/rmt/"
    return proxy
