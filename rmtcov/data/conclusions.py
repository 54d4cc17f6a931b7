"""The three answers that an analysis gives, in the words of both the command and the page."""

from dataclasses import dataclass

from .cleaning import METHODS, Cleaned
from .fitting import Fit, Fits
from .lags import LagScan
from .reading.panel import Panel, counted
from .reading.values import wanders
from .signals import Signals

QUESTIONS = {
    "structure": "Is there structure beyond noise?",
    "kind": "Which model describes it?",
    "covariance": "Which covariance should you use?",
}
_WHAT_IT_DOES = {
    "clip": "It keeps the eigenvalues beyond noise and levels the others.",
    "nonlinear": "It corrects each eigenvalue for the noise of a sample of this size.",
    "memory": "It filters the memory out first, since related steps count as fewer.",
}


@dataclass(frozen=True)
class Conclusion:
    """`answer` is a few words, and `meaning` says what follows from it."""

    answer: str
    meaning: str


def structure(signals: Signals, scan: LagScan) -> Conclusion:
    found = counted(signals.count, "common signal")
    if signals.count and scan.significant:
        return Conclusion(
            f"Yes: {found}, and correlation across time",
            "Series move together, and earlier steps say something about later ones.",
        )
    if signals.count:
        return Conclusion(
            f"Yes: {found}",
            "Series move together, but there is no sign that earlier steps foretell later ones.",
        )
    if scan.significant:
        return Conclusion(
            "Yes: correlation across time",
            "Earlier steps say something about later ones. Once that is allowed for, the series "
            "move together no more than noise does.",
        )
    return Conclusion(
        "None was found",
        "The correlations, at equal times and across time, are no larger than chance makes them. "
        "A weak structure could still hide in a sample of this size.",
    )


def kind(fits: Fits) -> Conclusion:
    best = fits[0]
    if not best.fits and (other := next((model for model in fits if model.fits), None)):
        return Conclusion(
            "No clear winner",
            f"“{title(best)}” ranks first but does not quite fit. “{title(other)}” fits.",
        )
    if not best.fits:
        return Conclusion(
            "None of the models fits",
            f"The nearest is “{best.name}”, but the data's spectra differ from it by more than "
            "chance allows. Take its numbers as a rough description only.",
        )
    values = ", ".join(f"{each.name} = {each.value:.3g}" for each in best.parameters)
    values = values if len(best.parameters) <= 5 else ""
    return Conclusion(
        title(best),
        "It ranks first after a penalty for parameters, and agrees with both spectra"
        + (f": {values}." if values else "."),
    )


def covariance(cleaned: Cleaned, panel: Panel) -> Conclusion:
    steps, n = panel.frame.shape
    if steps >= 30 and 2 * sum(map(wanders, panel.frame.to_numpy().T)) > n:
        return Conclusion(
            "None from these levels",
            "Most series trend or wander, so their covariance says little. Analyse their changes "
            "or returns instead.",
        )
    before, after = cleaned.sample_eigenvalues, cleaned.eigenvalues
    meaning = _WHAT_IT_DOES[cleaned.method]
    if before[-1] < 1e-10 * before[0]:
        meaning += " The sample covariance cannot be inverted; this one can."
    elif after[-1] > 1.2 * before[-1]:
        meaning += (
            f" The smallest eigenvalue rises {after[-1] / before[-1]:,.1f}-fold: the sample makes "
            "the quietest mix of series look quieter than it is."
        )
    return Conclusion(METHODS[cleaned.method], meaning)


def strongest(signals: Signals, signal: str, count: int) -> list[tuple[str, float]]:
    """The series that load most on a signal, with their loadings."""
    loadings = signals.loadings[signal].sort_values(key=abs, ascending=False)
    return list(loadings.head(count).items())


def title(model: Fit) -> str:
    return model.name[0].upper() + model.name[1:]
