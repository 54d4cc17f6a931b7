"""The names of the kinds and fields in the controls, and where each field starts."""

from rmtcov.plots.style import Json
from rmtcov.scenario import KINDS, PARAMETERS

from ..links import parameter_key, text

MOST_SECTORS = 5

# kind: (name, one line of explanation)
KIND_TEXTS = {
    "sectors": ("Sectors", "Independent series, in groups with their own variance."),
    "power-law": ("Power-law variances", "Independent series whose variances have a heavy tail."),
    "market": ("One market (VAR)", "Every asset follows one market factor, a step behind."),
    "gaussian": ("Gaussian", "Thin tails and constant volatility."),
    "student-common": ("Student, common volatility", "One random volatility for a whole sample."),
    "student-per-step": ("Student, volatility per step", "A new random volatility at each step."),
    "levy": ("Free Lévy", "Stable returns, with infinite variance when α < 2."),
    "equal-time": ("Equal-time", "The usual covariance matrix: real eigenvalues."),
    "lagged": ("Lagged", "Now against t steps later: complex eigenvalues."),
    "symmetrised": ("Symmetrised", "The Hermitian part of the lagged matrix."),
}

NAMES = {
    "r": "Ratio",
    "n": "Series",
    "samples": "Samples",
    "seed": "Seed",
    "tau": "Memory",
    "lag": "Lag",
    "ewma": "EWMA",
    "sectors.variances": "Variance",
    "sectors.shares": "Share",
    "power-law.mu": "Tail",
    "power-law.lambda_min": "Floor",
    "market.alpha": "Market memory",
    "market.beta": "Coupling",
    "market.gamma": "Own memory",
    "student.mu": "Freedom",
    "student.theta": "Scale",
    "levy.alpha": "Stability",
    "levy.beta": "Skew",
    "levy.gamma": "Width",
}


def fields_of(part: str, kind: str) -> list[str]:
    """The fields of one kind of a part."""
    return [field for field in KINDS[part][kind].model_fields if field != "kind"]


def starts() -> Json:
    """For each kind and key: its first value, and the name under which kinds share that value."""
    return {
        kind: {f"{part}.{field}": _start(part, kind, field) for field in fields_of(part, kind)}
        for part, kinds in KINDS.items()
        for kind in kinds
    }


def _start(part: str, kind: str, field: str) -> Json:
    key = parameter_key(kind, field)
    if key is None:
        return {"shared": field, "value": text(KINDS[part][kind].model_fields[field].default)}
    return {"shared": key, "value": None if field == "theta" else text(PARAMETERS[key].start)}
