"""All the findings as one document, for `rmtcov analyze --json`. Keys are never removed."""

from dataclasses import asdict
from types import ModuleType
from typing import Any

from ...text import duration
from . import covariance, dynamics, lags, leads, model, signals
from .findings import Failed, Findings
from .section import Section
from .sections import QUESTIONS, sections

# Each key, with its attribute of `Findings` and the module that has its `entry`.
_RESULTS = {
    "signals": ("signals", signals),
    "lag_test": ("lag_test", lags),
    "lag_scan": ("scan", lags),
    "leads": ("leads", leads),
    "modes": ("modes", dynamics),
    "fit": ("fits", model),
    "clean": ("cleaned", covariance),
}


def document(findings: Findings) -> dict[str, Any]:
    """Its values may be NumPy arrays, complex or infinite."""
    panel = findings.panel
    return {
        "version": 1,
        "verdict_allowed": panel.screening.allows_verdict,
        "conclusions": {key: _conclusion(key, each) for key, each in sections(findings).items()},
        "reading": {
            "n": panel.frame.shape[1],
            "steps": len(panel.frame),
            "step": None if panel.step is None else duration(1, panel.step, 6),
            "series": list(panel.frame.columns),
            **{
                name: getattr(panel, name) for name in ("notes", "warnings", "settings", "remedies")
            },
        },
        **{key: _entry(findings, *how) for key, how in _RESULTS.items()},
        "later_leads": [leads.entry(each) for each in findings.optional("later_leads") or []],
    }


def _conclusion(key: str, section: Section) -> dict[str, Any]:
    return {
        "question": QUESTIONS[key],
        "answer": section.answer,
        "meaning": " ".join(section.meaning),
        "remedy": section.remedy,
        "evidence": [
            {"title": each.title, "details": each.details, "tables": [*map(asdict, each.tables)]}
            for each in section.evidence
        ],
    }


def _entry(findings: Findings, name: str, wording: ModuleType) -> dict[str, Any]:
    try:
        result = model.reconciled(findings) if name == "fits" else getattr(findings, name)
        return wording.entry(result)
    except Failed as failure:
        return {"error": str(failure), "summary": str(failure)}
