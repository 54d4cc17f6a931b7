"""The routes and the callback of the data page."""

from dash import ClientsideFunction, Dash, Input, Output
from flask import Response

from rmtcov.plots.style import Json
from rmtcov.service import uploads


def _job(request: Json) -> Json:
    from .jobs import answer

    reply = answer(request)
    # The page forgets a file that has expired, and so stops asking for it after each reload.
    if "problem" in reply and not request.get("example"):
        reply["gone"] = uploads.get(str(request.get("token"))) is None
    return reply


ROUTES = {"data": _job}


def register(app: Dash) -> None:
    @app.server.post("/_data/<any(upload, covariance, report):route>")
    def transfer(route: str) -> Response:
        from .transfers import download, upload

        return upload() if route == "upload" else download(route)

    app.clientside_callback(
        ClientsideFunction("start", "data"),
        Output("data-ready", "data"),  # never set; without an output Dash would not call this
        Input("data-page", "id"),
    )
