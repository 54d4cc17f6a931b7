"""`rmtcov theory`: the limiting spectrum of a scenario."""

import argparse
from typing import Any

import numpy as np

from ..scenario import Scenario
from ..spectra.picture import Picture, picture
from .arguments import add_scenario, load_scenario
from .output import print_facts, print_json

add_arguments = add_scenario


def run(arguments: argparse.Namespace) -> None:
    scenario = load_scenario(arguments.scenario)
    solved = picture(scenario)
    if arguments.json:
        print_json(_document(scenario, solved))
    else:
        print_facts(_facts(solved))


def _document(scenario: Scenario, solved: Picture) -> dict[str, Any]:
    shape: dict[str, Any]
    if solved.lagged:
        shape = {
            "radii": solved.radii,
            "holes": solved.holes,
            "borderlines": solved.borderlines,
            "radius": solved.x,
            "radial_density": solved.curve,
        }
    else:
        shape = {"edges": solved.edges, "x": solved.x, "density": solved.curve}
    return {
        "version": 1,
        "scenario": scenario.to_dict(),
        "status": solved.status,
        "zero_mass": solved.zero_mass,
        "outliers": solved.outliers,
        "components": solved.components,
        **shape,
        **({} if solved.noise_decay is None else _dynamics(solved)),
        "cdf": solved.cdf,
    }


def _dynamics(solved: Picture) -> dict[str, Any]:
    return {
        "true_values": solved.true_values,
        "noise_decay": solved.noise_decay,
        "true_decay": solved.true_decay,
    }


def _facts(solved: Picture) -> dict[str, str]:
    facts = {}
    if not solved.lagged:
        facts["Edges"] = ", ".join(_span(*edge) for edge in solved.edges)
    elif solved.radii is not None:
        facts["Radii"] = _span(*solved.radii)
    elif solved.unbounded:
        facts["Extent"] = "unbounded"
    elif not solved.borderlines:  # too thin or too folded to be drawn
        facts["Moduli"] = _span(solved.x[0], solved.x[-1])
    else:
        points = np.concatenate(solved.borderlines)
        facts["Real parts"] = _span(points.real.min(), points.real.max())
        facts["Imaginary parts"] = _span(points.imag.min(), points.imag.max())
    if solved.components:
        about = "about " if solved.approximate else ""
        facts["Components"] = f"{about}{solved.components}"
        if solved.lagged:
            facts["Holes"] = f"{about}{solved.holes}"
    facts["Zero modes"] = f"{100 * solved.zero_mass:.4g}%"
    if len(solved.outliers):
        facts["Outliers"] = _numbers(solved.outliers)
    if solved.noise_decay is not None:
        facts["True eigenvalues"] = _numbers(solved.true_values)
        facts["Longest decay time"] = (
            f"{solved.noise_decay:.4g} steps in the bulk, for a true {solved.true_decay:.4g}"
        )
    return {**facts, "Solver": solved.status}


def _numbers(values: np.ndarray) -> str:
    return ", ".join(f"{z if z.imag else z.real:.6g}" for z in values)


def _span(low: float, high: float) -> str:
    return f"{low:.6g} to {high:.6g}"
