"""The figures of each analysis with their captions, for the page, notebooks and the report."""

import reprlib
from collections.abc import Callable
from typing import Any

from ...data.cleaning import Cleaned
from ...data.fitting import Fits
from ...data.testing.lags import LagScan, LagTest
from ...data.testing.leads import Leads
from ...data.testing.signals import Signals
from ...spectra.picture import picture
from ..style import Json
from . import correlations, eigenvalues, evidence, profile
from .captioned import Captioned, Solve, law_behind

_COMB = 5  # a density of more separate pieces than this cannot be compared with a histogram


def charts(result: Any, solve: Solve = picture) -> dict[str, Captioned]:
    """Every chart of a result, by kind. `solve` draws a law, perhaps from a cache."""
    return {kind: draw(result, solve) for kind, draw in _kinds(result).items()}


def of_result(result: Any, kind: str) -> Json:
    """What a result's `.plot(kind)` draws."""
    kinds = _kinds(result)
    if not isinstance(kind, str) or kind not in kinds:
        raise ValueError(f"kind must be one of {', '.join(kinds)}, not {reprlib.repr(kind)}")
    return kinds[kind](result, picture).figure


def _kinds(result: Any) -> dict[str, Callable[[Any, Solve], Captioned]]:
    match result:
        case Signals():
            return {"eigenvalues": _signals}
        case LagTest():
            return {"eigenvalues": _lagged, "checks": _checks}
        case LagScan():
            return {"p-values": _scan}
        case Leads():
            return {"scores": _leads}
        case Fits():
            learnt: dict[str, Any] = {"true": _true_eigenvalues, "memory": _memory}
            spectra: dict[str, Any] = {"eigenvalues": _fit, "lagged": _lagged_fit}
            return spectra | learnt if result[0].explanation else spectra
        case Cleaned():
            tried: dict[str, Any] = {"held-out": _held_out} if len(result.held_out) else {}
            return {**tried, "eigenvalues": _shrinkage, "correlation": _correlation}
    raise TypeError(f"{type(result).__name__} is not the result of an analysis")


def _signals(found: Signals, solve: Solve) -> Captioned:
    values = found.eigenvalues.copy()
    values[found.rank :] = 0
    law, remark = law_behind(found.noise, values, solve)
    return Captioned(
        eigenvalues.equal_time(values, law, "Noise theory", found.threshold),
        "Eigenvalues of the correlation matrix. Those beyond the dotted line count as signals. The "
        "curve is only a guide to the eye: it is for Gaussian series that are all alike." + remark,
    )


def _lagged(test: LagTest, solve: Solve) -> Captioned:
    law, remark = law_behind(test.noise, test.eigenvalues, solve)
    limit = " In noise like the data, the largest stays within the dotted circle 95% of the time."
    return Captioned(
        eigenvalues.lagged(test.eigenvalues, law, "Unrelated series", test.noise_radius),
        f"Eigenvalues of the correlation matrix at lag {test.lag}. The solid line is only a guide "
        "to the eye: one common factor is enough to put eigenvalues outside it."
        + limit * bool(test.noise_radius)
        + " The verdict rests on five checks, of which only one looks at an eigenvalue."
        + remark,
    )


def _checks(test: LagTest, _: Solve) -> Captioned:
    return Captioned(
        evidence.checks(test),
        f"The five checks of the matrix at lag {test.lag}. A bar above the line is beyond chance "
        "for this lag alone, although five were tried.",
    )


def _scan(scan: LagScan, _: Solve) -> Captioned:
    return Captioned(
        evidence.scan(scan),
        f"A bar above the line is beyond chance, although {len(scan.lags)} lags were tried.",
    )


def _leads(leads: Leads, _: Solve) -> Captioned:
    return Captioned(
        evidence.halves(leads),
        f"Each series' score at lag {leads.lag} in the two halves of the sample. Positive leads. "
        "A ranking that replicates lies along the dotted line.",
    )


def _fit(fits: Fits, solve: Solve) -> Captioned:
    values = fits.eigenvalues / fits[0].scale
    law, remark = law_behind(fits[0].scenario, values, solve)
    draw: Callable[..., Json] = eigenvalues.equal_time
    if law and len(law.edges) > _COMB:
        draw = eigenvalues.cumulative
    return Captioned(draw(values, law, "Model"), _fit_caption(fits) + remark)


def _lagged_fit(fits: Fits, solve: Solve) -> Captioned:
    values = fits.lagged_eigenvalues / fits[0].scale
    law, remark = law_behind(fits[0].lagged, values, solve)
    if frame := eigenvalues.bulk_frame(values, law):
        left, right, _, top = frame
        beyond = (values.real < left) | (values.real > right) | (abs(values.imag) > top)
        remark += (
            f" Framed on the bulk: {beyond.sum():,} lie further out, up to a size of "
            f"{abs(values).max():.3g}. Zoom out to see them."
        )
    drawn = eigenvalues.lagged(values, law, "Model", frame=frame)
    return Captioned(drawn, _fit_caption(fits, " at lag 1") + remark)


def _fit_caption(fits: Fits, where: str = "") -> str:
    best = fits[0]
    matrix = "correlation" if best.explanation and best.explanation.standardised else "covariance"
    scaled = f" They are divided by {best.scale:.3g}." * (best.scale != 1)
    return f"Eigenvalues of the {matrix} matrix{where}.{scaled}"


def _true_eigenvalues(fits: Fits, _: Solve) -> Captioned:
    return Captioned(
        profile.true_eigenvalues(fits[0].explanation),
        "The sample's eigenvalues, largest first, beside the model's true ones. The gap between "
        "them is what noise adds in a sample of this size.",
    )


def _memory(fits: Fits, _: Solve) -> Captioned:
    return Captioned(
        profile.memory(fits[0].explanation),
        "The model's autocorrelation for modes of different sizes; mode 1 is the largest. Within "
        "the dotted lines, one mode's could be chance.",
    )


def _held_out(cleaned: Cleaned, _: Solve) -> Captioned:
    return Captioned(
        evidence.held_out(cleaned),
        "How badly each method predicts a quarter of the steps from the other three. Shorter is "
        "better, and a difference under 0.01 hardly matters.",
    )


def _shrinkage(cleaned: Cleaned, _: Solve) -> Captioned:
    lost = len(cleaned.eigenvalues) - cleaned.rank
    return Captioned(
        eigenvalues.shrinkage(cleaned),
        "Eigenvalues of the correlation matrix, largest first, before and after."
        + f" Not drawn: {lost:,} of lost rank." * (lost > 0),
    )


def _correlation(cleaned: Cleaned, _: Solve) -> Captioned:
    n, most = len(cleaned.covariance), correlations.MOST_SERIES
    return Captioned(
        correlations.heat_map(cleaned.correlation),
        "The cleaned correlations, with series that move together side by side."
        + f" Of the {n:,} series, {most} are shown, evenly spaced in that order." * (n > most),
    )
