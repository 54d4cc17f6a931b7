"""What the browser asks about, and results that are computed once for it."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from rmtcov import NotConverged, NoTheory, Scenario
from rmtcov.data.cleaning import Cleaned, clean
from rmtcov.data.examples import EXAMPLES
from rmtcov.data.reading import Panel, read
from rmtcov.data.reading.options import checked
from rmtcov.lazy import lazy
from rmtcov.service import Refused, cached, offload, uploads
from rmtcov.spectra.picture import Picture, picture

T = TypeVar("T")


class Request(BaseModel):
    """An example or an upload's token, and how to read and analyse it."""

    model_config = ConfigDict(frozen=True)

    example: str | None = None
    token: str = ""
    options: dict[str, Any] = {}
    lag: int = 1
    method: str = "auto"

    @classmethod
    def parse(cls, sent: object) -> "Request":
        try:
            request = cls.model_validate(sent)
        except ValidationError:
            raise Refused("The request was not understood. Reload the page.") from None
        if request.example is not None and request.example not in EXAMPLES:
            raise Refused(f"The examples are {', '.join(EXAMPLES)}.")
        return request

    @lazy
    def panel(self) -> Panel:
        return self._once("read", [], self._read)

    def analysis(self, function: Callable[..., T], *arguments: object) -> T:
        panel = self.panel
        return self._once(
            function.__name__, arguments, lambda: offload(function, panel, *arguments)
        )

    def cleaned(self) -> Cleaned:
        return self.analysis(clean, self.method)

    def law(self, scenario: Scenario) -> Picture | str:
        """The picture of a law, or the reason why there is none."""
        try:
            return self._once("picture", scenario, lambda: offload(picture, scenario))
        except (NoTheory, NotConverged) as reason:
            return str(reason)

    def _once(self, name: str, key: object, compute: Callable[[], T]) -> T:
        """Results for an example serve everyone; those for an upload are as private as it is."""
        if self.example:
            return cached(f"data-{name}", [self.example, self.options, key], compute)
        return uploads.derived(self.token, name, [self.options, key], compute)

    def _read(self) -> Panel:
        content = EXAMPLES[self.example].content() if self.example else uploads.get(self.token)
        if content is None:
            raise Refused("This file is no longer on the server. Please upload it again.")
        checked(self.options)  # so that only real options become keywords
        return offload(partial(read, content, **self.options))
