"""A short script that draws a view again with the library."""

from dataclasses import replace

from rmtcov import Scenario
from rmtcov.plots.charts import whole_spectrum
from rmtcov.plots.charts.base import Chart
from rmtcov.plots.charts.phases import PhaseDiagram

from ..state import State

_SAMPLING_FLAGS = ("real", "independent_entries", "periodic")


def snippet(state: State, charts: list[Chart], simulated: bool) -> str:
    """One figure for each chart that has anything to show."""
    simulated = simulated and state.samples > 0
    # Without a law, a run is what carries the scenario to a chart that draws its own samples.
    lawless = any(chart.own_samples and chart.error for chart in charts)
    if lawless and not simulated:
        state, simulated = replace(state, samples=1), True
    lines, set_up = ["import rmtcov"], None
    for chart in charts:
        if chart.scenario != set_up:
            lines += ["", *_setup(state, chart, simulated)]
            set_up = chart.scenario
        options = [f"{key}={value!r}" for key, value in _options(chart).items() if value]
        if chart.pinned and "pin" in chart.offers():
            options.append("pin=pinned")
        if chart.picture and not (chart.own_samples and chart.error):
            arguments = ["run", *options] if simulated and chart.sampled else options
            lines.append(f"law.plot({', '.join(arguments)}).show()")
        elif simulated:
            lines.append(f"run.plot({', '.join(options)}).show()")
    return "\n".join([*lines, ""]).replace("'", '"')


def _definition(name: str, scenario: Scenario) -> list[str]:
    parts = [f"    {key!r}: {value!r}," for key, value in scenario.to_dict().items()]
    return [f"{name} = rmtcov.Scenario.from_dict({{", *parts, "})"]


def _setup(state: State, chart: Chart, simulated: bool) -> list[str]:
    lines = _definition("scenario", chart.scenario)
    if chart.pin:
        lines += _definition("pinned", chart.pin)
    if chart.picture:
        lines.append("law = rmtcov.theory(scenario)")
    if simulated:
        options = [f"samples={state.samples}", f"seed={state.seed}"]
        options += [f"{name}=True" for name in _SAMPLING_FLAGS if getattr(state, name)]
        lines.append(f"run = rmtcov.simulate(scenario, {', '.join(options)})")
    return lines


def _options(chart: Chart) -> dict[str, object]:
    offers = chart.offers()
    sampling = ("seed", *_SAMPLING_FLAGS) if chart.own_samples else ()
    return {
        "kind": type(chart) is not whole_spectrum(chart.scenario) and chart.kind,
        "zoom": chart.zoom,
        "axes": isinstance(chart, PhaseDiagram) and tuple(it.key for it in chart.pair),
        "lock": chart.lock and chart.zoom is not None,
        "log": chart.log and "log" in offers,
        "erfc": chart.erfc and "erfc" in offers,
        "overlays": [key for key in chart.overlays if key in offers],
        **{key: getattr(chart, key) for key in sampling},
    }
