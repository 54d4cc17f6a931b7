"""Wiring of the data page.

assets/data/main.mjs holds the state and asks for one job at a time. Files go up and down through
routes of their own, which spares them base64.

The analyses are imported on first use, so that the explorer never waits for pandas.
"""

from dash import ClientsideFunction, Dash, Input, Output
from flask import Response

from rmtcov.plots.style import Json


def _job(request: Json) -> Json:
    from .jobs import answer

    return answer(request)


ROUTES = {"data": _job}


def register(app: Dash) -> None:
    @app.server.post("/_data/<any(upload, covariance):route>")
    def transfer(route: str) -> Response:
        from .transfers import covariance, upload

        return upload() if route == "upload" else covariance()

    app.clientside_callback(
        ClientsideFunction("start", "data"),
        Output("data-ready", "data"),  # never set; without an output Dash would not call this
        Input("data-page", "id"),
    )
