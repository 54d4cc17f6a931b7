"""The one list of questions and their answers."""

from dataclasses import replace

from . import covariance, dynamics, model, structure
from .findings import Failed, Findings
from .section import Section

QUESTIONS = {
    "structure": "Is there structure beyond noise?",
    "modes": "What moves in these data?",
    "kind": "Which model describes them?",
    "covariance": "Which covariance should you use?",
}
_ANSWERS = dict(zip(QUESTIONS, (structure, dynamics, model, covariance), strict=True))


def sections(findings: Findings) -> dict[str, Section]:
    """An answer to each of `QUESTIONS`."""
    return {key: section(findings, key) for key in QUESTIONS}


def section(findings: Findings, key: str) -> Section:
    """The screening's refusal, the reason for a failure, or the answer with its caveats."""
    screening = findings.panel.screening
    if refusal := screening.refusal:
        return Section(refusal.refusal, [refusal.text], remedy=refusal.remedy)
    try:
        found = _ANSWERS[key].section(findings)
    except Failed as failure:
        return Section("No answer", [str(failure)])
    caveats = screening.caveats if key == "structure" else []  # once, with the first answer
    return replace(found, meaning=[*filter(None, [*found.meaning, *caveats])])
