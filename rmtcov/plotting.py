"""The one door from a result's `.plot()` up to `rmtcov.plots`, which is loaded only then."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def plot(name: str, *arguments: Any, **options: Any) -> "Figure":
    """What the function `name` of `rmtcov.plots`, such as "charts.of_law", draws."""
    module, _, function = f"{__package__}.plots.{name}".rpartition(".")
    drawn = getattr(import_module(module), function)(*arguments, **options)
    return import_module(f"{__package__}.plots.style").as_figure(drawn)
