"""The cells of the phase diagram, a batch at a time. assets/explorer/phases.mjs asks for them."""

from rmtcov import ScenarioError
from rmtcov.plots.charts.phases import PhaseDiagram
from rmtcov.plots.style import Json

from .checking import field, requested_state
from .solving import solve_view


def phases(request: Json) -> Json:
    """Answer {link, batches} with the diagram after so many. All but the last are in the cache."""
    batches, chart = field(request, "batches", int), solve_view(requested_state(request))[0]
    if not isinstance(chart, PhaseDiagram):
        raise ScenarioError({"view": "must be phase"})
    if batches < 0:
        raise ScenarioError({"batches": f"must be at least 0, not {batches}"})
    chart.fill(min(batches, chart.grid.size))
    return {"cells": chart.cells(), "labels": chart.labels(), "finished": chart.finished}
