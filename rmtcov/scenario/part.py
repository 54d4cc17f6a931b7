"""What the three parts of a scenario (assets, distribution and estimator) have in common."""

from collections.abc import Iterator
from typing import Any, ClassVar, NamedTuple

from pydantic import BaseModel, ConfigDict, model_validator

from .memory import Memory
from .parameter import Parameter
from .parameters import PARAMETERS


class Sector(NamedTuple):
    """A share of the series, which have one variance and one memory."""

    variance: float
    share: float
    memory: Memory


def plain(value: Any) -> Any:
    """NumPy's arrays and scalars, and pandas' series, as Python's lists and numbers."""
    return value.tolist() if hasattr(value, "tolist") and not isinstance(value, type) else value


def numbers(parameter: Parameter, value: Any) -> tuple[float, ...]:
    """A checked list. A link writes a list of one as a bare number, and an empty one as no text."""
    if not isinstance(value, list | tuple):
        value = [] if isinstance(value, str) and not value else [value]
    return tuple(parameter.check(item) for item in value)


def one_each(values: tuple[float, ...], owners: Any, owner: str) -> tuple[float, ...]:
    """The values, if there is one for each of the `owners`, or if those were refused (None)."""
    if owners is not None and len(values) != len(owners):
        raise ValueError(f"must have one entry per {owner} ({len(owners)}), not {len(values)}")
    return values


class Part(BaseModel):
    """Frozen, hashable, and closed to unknown keys. A kind has a `title` and a `summary`."""

    model_config = ConfigDict(frozen=True, extra="forbid", validate_default=True)

    title: ClassVar[str]
    summary: ClassVar[str]

    @model_validator(mode="before")
    @classmethod
    def _plain_values(cls, data: Any) -> Any:
        return {key: plain(it) for key, it in data.items()} if isinstance(data, dict) else data

    @classmethod
    def parameter(cls, field: str) -> str | None:
        """The key under which `PARAMETERS` declares a field; None if the field is not a number."""
        kind = cls.model_fields["kind"].default
        keys = f"{kind}.{field}", f"{kind.partition('-')[0]}.{field}", field
        return next((key for key in keys if key in PARAMETERS), None)

    def __repr_args__(self) -> Iterator[tuple[str, Any]]:
        """Only the fields that differ from their defaults."""
        for name, field in type(self).model_fields.items():
            if getattr(self, name) != field.default:
                yield name, getattr(self, name)
