"""Fits a Flask server for shared use: health, password, prefix, body limits, logs."""

import hmac
import threading
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

from flask import Flask, Response, g, request
from flask.json.provider import DefaultJSONProvider
from werkzeug.exceptions import RequestEntityTooLarge

from ...machine import use_one_blas_thread
from ..cache.store import result_store, upload_store
from ..config import SettingsError, settings
from ..limits import LIMITS
from ..logs import log_requests
from ..source import code_version
from ..uploads import give_cookies
from .background import Background
from .compression import compress

_HEALTH = "/healthz"
_LARGE_BODY = 4 * 2**20  # smaller ones are always let in
_BODIES_BYTES = 160 * 2**20  # two of the largest uploads, and room beside them
_ROOM_SECONDS = 60  # how long a large body waits for its turn


def install(server: Flask, warm: Callable[[], object] | None = None) -> None:
    """Call once on the app's Flask server.

    `warm` runs in the background of every worker; pages are served meanwhile, and /healthz says
    OK when it has finished.
    """
    config = settings()
    if config.scheduler and not find_spec("distributed"):
        raise SettingsError("RMTCOV_SCHEDULER needs a package: pip install distributed")
    use_one_blas_thread()
    log_requests(server, config.slow_seconds)
    result_store(), upload_store(), code_version()  # their faults show now, not in a request
    background = Background(warm if config.warm else None)
    server.before_request(background.start)
    _report_health(server, background)
    if config.password:
        _require_password(server, config.password)
    _limit_bodies(server)
    server.json = _Json(server)
    _accept_prefix(server, config.path_prefix)
    give_cookies(server, config.path_prefix)
    compress(server)


def _text(message: str, status: int, **headers: str) -> Response:
    return Response(message, status, {"Cache-Control": "no-store", **headers}, "text/plain")


def _report_health(server: Flask, background: Background) -> None:
    @server.get(_HEALTH)
    def health() -> Response:
        return _text("OK", 200) if background.ready else _text("Warming up", 503)


def _require_password(server: Flask, password: str) -> None:
    challenge = {"WWW-Authenticate": 'Basic realm="rmtcov", charset="UTF-8"'}

    @server.before_request
    def guard() -> Response | None:
        given = (request.authorization and request.authorization.password) or ""
        if request.path == _HEALTH or hmac.compare_digest(given.encode(), password.encode()):
            return None
        return _text("This server needs its password; any user name will do.", 401, **challenge)


def _limit_bodies(server: Flask) -> None:
    """A body takes several times its size in memory, so only so many large ones come in at once."""
    server.config["MAX_CONTENT_LENGTH"] = LIMITS.body_bytes
    room, changed = _BODIES_BYTES, threading.Condition()

    @server.errorhandler(RequestEntityTooLarge)
    def too_large(_: Exception) -> Response:
        return _text(f"A request may have at most {LIMITS.body_bytes // 2**20} MB.", 413)

    @server.before_request
    def admit() -> Response | None:
        if request.content_encoding:  # Dash would inflate it past the limit's sight
            return _text("A request's body must not be compressed.", 415)
        nonlocal room
        unknown = LIMITS.body_bytes if "Transfer-Encoding" in request.headers else 0
        size = request.content_length or unknown
        if size > LIMITS.body_bytes:
            raise RequestEntityTooLarge
        if size > _LARGE_BODY:
            with changed:
                if not changed.wait_for(lambda: room >= size, _ROOM_SECONDS):
                    return _text("The server is busy with other uploads. Try again shortly.", 503)
                room -= size
                g.rmtcov_room = size
        return None

    @server.teardown_request
    def make_room(_: BaseException | None) -> None:
        nonlocal room
        if size := g.pop("rmtcov_room", 0):
            with changed:
                room += size
                changed.notify_all()


class _Json(DefaultJSONProvider):
    """Flask answers a `ValueError` as a bad request, and any other error as its own fault."""

    def loads(self, s: str | bytes, **kwargs: Any) -> Any:
        try:
            return super().loads(s, **kwargs)
        except RecursionError:
            raise ValueError("the JSON is nested too deeply") from None


def _accept_prefix(server: Flask, prefix: str) -> None:
    """Answer with or without the prefix, so that a proxy may strip it or pass it on."""
    inner = server.wsgi_app

    def strip(environ: dict[str, Any], start_response: Any) -> Any:
        path = environ.get("PATH_INFO", "")
        if path.startswith(prefix):
            environ["PATH_INFO"] = path[len(prefix) - 1 :]
        return inner(environ, start_response)

    server.wsgi_app = strip  # type: ignore[method-assign]
