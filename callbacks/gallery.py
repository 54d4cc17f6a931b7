"""The gallery's thumbnails, and the warm-up that has them and the presets ready."""

from dataclasses import replace

from dash import Dash
from flask import Response, abort, request

from layouts.links import to_query
from layouts.state import State, preset_state
from rmtcov.plots.thumbnail import thumbnail
from rmtcov.presets import FIRST_SCREEN, presets
from rmtcov.service import cached, patiently
from rmtcov.simulation import batch_size, live_sample

from .explorer.drawing import view
from .explorer.sampling import batch
from .explorer.solving import solve_view

_OWN_SHAPE = ("edges", "phase", "surface", "threshold")
_KEPT_SECONDS = 3600  # by a browser, before it asks whether a thumbnail has changed


def register(app: Dash) -> None:
    @app.server.get("/thumbnails/<name>.svg")
    def serve(name: str) -> Response:
        if name not in presets():
            abort(404)
        response = Response(_thumbnail(name), mimetype="image/svg+xml")
        response.cache_control.private, response.cache_control.max_age = True, _KEPT_SECONDS
        response.add_etag()
        response.make_conditional(request)
        return response


def _thumbnail(name: str) -> str:
    with patiently():  # an image cannot ask again
        return cached("thumbnail", name, lambda: _drawn(preset_state(name)))


def _drawn(state: State) -> str:
    """A view's first chart if it has a shape of its own; else the spectrum, with a few dots."""
    if state.view in _OWN_SHAPE:
        return thumbnail(solve_view(state)[0])
    plain = replace(state, view="spectrum", erfc=False, zoom2=state.zoom)
    chart = solve_view(plain)[-1]  # of a lagged spectrum, the radial density
    dots = live_sample(state.scenario, *state.sampling).eigenvalues if chart.lagged else None
    return thumbnail(chart, dots)


def warm() -> None:
    """Compile the solver and fill the cache: the first screen whole, then each preset's theory."""
    first = preset_state(FIRST_SCREEN)
    view(first)
    for k in range(-(-first.samples // batch_size(first.scenario))):
        batch({"link": to_query(first), "source": 0, "k": k})
    for name in presets():
        view(preset_state(name))
        _thumbnail(name)
