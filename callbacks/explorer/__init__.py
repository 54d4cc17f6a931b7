"""The explorer's callbacks. Each answers one kind of request, which holds all that it needs."""

import reprlib
from collections.abc import Callable

from dash import ClientsideFunction, Dash, Input, Output

from rmtcov import ScenarioError
from rmtcov.plots.style import Json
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
    for name, handle in HANDLERS.items():  # assets/explorer/channel.mjs is the other end
        ends = Output(f"{name}-got", "data"), Input(f"{name}-ask", "data")
        app.callback(*ends, prevent_initial_call=True)(_answering(handle))


def _answering(handle: Callable[[Json], Json]) -> Callable[[object], Json]:
    """Bad input and a busy server are answers too, not failures."""

    def answer(request: object) -> Json:
        if not isinstance(request, dict):
            return {"problems": {"request": f"must be a mapping, not {reprlib.repr(request)}"}}
        try:
            return handle(request)
        except ScenarioError as error:
            return {"problems": error.problems}
        except Refused as error:
            return {"problems": {"limit": str(error)}}
        except Busy:
            return {"busy": True}

    return answer
