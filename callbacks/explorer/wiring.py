"""The explorer's routes and callbacks."""

from dash import ClientsideFunction, Dash, Input, Output, State

from . import drawing, exporting, opening, phases, sampling

ROUTES = {
    "theory": drawing.theory,
    "drafts": drawing.drafts,
    "lag": drawing.lag,
    "frame": exporting.frame,
    "provenance": exporting.provenance_of,
    "phases": phases.phases,
    "batch": sampling.batch,
    "distance": sampling.distance,
}


def register(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("start", "explorer"),
        Output("explorer", "className"),  # never set; without an output Dash would not call this
        Input("opened", "data"),
        State("declared", "data"),
    )
    opening.register(app)
    exporting.register(app)
