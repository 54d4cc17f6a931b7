"""`rmtcov serve`: the dashboard under gunicorn, or under waitress where that does not run."""

import argparse
import os
import signal
import socket
import subprocess
import sys
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from flask import Flask

from ..service import LIMITS, settings
from ..service.config import Settings, variable
from ..service.jobs.polling import WAITING_THREADS
from ..service.source import webapp_root
from .arguments import whole_number

# Threads of a worker that never wait for a job. There are many because a slow download holds
# one, and so, for some seconds, does each connection that a browser opens ahead of need.
_SLIDER_THREADS = 32
# gunicorn forks its workers. Windows cannot, and on macOS a fork after NumPy's import may crash.
_WITHOUT_FORK = ("win32", "darwin")
_MOST_CONNECTIONS = 400  # of waitress: a browser keeps six, and Windows cannot watch over 512
_OPEN_FILES = 1024  # that waitress asks for; `select` takes no higher numbers
_EVERY_ADDRESS = ("0.0.0.0", "::")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", help="address to listen on; default: 127.0.0.1")
    parser.add_argument("--port", type=whole_number(1, 65535), help="default: 8050")
    parser.add_argument(
        "--workers", type=whole_number(1, 256), help="processes; default: one per core, at most 4"
    )
    parser.add_argument("--open", action="store_true", help="open the dashboard in a browser")
    parser.epilog = "Other settings come from RMTCOV_* variables; see docs/deployment.md."


def run(arguments: argparse.Namespace) -> None:
    for name in ("host", "port", "workers"):
        if (value := getattr(arguments, name)) is not None:
            os.environ[variable(name)] = str(value)
    config = settings()
    listener = _listen(config)  # first, so that a browser can start up while the app is imported
    if arguments.open:
        open_browser(_address(config))
    sys.path.insert(0, str(webapp_root()))
    _serve(import_module("app").server, listener, config)


def serve_app(server: Flask) -> None:
    """Serve an app that is already built, as `python app.py` does."""
    try:
        config = settings()
        listener = _listen(config)
    except ValueError as error:
        raise SystemExit(str(error)) from None
    _serve(server, listener, config)


def _listen(config: Settings) -> socket.socket:
    family = socket.AF_INET6 if ":" in config.host else socket.AF_INET
    try:
        return socket.create_server((config.host, config.port), family=family, backlog=2048)
    except (OSError, TypeError) as error:  # TypeError: a host name that cannot be encoded
        reason = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise ValueError(
            f"cannot listen on {config.host} port {config.port}: {reason}. "
            "Choose another with --host and --port, or RMTCOV_HOST and RMTCOV_PORT."
        ) from None


def _address(config: Settings) -> str:
    host = "localhost" if config.host in _EVERY_ADDRESS else config.host
    return f"http://{f'[{host}]' if ':' in host else host}:{config.port}{config.path_prefix}"


def open_browser(address: str) -> bool:
    """False with no screen, where `webbrowser` would start a text browser in the terminal."""
    has_screen = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))
    if not has_screen and sys.platform not in ("darwin", "win32"):
        return False
    command = [sys.executable, "-m", "webbrowser", "-t", address]
    subprocess.Popen(command, stdout=subprocess.DEVNULL, start_new_session=True)
    return True


def _serve(server: Flask, listener: socket.socket, config: Settings) -> None:
    print(f"rmtcov is at {_address(config)} (Ctrl-C stops it)", flush=True)
    threads = _SLIDER_THREADS + WAITING_THREADS
    if sys.platform not in _WITHOUT_FORK and find_spec("gunicorn"):
        _gunicorn(server, listener, config.workers, threads)
    else:
        _waitress(server, listener, threads)


def _wake(server: Flask) -> None:
    """A first request starts the warm-up and does Dash's set-up, which is not thread-safe."""
    server.test_client().get("/healthz")


def _gunicorn(server: Flask, listener: socket.socket, workers: int, threads: int) -> None:
    from gunicorn.app.base import BaseApplication

    under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN

    def stop_on_hangup(arbiter: Any) -> None:
        """gunicorn would reload instead, and keep the port after its terminal has closed."""
        arbiter.handle_hup = (lambda: None) if under_nohup else arbiter.handle_term

    def start_worker(worker: object) -> None:
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # the arbiter decides
        _wake(server)

    options: dict[str, Any] = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        "worker_class": "gthread",
        "threads": threads,
        "timeout": 120,
        "graceful_timeout": 5,
        "keepalive": 75,  # longer than a proxy's, so that the proxy is the one to close
        "limit_request_line": 8190,  # links hold a whole scenario
        "control_socket_disable": True,
        # The workers' heartbeat must not depend on a disk that can fill up or stall.
        "worker_tmp_dir": "/dev/shm" if os.access("/dev/shm", os.W_OK) else None,
        "loglevel": "warning",
        "on_starting": stop_on_hangup,
        "post_worker_init": start_worker,
    }

    class Application(BaseApplication):
        def load_config(self) -> None:
            for name, value in options.items():
                self.cfg.set(name, value)

        def load(self) -> Flask:
            return server

    Application().run()


def _waitress(server: Flask, listener: socket.socket, threads: int) -> None:
    from waitress import serve

    _wake(server)
    serve(
        server,
        sockets=[listener],
        threads=threads,
        connection_limit=_affordable_connections(),
        clear_untrusted_proxy_headers=False,  # X-Forwarded-Proto only ever makes a cookie stricter
        max_request_body_size=LIMITS.body_bytes,
    )


def _affordable_connections() -> int:
    """Half of the files that may be open, since waitress loops for ever once it can open none.

    macOS allows 256 files until a process asks for more.
    """
    if sys.platform == "win32":
        return _MOST_CONNECTIONS
    import resource

    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    files, most = (_OPEN_FILES if it == resource.RLIM_INFINITY else it for it in limits)
    if files < _OPEN_FILES:
        files = min(most, _OPEN_FILES)
        resource.setrlimit(resource.RLIMIT_NOFILE, (files, limits[1]))
    return min(_MOST_CONNECTIONS, files // 2)
