"""The explorer's figures, built from solved slots.

Monte Carlo arrives later, in the browser. A figure keeps an empty trace for it, whose `meta` holds
its role and which of the view's scenarios it shows.
"""

from ..explorer.plan import Solved, is_lagged
from ..explorer.words import estimator_name, shape
from ..plotting import Json
from ..state import State
from .curve import curve, far_curve
from .landscape import density_map, surface
from .memory import edges, phase
from .plane import far_plane, plane

# kind: (title, what the chart shows)
_TEXTS = {
    "plane": ("", "Eigenvalues in the complex plane, with the theory's borderline."),
    "density": ("", "A histogram of eigenvalues, with the theory's density."),
    "radial": ("Radial density", "A histogram of the eigenvalues' moduli, with the theory."),
    "far": ("Bulk and outliers", "The bulk of the spectrum and the outliers far from it."),
    "map": ("Density in the plane", "A map of the density on a logarithmic colour scale."),
    "surface": ("Density as a surface", "The logarithm of the density as a height."),
    "edges": ("Edges against memory", "The ends of both spectra widen as τ grows from 0."),
    "phase": ("Phase diagram", "The critical ratio falls from 1 to 1/2 as τ grows."),
}


def panel(solved: Solved, state: State) -> Json:
    """A figure with its title and a summary in words."""
    slot = solved.slot
    far = far_plane if is_lagged(slot.scenario) else far_curve
    draw = {
        "plane": plane,
        "density": curve,
        "radial": curve,
        "far": far,
        "map": density_map,
        "surface": surface,
        "edges": edges,
        "phase": phase,
    }[slot.kind]
    title, shows = _TEXTS[slot.kind]
    made: Json = {
        "kind": slot.kind,
        "zoomKey": slot.zoom_key,
        "title": title or estimator_name(slot.scenario),
        "summary": f"{shows} {shape(solved.picture) if solved.picture else solved.trouble}",
        "figure": draw(solved, state),
    }
    made["figure"]["layout"]["uirevision"] = f"{slot.kind} {slot.zoom}"
    if slot.kind == "surface" and solved.grid:
        made["flat"] = density_map(solved, state)
        del made["flat"]["data"][0]["z"]  # the browser takes the surface's
    return made
