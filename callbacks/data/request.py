"""What the browser asks about, and results that are computed once for it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from rmtcov import Scenario
from rmtcov.data.examples import EXAMPLES
from rmtcov.data.panel import Panel
from rmtcov.data.reading.options import checked
from rmtcov.data.reading.pipeline import read_on_a_server
from rmtcov.data.report.findings import Failed, Findings, attempt
from rmtcov.data.report.sections import sections
from rmtcov.data.standardised import DataError
from rmtcov.lazy import lazy
from rmtcov.plots.report import Origin, report
from rmtcov.service import Refused, cached, offload, report_progress, uploads
from rmtcov.spectra.picture import Picture, picture

T = TypeVar("T")


class Request(BaseModel):
    """An example or an upload's token, and how to read and analyse it."""

    model_config = ConfigDict(frozen=True, ignored_types=(lazy,))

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
        return self.once("read", [], self._read)

    @lazy
    def findings(self) -> Findings:
        return Findings(self.panel, self.lag, 0, self.method, report_progress, self._run)

    def law(self, scenario: Scenario) -> Picture:
        """A fitted model describes the user's data, so its picture is kept with them."""
        return self.once("picture", scenario, lambda: offload(picture, scenario))

    def report(self, origin: Origin) -> bytes:
        """Drawing a large panel takes seconds, so a runner does it, from the results at hand."""

        def compute() -> bytes:
            sections(self.findings)
            return offload(report, replace(self.findings, progress=False, run=attempt), origin)

        return self.once("report", [self.lag, self.method, origin.file], compute)

    def once(self, name: str, key: object, compute: Callable[[], T]) -> T:
        """Results for an example serve everyone; those for an upload are as private as it is."""
        if self.example:
            return cached(
                f"data-{name}", [self.example, self.options, key], compute, background=True
            )
        return uploads.derived(self.token, name, [self.options, key], compute)

    def _run(self, analysis: Callable[..., Any], panel: Panel, **options: Any) -> Any:
        key = {name: value for name, value in options.items() if name != "progress"}
        try:
            work = partial(attempt, analysis, panel, **options)
            return self.once(analysis.__name__, key, lambda: offload(work))
        except Refused as refusal:  # it outgrew the server's limits, which the others may not
            return Failed(DataError(str(refusal)))

    def _read(self) -> Panel:
        content = EXAMPLES[self.example].content() if self.example else uploads.get(self.token)
        if content is None:
            raise Refused("This file is no longer on the server. Please upload it again.")
        checked(self.options)  # so that only real options become keywords
        return offload(partial(read_on_a_server, content, **self.options))
