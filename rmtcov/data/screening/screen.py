"""One look at a finished panel. It knows no format, and alone decides whether a verdict follows."""

from collections.abc import Iterator

import pandas as pd

from ...arrays import Floats
from ...text import listed
from ..numerics.components import standard_scores
from ..numerics.random_walks import wandering
from .artefacts import carried_by_few_rows, transposed
from .freezes import freezes
from .odd_series import copies, odd_series
from .outcome import FEWEST_STEPS, Concern, Provenance, Screening
from .price_jumps import jumps

_TELLING_STEPS = 20  # with fewer, an odd value or a pattern cannot be told from noise
_ONE_ASSET = Concern(
    "The series are the open, high, low and so on of one asset, and move together by "
    "construction. A covariance is meant for one series of each of several assets.",
    caveat="The series all describe one asset, so they must move together.",
)


def screen(frame: pd.DataFrame, source: Provenance) -> Screening:
    """`frame` has no constant series, and has gaps only if they are to be modelled."""
    standard = standard_scores(frame.to_numpy(float))
    if concern := transposed(standard, source):
        return Screening((concern,))  # whatever else is odd would be said of the wrong series
    walks: tuple[str, ...] = ()
    if len(frame) >= FEWEST_STEPS:
        bridged = frame.ffill().bfill().to_numpy(float) if frame.isna().any(axis=None) else standard
        walks = tuple(frame.columns[wandering(bridged)])
    concerns = [_ONE_ASSET] if source.one_asset else []
    if walks:
        concerns.append(_levels(walks, frame.shape[1], source))
    concerns += _oddities(frame, standard, source, 2 * len(walks) > frame.shape[1])
    return Screening(tuple(concerns), walks)


def _levels(walks: tuple[str, ...], n: int, source: Provenance) -> Concern:
    """A verdict is refused only where the user chose nothing, and changes can still be taken."""
    found = f"{len(walks):,} of {n:,} series trend or wander like random walks ({listed(walks, 3)})"
    risk = "Such levels can look related when they are not"
    if source.values == "as-is":
        text, remedy = f"{found}. {risk}: analyse their changes.", {"values": "changes"}
        concern = Concern(text, remedy)
    else:
        concern = Concern.excluding(f"Even as changes, {found}. {risk}.", walks, n)
    if 2 * len(walks) <= n:
        return concern
    if source.values == "as-is" and "values" not in source.given:
        other = 'If they are only smooth or seasonal, set values to "as-is".'
        return Concern(f"{concern.text} {other}", concern.remedy, "No verdict from these levels")
    caveat = "Most series trend or wander, so what they seem to share may be chance."
    return Concern(concern.text, concern.remedy, caveat=caveat)


def _oddities(
    frame: pd.DataFrame, standard: Floats, source: Provenance, mostly_levels: bool
) -> Iterator[Concern]:
    """Each series and each stretch of time is blamed once, for the first cause that is found."""
    yield from copies(standard, frame.columns)
    if len(frame) < _TELLING_STEPS:
        yield Concern(f"With only {len(frame)} time steps, little can be told from noise.")
        return
    faults = [*jumps(frame, source), *freezes(frame, standard, source)]
    yield from faults
    blamed = {name for fault in faults for name in fault.series}
    yield from odd_series(frame, standard, source, blamed)
    if not mostly_levels and not any(fault.caveat for fault in faults):
        yield from carried_by_few_rows(standard, frame.index)
