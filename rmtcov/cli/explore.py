"""`rmtcov.explore`: the dashboard for one Python session.

It is `rmtcov serve` in a child process, so that it takes no time from the session and an interrupt
does not reach it. The child reads a pipe that the session holds, and stops when that closes, which
it does however the session ends.
"""

import atexit
import os
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import closing, suppress
from html import escape
from http.client import HTTPConnection
from importlib import import_module
from pathlib import Path
from urllib.parse import urlencode

from ..scenario import Scenario
from ..service import check_limits
from ..service.config import variable
from . import main
from .serve import open_browser

_HOST = "127.0.0.1"
_FRAME = (
    '<iframe src="{0}" width="100%" height="720" style="border: 0" title="The rmtcov explorer" '
    'allow="clipboard-write; fullscreen"></iframe><p><a href="{0}" target="_blank">Open in a '
    "tab</a>. The explorer runs for as long as this notebook's kernel.</p>"
)
_START_SECONDS = 120  # for the imports alone; the solver compiles later, and the page says so


class _Server:
    def __init__(self) -> None:
        with socket.create_server((_HOST, 0)) as probe:
            self.port = probe.getsockname()[1]
        settings = {"host": _HOST, "port": self.port, "workers": 1, "path_prefix": "/", "warm": 0}
        # The session may have found rmtcov on a path of its own.
        home = str(Path(__file__).parents[2])
        start = (
            f"import sys; sys.path += [{home!r}]; from {__name__} import _serve; sys.exit(_serve())"
        )
        with tempfile.TemporaryFile() as log:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-c", start],
                env=os.environ | {variable(name): str(it) for name, it in settings.items()},
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
            if not self._came_up():
                self.process.terminate()
                log.seek(0)
                said = log.read().decode(errors="replace").strip()
                raise ChildProcessError(f"the explorer's server did not start: {said}")

    def _came_up(self) -> bool:
        deadline = time.monotonic() + _START_SECONDS
        while self.process.poll() is None and time.monotonic() < deadline:
            with suppress(OSError), closing(HTTPConnection(_HOST, self.port, timeout=5)) as asking:
                asking.request("GET", "/healthz")
                asking.getresponse().read()
                return True
            time.sleep(0.1)
        return False


_server: _Server | None = None


def explore(scenario: Scenario | None = None) -> None:
    """Show the explorer with its sliders: inside a notebook, or else in a browser.

    The first call starts a server that only this computer can reach, and that stops with the
    Python session. A script that has opened a browser waits at its end, until Ctrl-C.

    Parameters
    ----------
    scenario : Scenario, optional
        What the explorer opens on. By default, its first screen.

    Returns
    -------
    None
        Outside a notebook, the explorer's address is printed.

    Raises
    ------
    ValueError
        If `scenario` is not a `Scenario`, or is larger than the dashboard allows.

    Examples
    --------
    >>> import rmtcov
    >>> rmtcov.explore(rmtcov.Scenario(r=0.5, estimator=rmtcov.Lagged(lag=1)))  # doctest: +SKIP
    """
    global _server
    query = "" if scenario is None else f"?{_query(scenario)}"
    if _server is None or _server.process.poll() is not None:
        _server = _Server()
    address = f"http://{_HOST}:{_server.port}/{query}"
    words = f"The explorer is at {address}"
    if _in_notebook():
        shown = {"text/html": _FRAME.format(escape(address)), "text/plain": words}
        import_module("IPython.display").display(shown, raw=True)
        return
    print(words, flush=True)
    watched = open_browser(address) or (sys.stdin is not None and sys.stdin.isatty())
    if watched and not (hasattr(sys, "ps1") or sys.flags.interactive):
        atexit.unregister(_wait)
        atexit.register(_wait, _server.process)


def _query(scenario: Scenario) -> str:
    """The scenario's share of a link, whose format layouts/links.py describes."""
    if not isinstance(scenario, Scenario):
        raise ValueError(f"scenario must be a Scenario, not a {type(scenario).__name__}")
    check_limits(scenario)

    def text(value: object) -> str:
        return ",".join(map(text, value)) if isinstance(value, list) else str(value).lower()

    values = {"r": scenario.r, "n": scenario.n}
    for name, part in scenario.to_dict().items():
        if isinstance(part, dict):
            values |= {name if key == "kind" else f"{name}.{key}": it for key, it in part.items()}
    return urlencode({key: text(it) for key, it in values.items()}, safe=",")


def _in_notebook() -> bool:
    """Spyder's console has a kernel too, but cannot show a page."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel") and "Spyder" not in type(shell).__name__


def _wait(process: subprocess.Popen) -> None:
    print("Ctrl-C stops the explorer.", flush=True)
    with suppress(KeyboardInterrupt):
        process.wait()


def _serve() -> int:
    """Runs in the child."""
    # The server's own children must not inherit the pipe as their input.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def stop_with_session() -> None:
        os.read(pipe, 1)
        os.kill(os.getpid(), signal.SIGTERM)

    threading.Thread(target=stop_with_session, daemon=True).start()
    return main(["serve"])
