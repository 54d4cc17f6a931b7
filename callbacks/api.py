"""The routes of both pages, at `_api/<name>`. assets/shared/client.mjs is the other end.

A request is JSON and holds all that it needs. The answer is JSON too: the result, or one of

    {"problem": a sentence, "fields": {key to blame: what is wrong with it}}
    {"working": a sentence}    ask again, which also keeps the work alive
    {"busy": true}             ask again in a moment

These are ordinary outcomes, so their status is 200, and a browser logs no error for them.
"""

import logging
import time
from collections.abc import Callable, Mapping

from flask import Flask, Response, abort, request
from plotly.io.json import to_json_plotly

from rmtcov import ScenarioError
from rmtcov.plots.style import Json
from rmtcov.service import Busy, Refused, Working

Handler = Callable[[Json], Json]
FAULT = "The server could not work this out, and has logged why. Other values may work."


def register(server: Flask, handlers: Mapping[str, Handler]) -> None:
    @server.post("/_api/<name>")
    def route(name: str) -> Response:
        if name not in handlers:
            abort(404)
        began = time.perf_counter()
        response = as_response(answer(handlers[name], request.get_json(silent=True)))
        # From this the page learns how far away the server is.
        response.headers["Server-Timing"] = f"app;dur={1000 * (time.perf_counter() - began):.1f}"
        return response


def as_response(content: Json, status: int = 200) -> Response:
    """JSON that may hold Dash components."""
    return Response(to_json_plotly(content), status, mimetype="application/json")


def answer(handle: Handler, sent: object) -> Json:
    """What `handle` makes of a request, or why it could not."""
    if not isinstance(sent, dict):
        return {"problem": "The request must be a JSON object.", "fields": {}}
    try:
        return handle(sent)
    except ScenarioError as error:
        return {"problem": str(error), "fields": error.problems}
    except Refused as error:
        return {"problem": str(error), "fields": {"limit": str(error)}}
    except Working as news:
        return {"working": str(news)}
    except Busy:
        return {"busy": True}
    except Exception:
        logging.getLogger("rmtcov").exception("a request failed")
        return {"problem": FAULT, "fields": {}}
