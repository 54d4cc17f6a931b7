"""The three answers of an analysis. All come from one `Findings`, and allow for each other."""

from dataclasses import dataclass, field, replace

import numpy as np

from ...text import capitalised, counted, listed
from ..cleaning.held_out import CLEARLY
from ..cleaning.words import mixture
from ..fitting import Explanation, Fit
from ..numerics.p_values import LEVEL
from ..panel import Panel, Remedy
from ..testing.lags import lags_text
from ..testing.signals import INCONCLUSIVE, Signals
from .findings import Findings

QUESTIONS = {
    "structure": "Is there structure beyond noise?",
    "kind": "Which model describes it?",
    "covariance": "Which covariance should you use?",
}
_MEMORY_UNPROVEN = "The lag tests, which assume less, do not establish its memory."
_OWN_SIZES = "No common signal was found, so it may describe only the series' own sizes and tails."
_MOST_VALUES = 5  # of a model's parameters, in its conclusion


@dataclass(frozen=True)
class Conclusion:
    """`answer` is a few words, and `meaning` says what follows from it.

    `remedy` holds the options of `read` that follow its advice.
    """

    answer: str
    meaning: str
    remedy: Remedy = field(default_factory=dict)


def conclusions(findings: Findings) -> dict[str, Conclusion]:
    """An answer to each of `QUESTIONS`."""
    answers = structure(findings), kind(findings), covariance(findings)
    return dict(zip(QUESTIONS, answers, strict=True))


def no_verdict(panel: Panel) -> Conclusion | None:
    """Why nothing can be concluded from this panel, if that is so."""
    if panel.one_asset:
        return Conclusion(
            "No verdict from one asset",
            "The series are fields of a single asset, and move together by construction. Bring a "
            "file with one series for each asset.",
        )
    if panel.mostly_levels:
        again = panel.settings.get("values") in ("changes", "prices")
        return Conclusion(
            "No verdict from these levels",
            "Most series trend or wander, and such levels have no stable covariance: they can "
            "look related when they are not, and hide it when they are. "
            + ("That is so even of their changes." if again else "Analyse their changes."),
            {} if again else {"values": "changes"},
        )
    return None


def structure(findings: Findings) -> Conclusion:
    if refusal := no_verdict(findings.panel):
        return refusal
    found, across = findings.signals, _across_time(findings)
    parts = [_signals_found(found)] if found.count else []
    if findings.scan.significant:
        parts.append("correlation across time")
    if _leads_found(findings):
        parts.append("leads")
    at_equal_times = "At equal times the series move together no more than noise like them does."
    if found.count:
        at_equal_times = "Series move together."
    elif found.inconclusive:
        at_equal_times = INCONCLUSIVE
    if found.rank < len(found.eigenvalues):
        at_equal_times += (
            f" They have rank {found.rank} of {len(found.eigenvalues)}, so some are exact "
            f"combinations of the others{', which can pass for signals' * bool(found.count)}."
        )
    if not parts:
        hidden = "A weak structure could still hide in a sample of this size."
        return Conclusion("None was found", f"{at_equal_times} {across} {hidden}")
    joined = ", and ".join(parts) if len(parts) == 2 else listed(parts)
    return Conclusion(f"Yes: {joined}", f"{at_equal_times} {across}")


def _signals_found(found: Signals) -> str:
    dominant = f" ({found.dominant} dominant)" * (found.dominant < found.count)
    return counted(found.count, "common signal") + dominant


def _leads_found(findings: Findings) -> bool:
    """Leads count only where a ranking or a pair holds in both halves of the sample."""
    return findings.leads.replicates or len(findings.leads.sure_pairs) > 0


def _across_time(findings: Findings) -> str:
    """It says "no sign" only where no test that the user is shown has a p-value below the level."""
    scan, test, leads = findings.scan, findings.lag_test, findings.leads
    if scan.significant:
        lags = lags_text(list(scan.significant))
        text = f"Earlier steps say something about later ones ({lags})."
    elif _leads_found(findings):
        text = f"No lag stands out in a search of {len(scan.lags)}, but a test aimed at leads does."
    elif test.significant or leads.significant or scan.p_values.min() <= LEVEL:
        alone = sorted(
            {*scan.lags[scan.p_values <= LEVEL].tolist(), *[test.lag] * test.significant}
        )
        hints = [f"at {lags_text(alone)}"] if alone else []
        hints += [f"of leads at lag {test.lag}"] if leads.significant else []
        return (
            f"No correlation across time is established. There is a hint {', and one '.join(hints)}"
            ", but so many tests often give one by chance."
        )
    else:
        return f"The tests of lags 1 to {len(scan.lags)} find no correlation across time."
    if leads.replicates and leads.leaders:
        return f"{text} Ahead of the others: {listed([str(x) for x in leads.leaders], 3)}."
    if len(pairs := leads.sure_pairs):
        leader, follower = pairs.leader.iloc[0], pairs.follower.iloc[0]
        return f"{text} The clearest lead is of {leader} over {follower}."
    return text


def kind(findings: Findings) -> Conclusion:
    if refusal := no_verdict(findings.panel):
        return refusal
    best = findings.fits[0]
    if best.explanation:
        return _profile(best.explanation, findings)
    name = capitalised(best.name)
    if not best.fits:  # then another one does, or a profile would have come first
        other = capitalised(next(model.name for model in findings.fits if model.fits))
        return Conclusion(
            "No clear winner", f"“{name}” ranks first but does not quite fit. “{other}” fits."
        )
    values = ", ".join(f"{each.name} = {each.value:.3g}" for each in best.parameters)
    values = f": {values}" if 0 < len(best.parameters) <= _MOST_VALUES else ""
    text = f"It ranks first after a penalty for parameters, and agrees with both spectra{values}."
    return Conclusion(name, " ".join([text, *_against_the_tests(best, findings)]))


