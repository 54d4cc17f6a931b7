"""All the findings as one document, for `rmtcov analyze --json`. Keys are never removed."""

from dataclasses import asdict
from typing import Any

from ..cleaning import Cleaned
from ..cleaning.words import gap_runs, label_text
from ..fitting import Fit
from ..testing.leads import Leads
from .conclusions import conclusions
from .findings import Findings


def document(findings: Findings) -> dict[str, Any]:
    """Its values may be NumPy arrays, complex or infinite."""
    panel, found, test, fits = findings.panel, findings.signals, findings.lag_test, findings.fits
    return {
        "version": 1,
        "conclusions": {key: asdict(answer) for key, answer in conclusions(findings).items()},
        "reading": {
            "n": panel.frame.shape[1],
            "steps": len(panel.frame),
            "series": list(panel.frame.columns),
            **_pick(panel, "notes", "warnings", "settings", "remedies"),
        },
        "signals": _pick(found, "count", "dominant", "rank", "threshold", "eigenvalues", "summary")
        | {"loadings": found.loadings.to_numpy().T},
        "lag_test": _pick(test, "lag", "p_value", "eigenvalues", "summary")
        | {"checks": test.checks.to_dict()},
        "lag_scan": _pick(findings.scan, "lags", "p_values", "adjusted", "significant", "summary"),
        "leads": _leads(findings.leads),
        "fit": {"summary": fits.summary, "models": [_model(each) for each in fits]},
        "clean": _cleaned(findings.cleaned),
    }


def _leads(leads: Leads) -> dict[str, Any]:
    names = "lag", "p_value", "stability", "replicates", "leaders", "followers", "summary"
    return _pick(leads, *names) | {
        "scores": leads.scores.to_numpy(),
        "pairs": leads.pairs.to_dict("records"),
    }


def _model(model: Fit) -> dict[str, Any]:
    return _pick(model, "name", "score", "p_value", "fits", "scale") | {
        "scenario": model.scenario.to_dict(),
        "parameters": [_pick(each, "name", "value", "low", "high") for each in model.parameters],
        "explanation": model.explanation and model.explanation.to_dict(),
    }


def _cleaned(cleaned: Cleaned) -> dict[str, Any]:
    gaps = {} if cleaned.modelled is None else dict(cleaned.modelled.items())
    return _pick(cleaned, "method", "shares", "clearly_worse", "rank", "eigenvalues", "summary") | {
        "series": list(cleaned.covariance.columns),
        "held_out": cleaned.held_out.to_dict(),
        "modelled": {
            name: [list(map(label_text, run)) for run in gap_runs(missing)]
            for name, missing in gaps.items()
            if missing.any()
        },
    }


def _pick(result: object, *fields: str) -> dict[str, Any]:
    return {name: getattr(result, name) for name in fields}
