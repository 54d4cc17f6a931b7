"""Users' files, and what is computed from them: each for one browser, and for a limited time.

A token alone opens nothing: the key also holds a random cookie given to the sending browser.
"""

import hashlib
import math
import re
import secrets
import time
from collections.abc import Callable
from typing import Any, TypeVar

from flask import Flask, Response, g, request

from .cache.results import fingerprint
from .cache.store import MISSING, upload_store
from .config import settings
from .jobs.polling import Working, in_background
from .limits import LIMITS, Refused

T = TypeVar("T")

_COOKIE = "rmtcov_browser"
_TOKEN = re.compile(r"([0-9]{1,12})\.[\w-]{32}", re.ASCII)


def put(data: bytes) -> str:
    """Keep a file for the browser behind the current request, and return its token."""
    if len(data) > LIMITS.upload_bytes:
        raise Refused(
            f"The file has {math.ceil(10 * len(data) / 2**20) / 10:,} MB, "
            f"and this server allows at most {LIMITS.upload_bytes // 2**20} MB."
        )
    if not _browser():
        g.rmtcov_new_browser = secrets.token_urlsafe(24)
    seconds = math.ceil(settings().upload_minutes * 60)
    token = f"{int(time.time()) + seconds}.{secrets.token_urlsafe(24)}"
    if not upload_store().put(_key(token), data, seconds):
        raise Refused("The server has no room for this file just now.")
    return token


def get(token: str) -> bytes | None:
    """The file, or None if it has expired or is not this browser's. It may raise `Working`."""
    data = upload_store().get(_key(token)) if _is_kept(token) else MISSING
    return None if data is MISSING else data


def derived(token: str, name: str, key: Any, compute: Callable[[], T], doing: str = "working") -> T:
    """As `cached` in the background, for a result as private and short-lived as its upload."""
    seconds = _seconds_left(token)
    if not _is_kept(token):
        raise Refused("This file is no longer on the server. Please upload it again.")
    return in_background(
        upload_store(), fingerprint(name, [_key(token), key]), compute, seconds, doing
    )


def give_cookies(server: Flask, path: str) -> None:
    @server.after_request
    def set_cookie(response: Response) -> Response:
        if "rmtcov_new_browser" in g:
            secure = request.headers.get("X-Forwarded-Proto", request.scheme) == "https"
            response.set_cookie(
                _COOKIE, _browser(), path=path, secure=secure, httponly=True, samesite="Lax"
            )
        return response


def _is_kept(token: str) -> bool:
    """Raises `Working` while that cannot be known, since a page forgets a file that is gone."""
    store = upload_store()
    if _seconds_left(token) <= 0:
        return False
    if store.has(_key(token)):
        return True
    if store.redis and store.redis.may_lack_entries():
        raise Working("The server cannot reach your file just now, and keeps trying.")
    return False


def _browser() -> str:
    return g.get("rmtcov_new_browser") or request.cookies.get(_COOKIE, "")


def _key(token: str) -> str:
    return hashlib.sha256(f"{token} {_browser()}".encode()).hexdigest()


def _seconds_left(token: Any) -> int:
    match = _TOKEN.fullmatch(token) if isinstance(token, str) else None
    return math.ceil(int(match[1]) - time.time()) if match else 0
