"""Every analysis of one panel: the one source for the command, the page and the report."""

from collections.abc import Callable
from typing import Any, TypeVar

from ...lazy import lazy
from ...progress import Progress
from ..cleaning import Cleaned, clean
from ..fitting import Fits, fit
from ..reading import Panel
from ..testing.lags import LagScan, LagTest, lag_scan, lag_test
from ..testing.leads import Leads, leads
from ..testing.signals import Signals, signals

Result = TypeVar("Result")
FAILURES = ValueError, ArithmeticError, MemoryError


class Findings:
    """Each analysis runs when it is first asked for."""

    def __init__(
        self,
        panel: Panel,
        lag: int = 1,
        seed: int = 0,
        method: str = "auto",
        progress: Progress = False,
    ) -> None:
        self.panel = panel
        self.lag, self.seed, self.method, self.progress = lag, seed, method, progress

    def run(self, analysis: Callable[..., Result], **options: Any) -> Result:
        """The page overrides this, to keep results in its cache."""
        return analysis(self.panel, **options)

    def optional(self, name: str) -> Any:
        """The result of that name, or None if its analysis fails: its own section says why."""
        try:
            return getattr(self, name, None)
        except FAILURES:
            return None

    @lazy
    def signals(self) -> Signals:
        return self.run(signals, seed=self.seed, progress=self.progress)

    @lazy
    def lag_test(self) -> LagTest:
        return self.run(lag_test, lag=self.lag, seed=self.seed)

    @lazy
    def scan(self) -> LagScan:
        return self.run(lag_scan, seed=self.seed, progress=self.progress)

    @lazy
    def leads(self) -> Leads:
        return self.run(leads, lag=self.lag, seed=self.seed)

    @lazy
    def fits(self) -> Fits:
        return self.run(fit, progress=self.progress)

    @lazy
    def cleaned(self) -> Cleaned:
        missing = "model" if self.panel.settings.get("missing") == "model" else "refuse"
        return self.run(
            clean, method=self.method, missing=missing, seed=self.seed, progress=self.progress
        )
