"""The look that all figures share, as plain dicts that are quick to build and to send.

Figures are written for white paper. Their backgrounds are clear and the stylesheet recolours
text and grids, so one figure serves both themes and exports ready for print.
"""

import base64
import html
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

Json = dict[str, Any]
Window = tuple[float, float, float, float]  # x0, x1, y0, y1

# After Okabe and Ito: distinct under colour blindness, and legible on both themes.
SAMPLES = "#2b83d6"
THEORY = "#e05a10"
MUTED = "#858c99"
EXTRAS = ("#009e73", "#c463a0", "#b08a00")
INK = "#333a47"
CLEAR = "rgba(0,0,0,0)"
_SINGLES = 1e-25, 1e37  # an array whose largest entry is beyond these would vanish or overflow


def tint(colour: str, opacity: float) -> str:
    """One of these colours, made translucent."""
    return "rgba({},{},{},{})".format(*bytes.fromhex(colour[1:]), opacity)


def typed(values: ArrayLike, dtype: str = "f4") -> Json:
    """A real array of one or two dimensions in plotly.js's binary form."""
    array = np.asarray(values)
    if dtype == "f4":
        largest = np.abs(array[np.isfinite(array)]).max(initial=0)
        dtype = "f4" if _SINGLES[0] < largest < _SINGLES[1] else "f8"
    array = np.ascontiguousarray(array, f"<{dtype}")
    packed = {"dtype": dtype, "bdata": base64.b64encode(array.tobytes()).decode()}
    return packed | {"shape": ",".join(map(str, array.shape))} if array.ndim > 1 else packed


def untyped(value: Any) -> Any:
    """The array that `typed` packed; anything else as it is."""
    if not (isinstance(value, dict) and "bdata" in value):
        return value
    array = np.frombuffer(base64.b64decode(value["bdata"]), f"<{value['dtype']}")
    return array.reshape([int(size) for size in value.get("shape", "-1").split(",")])


def plain(text: object) -> str:
    """Keep a user's text from being read as markup or TeX inside a figure."""
    return html.escape(str(text), quote=False).replace("$", "&#36;")


def axis(title: str, **more: Any) -> Json:
    """An axis with a title and a quiet grid."""
    return {
        "title": {"text": title, "standoff": 6},
        "gridcolor": "#eceef2",
        "zerolinecolor": "#d3d7df",
        "linecolor": "#b9bfca",
        "tickcolor": "#b9bfca",
        "showline": True,
        "ticks": "outside",
        "ticklen": 4,
        "exponentformat": "power",
        "automargin": True,
        **more,
    }


def line(x: ArrayLike, y: ArrayLike, name: str, colour: str = THEORY, **style: Any) -> Json:
    """A curve; `style` goes to its line, for instance dash="dot"."""
    return {
        "type": "scatter",
        "mode": "lines",
        "x": typed(x),
        "y": typed(y),
        "name": name,
        "line": {"color": colour, "width": 2.2, "simplify": False, **style},
        "hovertemplate": "%{x:.4g}, %{y:.4g}<extra></extra>",
    }


def figure(traces: list[Json], xaxis: Json, yaxis: Json, **layout: Any) -> Json:
    """A figure with its legend in one row above the axes."""
    return {
        "data": traces,
        "layout": {
            "xaxis": xaxis,
            "yaxis": yaxis,
            "font": {"family": "Inter, Helvetica, Arial, sans-serif", "size": 12, "color": INK},
            "paper_bgcolor": CLEAR,
            "plot_bgcolor": CLEAR,
            "margin": {"l": 54, "r": 14, "t": 30, "b": 42},
            "showlegend": True,
            "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
            "modebar": {"bgcolor": CLEAR, "color": MUTED, "activecolor": SAMPLES},
            "hovermode": "closest",
            **layout,
        },
    }


def nothing() -> Json:
    """What stands in the place of a figure that needs theory and has none."""
    words = {"text": "Nothing to draw: see the note above.", "showarrow": False}
    hidden = {"visible": False}
    return figure([], hidden, hidden, annotations=[words | {"xref": "paper", "yref": "paper"}])


def as_figure(drawn: Json) -> Any:
    """A `plotly.graph_objects.Figure` on white, with NumPy arrays in its traces."""
    from plotly.graph_objects import Figure  # a tenth of a second that no page needs to spend

    traces = [{key: untyped(value) for key, value in trace.items()} for trace in drawn["data"]]
    return Figure(traces, drawn["layout"] | {"template": "none", "paper_bgcolor": "white"})
