"""Whether the browser behind a request is still waiting for the answer."""

import selectors
import socket
from collections.abc import Callable

from flask import has_request_context, request


def watch_browser() -> Callable[[], bool]:
    """A test, callable from any thread, of whether the current request's client has hung up."""
    environ = request.environ if has_request_context() else {}
    if "gunicorn.socket" in environ:
        return lambda: _is_closed(environ["gunicorn.socket"])
    return environ.get("waitress.client_disconnected", lambda: False)


def _is_closed(connection: socket.socket) -> bool:
    try:
        with selectors.DefaultSelector() as selector:
            selector.register(connection, selectors.EVENT_READ)
            return bool(selector.select(0)) and not connection.recv(1, socket.MSG_PEEK)
    except OSError:
        return True
    except ValueError:  # a TLS socket cannot be peeked at
        return False
