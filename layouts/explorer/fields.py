"""Where each field starts in the controls, and how N follows r."""

from rmtcov.plots.style import Json
from rmtcov.scenario import KINDS, PARAMETERS
from rmtcov.scenario.part import Part
from rmtcov.service import LIMITS

from ..links import text

# Unless N was set by hand it grows with r, so that T = N/r stays long against the lag and the
# memory: twenty times as long, within 100 to 400 steps. A shorter T shows in the picture,
# which is wanted only with the finite-lag theory.
_LONG_T = ("min", 400, ("max", 100, ("*", 20, ("max", "estimator.lag", "assets.tau"))))
GROWTH = ("if", "estimator.finite_lag", 0, ("min", LIMITS.n, ("*", "r", _LONG_T)))


def starts() -> Json:
    """For each kind and key: its first `value`, the name under which it is `shared` with other
    kinds, and whether it is a `single` number."""
    return {
        kind: {f"{part}.{it}": _start(owner, it) for it in owner.model_fields if it != "kind"}
        for part, kinds in KINDS.items()
        for kind, owner in kinds.items()
    }


def _start(owner: type[Part], field: str) -> Json:
    key, info = owner.parameter(field), owner.model_fields[field]
    value = PARAMETERS[key].start if key and info.is_required() else info.default
    value = getattr(owner, "example", {}).get(field, value)
    follows = key and PARAMETERS[key].follows
    single = info.annotation is float
    return {"shared": key or field, "value": None if follows else text(value), "single": single}
