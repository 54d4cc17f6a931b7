"""Numbers and pictures in words, for captions and for readers who cannot see a chart."""

import numpy as np

from ..scenario import KINDS, PARAMETERS, Scenario, Shifted
from ..spectra.picture import Picture
from ..text import counted, number


def precise(value: float) -> str:
    """A number of a law, with the four digits to which it is read."""
    return number(value, 4)


def holes_in_words(count: int) -> str:
    """For instance "no holes" or "1 hole"."""
    return counted(count, "hole") if count else "no holes"


def switched(field: str, on: bool) -> str:
    """For instance "finite lag on"."""
    return f"{field.replace('_', ' ')} {'on' if on else 'off'}"


def estimator_name(scenario: Scenario) -> str:
    """A heading for the estimator."""
    estimator = scenario.estimator
    if not isinstance(estimator, Shifted):
        return "Equal-time spectrum"
    if estimator.whiten:
        name = "Spectrum of the dynamics" if estimator.kind == "lagged" else "Symmetrised dynamics"
        return f"{name}, t = {estimator.lag}"
    return f"{estimator.kind.capitalize()} spectrum, t = {estimator.lag}"


def pinned_name(pin: Scenario, scenario: Scenario) -> str:
    """A legend's name for a pinned curve: the values in which it differs from the present one."""
    said = [f"r = {number(pin.r)}"] if pin.r != scenario.r else []
    for name in KINDS:
        own, other = getattr(pin, name), getattr(scenario, name)
        said += [own.title] if own.kind != other.kind else []
        for field, value in own:
            differs = field != "kind" and value != getattr(other, field, None)
            if differs and (value or own.kind == other.kind):  # a new kind's zeros go unsaid
                key = own.parameter(field)
                values = "/".join(number(each) for each in np.ravel(value)[:3]) or "none"
                said.append(
                    f"{PARAMETERS[key].symbol} = {values}" if key else switched(field, value)
                )
    return "Pinned: " + (", ".join([*said[:3], "…"] if said[3:] else said) or "this curve")


def reach(picture: Picture) -> tuple[float, float]:
    """The leftmost and rightmost real parts in a bounded lagged spectrum."""
    lines = picture.borderlines
    return min(line.real.min() for line in lines), max(line.real.max() for line in lines)


def intervals(picture: Picture) -> list[str]:
    """The bands of a Hermitian spectrum."""
    return [f"{precise(low)} to {precise(high)}" for low, high in picture.edges]


def shape(picture: Picture) -> str:
    """One sentence on where the eigenvalues lie."""
    if not picture.lagged:
        where = f"on the real axis from {' and from '.join(intervals(picture))}"
    elif picture.radii:
        where = f"at moduli from {precise(picture.radii[0])} to {precise(picture.radii[1])}"
    elif picture.unbounded:
        where = "in a cloud with no outer edge"
    else:
        where = f"in {counted(picture.components, 'region')} with {holes_in_words(picture.holes)}"
        where += ", with real parts from {} to {}".format(*map(precise, reach(picture)))
        where += " (approximately)" if picture.approximate else ""
    zeros = f"; {picture.zero_mass:.1%} are exactly zero" if picture.zero_mass else ""
    return f"Theory puts the eigenvalues {where}{zeros}."
