"""Wiring of the data page.

assets/data.js holds the state and asks for one job at a time through the stores `data-ask` and
`data-got`. Files go up and down through plain routes, which spares them base64.

The analyses are imported on first use, so that the explorer never waits for pandas.
"""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output
from flask import Response


def register(app: Dash) -> None:
    @app.callback(Output("data-got", "data"), Input("data-ask", "data"), prevent_initial_call=True)
    def work(ask: Any) -> dict[str, Any]:
        from .jobs import answer

        return answer(ask)

    @app.server.post("/_data/<any(upload, covariance):route>")
    def transfer(route: str) -> Response:
        from .transfers import covariance, upload

        return upload() if route == "upload" else covariance()

    app.clientside_callback(
        ClientsideFunction("data", "mount"),
        Output("data-ready", "data"),  # Without an output, it would not run when the page opens.
        Input("data-page", "id"),
    )
    app.clientside_callback(
        ClientsideFunction("data", "receive"), Input("data-got", "data"), prevent_initial_call=True
    )
