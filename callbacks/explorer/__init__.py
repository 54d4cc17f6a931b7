"""The explorer's callbacks. Each answers one kind of request, which holds all that it needs."""

import reprlib
from collections.abc import Callable

from dash import ClientsideFunction, Dash, Input, Output

from layouts.explorer.page import CHANNELS
from layouts.plotting import Json
from rmtcov import ScenarioError
from rmtcov.service import Busy, Refused

from . import drawing, exporting, opening, sampling

HANDLERS: dict[str, Callable[[Json], Json]] = {
    "theory": drawing.theory,
    "batch": sampling.batch,
    "distance": sampling.distance,
    "export": exporting.export,
    "open": opening.open_request,
}


def register(app: Dash) -> None:
    # Dash calls this when the page appears only if it has an output, though none is ever set.
    start = ClientsideFunction("explorer", "start")
    app.clientside_callback(start, Output("explorer", "className"), Input("start", "data"))
    for name in CHANNELS:
        ask, got = f"{name}-ask", f"{name}-got"
        serve = app.callback(Output(got, "data"), Input(ask, "data"), prevent_initial_call=True)
        serve(_answering(HANDLERS[name]))
        receive = ClientsideFunction("explorer", "receive")
        app.clientside_callback(receive, Input(got, "data"), prevent_initial_call=True)


def _answering(handle: Callable[[Json], Json]) -> Callable[[object], Json]:
    """Bad input and a busy server are answers too, not failures."""

    def answer(request: object) -> Json:
        if not isinstance(request, dict):
            return {"problems": {"request": f"must be a mapping, not {reprlib.repr(request)}"}}
        try:
            reply = handle(request)
        except ScenarioError as error:
            reply = {"problems": error.problems}
        except Refused as error:
            reply = {"problems": {"limit": str(error)}}
        except Busy:
            reply = {"busy": True}
        return reply | {"id": request.get("id")}

    return answer
