"""The numbers of components and holes of a spectrum, over a grid of two of its parameters."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise, product

import numpy as np
from scipy.ndimage import distance_transform_edt

from ..arrays import Array
from ..errors import NotConverged, NoTheory, ScenarioError
from ..scenario import Scenario, is_lagged
from ..spectra import core_of, theory
from ..spectra.geometry.curves import signed_area
from .sliders import moved, sliders

UNCOUNTED, PENDING = (0, 0), (-1, 0)  # in place of (components, holes)
_STRIDE = 4  # cells between the points that are solved first: two halvings reach every cell
Cell = tuple[int, int]  # its row and its column
Box = tuple[Cell, Cell]  # its first and last row, and its first and last column


def topology(scenario: Scenario) -> tuple[int, int]:
    """The components and holes of the bulk. The components of a real spectrum are its bands."""
    law = theory(scenario)
    if not is_lagged(scenario):
        return len(law.edges), 0
    if core_of(law).unbounded and not core_of(law).radii():  # heavy tails leave no lines to count
        return UNCOUNTED
    curves = law.borderlines
    holes = sum(signed_area(curve) < 0 for curve in curves)
    return len(curves) - holes + core_of(law).unbounded, holes


def topologies(
    scenario: Scenario, keys: tuple[str, str], points: Sequence[tuple[float, float]]
) -> list[tuple[int, int]]:
    """The `topology` with two sliders at each of these points; `UNCOUNTED` where there is none."""
    pair, found = [sliders(scenario)[key] for key in keys], []
    for point in points:
        try:
            found.append(topology(moved(scenario, list(zip(pair, point, strict=True)))))
        except (ScenarioError, NoTheory, NotConverged):
            found.append(UNCOUNTED)
    return found


def scan(
    solve: Callable[[list[Cell]], list[tuple[int, int]]], rows: int, columns: int, batch: int
) -> Iterator[Array]:
    """Ever better grids of (components, holes), one after each `batch` of cells that is solved.

    A coarse grid comes first. Then each box whose corners differ is halved, until it is one cell
    wide, so a region that touches no corner of its box is missed. A cell shows the solved one
    nearest to it.
    """
    solved = np.full((rows, columns, 2), PENDING)
    sides = (pairwise([*range(0, size - 1, _STRIDE), size - 1]) for size in (rows, columns))
    boxes: list[Box] = list(product(*sides))  # type: ignore[arg-type]
    while boxes:
        corners = {corner for box in boxes for corner in product(*box)}
        cells = sorted((row, column) for row, column in corners if solved[row, column, 0] < 0)
        for start in range(0, len(cells), batch):
            some = cells[start : start + batch]
            solved[tuple(np.transpose(some))] = solve(some)
            yield _spread(solved)
        mixed = [box for box in boxes if len({tuple(solved[it]) for it in product(*box)}) > 1]
        boxes = [part for box in mixed for part in _quarters(box) if part != box]


def _quarters(box: Box) -> list[Box]:
    rows, columns = (list(pairwise(sorted({low, (low + high) // 2, high}))) for low, high in box)
    return list(product(rows, columns))


def _spread(solved: Array) -> Array:
    distance, nearest = distance_transform_edt(solved[..., 0] < 0, return_indices=True)
    reached = distance <= np.hypot(_STRIDE, _STRIDE) / 2
    return np.where(reached[..., None], solved[tuple(nearest)], PENDING)
