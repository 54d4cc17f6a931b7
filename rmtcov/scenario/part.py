"""What the three parts of a scenario (assets, distribution and estimator) have in common."""

from collections.abc import Iterator
from typing import Any, ClassVar

from pydantic import BaseModel, ConfigDict

from .parameters import PARAMETERS


class Part(BaseModel):
    """Frozen, hashable, and closed to unknown keys. A kind has a `title` and a `summary`."""

    model_config = ConfigDict(frozen=True, extra="forbid", validate_default=True)

    title: ClassVar[str]
    summary: ClassVar[str]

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
