"""Which model describes the data: the results of `fit` in words, and their part of the JSON."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from ...scenario import PowerLaw, Sectors, StudentPerStep
from ...text import Step, capitalised, counted, duration, listed, number, percent
from ..fitting import Explanation, Fit, Fits
from ..fitting.goodness_of_fit import Gap, Judgement, Miss
from ..fitting.profile.description import Group
from ..fitting.results import Omission
from .section import Evidence, Section, TextTable
from .structure import confirmed_later_leads

if TYPE_CHECKING:
    from .findings import Findings

_TIE = 4  # scores closer than this do not tell two models apart
_DRIFT = 2.0  # a right model is up to this many times further from a held-out half than from all
_BEYOND = 1.25  # the largest lagged eigenvalue is missed this far beyond those of all the samples
_FEWEST_FOR_ERROR = 8  # independent steps; with fewer, a variance is off by half or more
_SPECTRA = "the eigenvalues at equal times and at lag 1"
_OMISSIONS: dict[Omission, str] = {
    "signals": "the common signals",
    "leads": "the leads",
    "cycles": "the cycles",
    "direction": "the direction of time",
    "memory": "the correlation across time",
}


def reconciled(findings: "Findings") -> Fits:
    """The fits, told what the other analyses found. A model that lacks any of it does not fit."""
    signals, scan, leads, modes = map(findings.optional, ("signals", "scan", "leads", "modes"))
    found: dict[Omission, object] = {
        "signals": signals and signals.count,
        "memory": scan and scan.significant,
        "leads": (leads and leads.found) or confirmed_later_leads(findings),
        "cycles": modes and len(modes.waves),
    }
    return findings.fits.given(*(feature for feature in found if found[feature]))


def section(findings: "Findings") -> Section:
    fits = reconciled(findings)
    best = fits[0]
    if best.explanation:
        answer, meaning = best.explanation.verdict, _profile(best.explanation)
    elif best.matches:
        apart = f", apart from {_omitted(best.omits)}" if best.omits else ""
        answer = capitalised(best.name) + apart
        meaning = [*_in_words(best), *_agreement(best)]
    else:
        answer, meaning = "No clear winner", _no_winner(fits)
    meaning += [*_against_the_tests(best, findings), *_scope(fits), *_rival(fits)]
    return Section(answer, meaning, [_evidence(fits)])


def sentences(result: Fits | Fit | Explanation) -> list[str]:
    if isinstance(result, Explanation):
        return [f"{result.verdict}.", *_profile(result)]
    if isinstance(result, Fit):
        if result.explanation:
            return sentences(result.explanation)
        values = ", ".join(map(str, result.parameters))
        return [f"{capitalised(result.name)}: {values}.", *_agreement(result)]
    best = result[0]
    if best.explanation:
        return [*sentences(best), *_scope(result), *_units(result)]
    if not best.matches:
        return [*_no_winner(result), *_scope(result), *_units(result)]
    if best.fits:
        opening = [f"The best model is {best.name}, and it fits."]
    else:
        opening = [f"The best model is {best.name}.", *_agreement(best)]
    return [*opening, *_in_words(best), *_scope(result), *_rival(result), *_units(result)]


def verdict(explanation: Explanation) -> str:
    if refusal := explanation.screening.refusal:
        return refusal.refusal
    if explanation.judgement.matches and not explanation.omits:
        return "A profile fits"
    return "A profile comes close" if explanation.judgement.close else "None of the models fits"


def _omitted(omits: frozenset[Omission], last: str = "and") -> str:
    """Beside leads or cycles, the vaguer omissions go without saying."""
    if omits & {"leads", "cycles"}:
        omits -= {"direction", "memory"}
    return listed((text for feature, text in _OMISSIONS.items() if feature in omits), last=last)


def _lacks(omits: frozenset[Omission]) -> list[str]:
    return [f"It does not explain {_omitted(omits, 'or')} in the data."] if omits else []


def _agreement(model: Fit) -> list[str]:
    if not model.matches:
        return ["It does not fit, so these values are rough."]
    return _lacks(model.omits) or [f"It fits {_SPECTRA}."]


def _rival(fits: Fits) -> list[str]:
    second = fits[1]
    tied = fits[0].matches and second.matches and second.score < _TIE
    return [f"The model of {second.name} does nearly as well."] if tied else []


def _no_winner(fits: Fits) -> list[str]:
    """Another model matches then, or a profile would have come first."""
    other = next(model for model in fits if model.matches)
    return [
        f"The best score goes to {fits[0].name}, but it misses part of the eigenvalues.",
        f"The best model that matches them is {other.name}.",
        *_lacks(other.omits),
    ]


def _in_words(model: Fit) -> list[str]:
    """The values of a simple model."""
    assets, law = model.scenario.assets, model.scenario.distribution
    assert isinstance(assets, PowerLaw | Sectors)
    if isinstance(assets, PowerLaw):
        text = [f"The variances follow a power law with exponent {number(assets.mu, 2)}."]
    elif len(assets.variances) == 1:
        text = [f"The series are uncorrelated, with one variance, {number(assets.variances[0])}."]
    else:
        sizes = [max(1, round(share * model.scenario.n)) for share in assets.shares]
        sizes[sizes.index(max(sizes))] += model.scenario.n - sum(sizes)
        groups = [f"{k:,} near {number(x)}" for k, x in zip(sizes, assets.variances, strict=True)]
        text = [f"The true eigenvalues fall into groups, or sectors: {listed(groups)}."]
    taus = assets.tau if isinstance(assets.tau, tuple) else (assets.tau,)
    if model.scenario.has_memory:
        text.append(f"Memory fades in about {listed(duration(x, model.step, 2) for x in taus)}.")
    if isinstance(law, StudentPerStep):
        text.append(f"The tails are fat, as in Student's law with μ = {number(law.mu, 2)}.")
    return text


def _profile(explanation: Explanation) -> list[str]:
    judgement = explanation.judgement
    model = "a variance and a memory for each principal component"
    if not judgement.close:
        return [
            f"Even a profile, with {model}, is far from the data's eigenvalues.",
            *_lacks(explanation.omits),
        ]
    outcome = "matches" if judgement.matches else "nearly matches"
    text = [
        f"With {model}, it {outcome} the eigenvalues. No simple model does.",
        *_lacks(explanation.omits),
    ]
    text.append(_worth(explanation))
    if _halves_differ(explanation):
        text.append("The two halves of the sample differ, so it may not hold for another period.")
    return text


def _halves_differ(explanation: Explanation) -> bool:
    held_out, whole = explanation.held_out, explanation.judgement
    if held_out is None:
        return False
    pairs = (held_out.equal_time, whole.equal_time), (held_out.lagged, whole.lagged)
    return any(not half.fits and half.ratio > _DRIFT * max(both.ratio, 1) for half, both in pairs)


def _scope(fits: Fits) -> list[str]:
    """What the first model is a model of."""
    explanation, (steps, n) = fits[0].explanation, fits.shape
    fitted, text = fits[-1].scenario, []
    parts = [f"{fitted.n:,} evenly spaced series of the {n:,}"] if fitted.n < n else []
    parts += [f"the first {fitted.steps:,} of {steps:,} steps"] if fitted.steps < steps else []
    if parts:
        text.append(f"It was fitted to {listed(parts)}.")
    if explanation and explanation.standardised:
        text.append("The series differ greatly in size, so it describes them standardised.")
    if explanation and explanation.relations:
        zeros = counted(explanation.relations, "zero eigenvalue")
        text.append(f"It leaves out {zeros}, since some series are combinations of the others.")
    return text


def _units(fits: Fits) -> list[str]:
    if fits.equal_variances:
        return []
    return ["The models describe the covariance, so other units could give another winner."]


def _against_the_tests(model: Fit, findings: "Findings") -> list[str]:
    """A model can match the spectra and still assume what the tests do not find."""
    explanation, remarks = model.explanation, []
    if not (explanation.judgement.close if explanation else model.matches):
        return []
    scan, signals = findings.optional("scan"), findings.optional("signals")
    if scan and model.remembers and not scan.significant:
        remarks.append("The lag tests, which assume less, do not confirm its memory.")
    if signals and signals.rank < len(signals.eigenvalues) and not explanation:
        remarks.append("It may take an exact relation between series for a small variance.")
    elif signals and not signals.count and not model.has_one_variance:
        remarks.append("With no common signal, it may reflect only the series' own sizes.")
    return remarks


def _evidence(fits: Fits) -> Evidence:
    explanation = fits[0].explanation
    details = [*explanation.learnt, *explanation.judged] if explanation else []
    details = [each for each in details if each not in sentences(fits)]
    details += _units(fits)
    rows = [
        [
            capitalised(model.name),
            f"+{model.score:,.1f}" if model.score else "lowest",
            "Yes" if model.fits else "No",
            "; ".join(map(str, model.parameters)) if model.matches else "",
        ]
        for model in fits
        if not model.explanation
    ]
    details.append("A score is the BIC above the lowest: under 2 is a tie, over 10 a clear loss.")
    head = ["Model", "Score", "Fits?", "Estimates, with 95% intervals"]
    return Evidence("The models", fits, details, [TextTable("The simple models", head, rows)])


def described(explanation: Explanation) -> tuple[str, ...]:
    """The true eigenvalues, the memory, the volatility, and the worth of the sample."""
    groups = explanation.numbers.groups
    memory = [_memory(group, explanation.step) for group in groups[:: max(1, len(groups) - 1)]]
    return _largest_eigenvalue(explanation), *memory, _volatility(explanation), _worth(explanation)


def _worth(explanation: Explanation) -> str:
    numbers = explanation.numbers
    overall, largest = numbers.independent_steps, numbers.groups[0].independent_steps
    if overall > 0.9 * numbers.steps and largest > overall / 2:
        return f"For estimating variances, the {numbers.steps:,} steps are nearly independent."
    only = f", and {number(largest, 2)} for the largest component" if largest < overall / 2 else ""
    return (
        f"For estimating variances, the {numbers.steps:,} steps are worth about "
        f"{number(overall, 2)} independent ones{only}."
    )


def _largest_eigenvalue(explanation: Explanation) -> str:
    """No share of the variance is given: the signals give that, for the correlation matrix."""
    numbers = explanation.numbers
    worth, true = numbers.groups[0].independent_steps, number(numbers.true_eigenvalues[0], 2)
    matrix = "correlation" if explanation.standardised else "covariance"
    seen = f"The sample {matrix} matrix has a largest eigenvalue of "
    seen += number(numbers.sample_eigenvalues[0])
    if worth < _FEWEST_FOR_ERROR:
        return f"{seen}. That component moves too slowly for its true size to be estimated."
    return f"{seen}; the true one is about {true} ± {max(2 / worth, 1e-4) ** 0.5:.0%}."


def _memory(group: Group, step: Step) -> str:
    name = "the largest component" if group.first == 1 else f"component {group.first:,}"
    if group.first < group.last:
        name = f"components {group.first:,} to {group.last:,}"
    if not group.steps:
        return f"In {name}, no memory stands out from chance."
    lag = 1 + int(abs(group.autocorrelation[1:]).argmax())
    rho = number(group.autocorrelation[lag], 3 if group.autocorrelation[lag] > 0.99 else 2)
    size = f"the model's autocorrelation is {rho} after {duration(lag, step)}"
    if group.independent_steps < _FEWEST_FOR_ERROR:
        return f"In {name}, memory is too long to be timed in this sample ({size})."
    if group.steps == 1:
        return f"In {name}, memory is weak ({size})."
    return f"In {name}, memory lasts about {duration(group.steps, step, 2)} ({size})."


def _volatility(explanation: Explanation) -> str:
    numbers = explanation.numbers
    if numbers.volatility == 1 or not (numbers.clustered or numbers.fat_tails):
        return "The overall volatility is not seen to move."
    if not numbers.clustered:
        return (
            "Some steps are wilder than Gaussian ones, but are not seen to come in spells. The "
            "model's slow volatility only stands in for these fat tails."
        )
    return (
        f"The overall volatility is about {number(numbers.volatility, 2)} times as high in wild "
        "spells as in calm ones (its 90th percentile against its 10th)."
    )


def judged(explanation: Explanation) -> tuple[str, ...]:
    """Against its own samples, what it misses, and on the half that it was not fitted to."""
    judgement, held_out = explanation.judgement, explanation.held_out
    text = [
        f"The Kolmogorov distance from the data's eigenvalues to the model's is "
        f"{_gap(judgement.equal_time)} at equal times and {_gap(judgement.lagged)} at lag 1.",
        "It was fitted to the equal-time eigenvalues, so only the match at lag 1 is evidence.",
        *_misses(judgement),
    ]
    if held_out is None:
        return (*text, "The sample is too short to test the model on a held-out half.")
    outcome = "also describes" if held_out.matches else "roughly describes"
    if _halves_differ(explanation) or not held_out.close:
        outcome = "does not describe"
    gaps = f"{_gap(held_out.equal_time)} and {_gap(held_out.lagged)}"
    return (*text, f"A model of the first half {outcome} the second, at distances of {gaps}.")


def _gap(gap: Gap) -> str:
    return f"{gap.distance:.2g} (chance gives {gap.own:.2g})"


def _misses(judgement: Judgement) -> list[str]:
    text = [_miss(miss) for miss in judgement.misses if miss.beyond_chance]
    data, least, most = judgement.largest
    if not least / _BEYOND <= data <= most * _BEYOND:
        text.append(
            f"The data's largest eigenvalue at lag 1 has size {number(data)}, and the model's "
            f"{number(least)} to {number(most)}."
        )
    if judgement.direction:
        text.append(
            f"The data differ from their reverse in time {judgement.direction:.2g} times as much "
            "as the model's samples do. Leads and cycles have that effect."
        )
    return text


def _miss(miss: Miss) -> str:
    where = "At equal times" if miss.part == "eigenvalues" else "At lag 1"
    side = "larger" if miss.data > miss.model else "smaller"
    return (
        f"{where} it misses the {miss.part}, which are {side} in the data: {percent(miss.data)} "
        f"exceed {number(miss.value)}, against {percent(miss.model)} in the model."
    )


def entry(fits: Fits) -> dict[str, Any]:
    """For a report, pass the fits through `reconciled` first."""
    return {"summary": fits.summary, "models": [_model_entry(model) for model in fits]}


def _model_entry(model: Fit) -> dict[str, Any]:
    return {key: getattr(model, key) for key in ("name", "score", "p_value", "fits", "scale")} | {
        "omits": sorted(model.omits),
        "scenario": model.scenario.to_dict(),
        "parameters": [asdict(each) for each in model.parameters],
        "explanation": model.explanation and model.explanation.to_dict(),
    }


def explanation_entry(explanation: Explanation) -> dict[str, Any]:
    """`cycles`, `echo` and `period` stay for older programs. Cycles are under `modes`."""

    def gaps(judgement: Judgement) -> dict[str, Any]:
        return {"equal_time": asdict(judgement.equal_time), "lagged": asdict(judgement.lagged)}

    numbers, fields = explanation.numbers, ("first", "last", "steps", "period", "independent_steps")
    return {
        "verdict": explanation.verdict,
        "learnt": list(explanation.learnt),
        "judged": list(explanation.judged),
        "standardised": explanation.standardised,
        "true_eigenvalues": numbers.true_eigenvalues.tolist(),
        "memory": [{key: getattr(group, key) for key in fields} for group in numbers.groups],
        "cycles": [],
        "echo": None,
        "volatility": numbers.volatility,
        "clustered": numbers.clustered,
        "independent_steps": numbers.independent_steps,
        "distances": gaps(explanation.judgement),
        "held_out": explanation.held_out and gaps(explanation.held_out),
        "misses": [asdict(miss) for miss in explanation.judgement.misses],
    }