def _profile(explanation: Explanation, findings: Findings) -> Conclusion:
    judged, groups = explanation.judgement, explanation.numbers.groups
    if not judged.close:
        return Conclusion(
            explanation.verdict,
            "Even a profile, which gives each size of mode its own variance and memory, is far "
            "from the data's spectra. Take its numbers as a rough description only.",
        )
    sentences = [
        "It gives each size of mode its own variance and memory, under a slow volatility.",
        "It agrees with both spectra, which no simple model does."
        if judged.equal_time.fits and judged.lagged.fits
        else "It misses part of the spectra, and no simple model fits either.",
    ]
    if judged.direction:
        sentences.append("But the data have a direction in time, which it lacks.")
    if not findings.signals.count:
        sentences.append(_OWN_SIZES)
    remembers = any(group.steps for group in groups)
    if remembers and not findings.scan.significant:
        sentences.append(_MEMORY_UNPROVEN)
    if findings.scan.significant and not remembers:
        sentences.append("No mode's memory stands out in it; the lag tests look at more than that.")
    if _leads_found(findings):
        sentences.append("It has no leads, so it leaves out those that were found.")
    return Conclusion(explanation.verdict, " ".join(sentences))


def _against_the_tests(model: Fit, findings: Findings) -> list[str]:
    """A model can agree with the spectra and still miss, or assume, what the tests look for."""
    remarks, lagged = [], bool(findings.scan.significant)
    if model.scenario.has_memory and not lagged:
        remarks.append(_MEMORY_UNPROVEN)
    if lagged and not model.scenario.has_memory:
        remarks.append("It leaves out the correlation across time that the lag tests found.")
    variances = getattr(model.scenario.assets, "variances", ())
    if findings.signals.count and len(variances) == 1:
        remarks.append("It leaves out the common movement that the test for signals found.")
    if findings.signals.rank < len(findings.signals.eigenvalues):
        remarks.append("It knows nothing of lost rank, and may take it for a small variance.")
    elif not findings.signals.count and len(variances) != 1:
        remarks.append(_OWN_SIZES)
    return remarks


def covariance(findings: Findings) -> Conclusion:
    panel = findings.panel
    if refusal := no_verdict(panel):
        return replace(refusal, answer=refusal.answer.replace("No verdict", "None"))
    cleaned = findings.cleaned
    method, n = mixture(cleaned.shares), len(cleaned.covariance)
    if cleaned.clearly_worse:
        return Conclusion(
            "The default, not this one",
            f"On held-out steps {method} predicts clearly worse than the default does. Set the "
            'method to "auto".',
        )
    sentences = [_evidence(findings), f"It is {_units(panel)}."]
    if "memory" in cleaned.shares:
        sentences.insert(1, "It filters out any autocorrelation, even if too weak for the tests.")
    if cleaned.weighted:
        sentences.insert(0, "Wild steps are weighted down.")
    if cleaned.modelled is not None:
        steps, tested = panel.frame.shape
        sentences.append(
            f"It has all {n:,} series, with {cleaned.modelled.to_numpy().sum():,} values modelled; "
            f"the tests and the fit used only {tested:,} series over {steps:,} steps without gaps."
        )
    if panel.warnings:
        sentences.append("Check the warnings about the file first.")
    answer = capitalised(method)
    if cleaned.rank < n:
        cause = ", since the market mode was removed" * _is_set(panel, "remove_market")
        sentences.insert(
            0,
            f"It is singular by construction, with rank {cleaned.rank} of {n}{cause}. Do not "
            f"invert it without leaving out {n - cleaned.rank:,} of the series involved.",
        )
        answer += ", but not its inverse"
    return Conclusion(answer, " ".join(sentences))


def _evidence(findings: Findings) -> str:
    cleaned = findings.cleaned
    if cleaned.held_out.empty:
        return "The panel is too short to test that on held-out steps."
    used = "choice" if findings.method == "auto" else findings.method
    gain = cleaned.held_out["sample"] - cleaned.held_out[used]
    if cleaned.sample_eigenvalues[cleaned.rank - 1] == 0:
        full = cleaned.rank == len(cleaned.covariance)
        return (
            f"The sample covariance has too few steps to be inverted{'; this one can be' * full}."
        )
    if not np.isfinite(gain) or gain > CLEARLY:
        return "It predicts held-out steps better than the sample covariance does."
    if gain < -CLEARLY:
        return "On held-out steps the sample covariance itself does a little better."
    return "The sample covariance predicts held-out steps about as well, so little is gained."


def _units(panel: Panel) -> str:
    """What the covariance is of, to follow "It is"."""
    values = {"prices": "log returns", "changes": "changes"}.get(panel.settings.get("values", ""))
    if _is_set(panel, "standardise"):
        return f"for the standardised {values or 'series'}, so it has no units"
    return f"in the units of the {values}" if values else "in the units of your series"


def _is_set(panel: Panel, option: str) -> bool:
    return panel.settings.get(option) == "True"


def strongest(signals: Signals, signal: str, count: int) -> list[tuple[str, float]]:
    """The series that load most on a signal, with their loadings."""
    loadings = signals.loadings[signal].sort_values(key=abs, ascending=False)
    return list(loadings.head(count).items())
