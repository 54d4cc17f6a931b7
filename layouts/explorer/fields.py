"""The names of the kinds and fields in the controls, and where each field starts."""

from rmtcov.plots.style import Json
from rmtcov.scenario import KINDS, PARAMETERS

from ..links import text

MOST_SECTORS = 5


def fields_of(part: str, kind: str) -> list[str]:
    """The fields of one kind of a part."""
    unset = ("kind", "period", "factors", "factor_tau")
    return [field for field in KINDS[part][kind].model_fields if field not in unset]


def starts() -> Json:
    """For each kind and key: its first value, and the name under which kinds share that value."""
    return {
        kind: {f"{part}.{field}": _start(part, kind, field) for field in fields_of(part, kind)}
        for part, kinds in KINDS.items()
        for kind in kinds
    }


def _start(part: str, kind: str, field: str) -> Json:
    key = KINDS[part][kind].parameter(field)
    if key is None:
        return {"shared": field, "value": text(KINDS[part][kind].model_fields[field].default)}
    return {"shared": key, "value": None if field == "theta" else text(PARAMETERS[key].start)}
