"""Every analysis of one panel. Each runs once, when it is first asked for, and fails alone."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...errors import NotConverged, NoTheory
from ...progress import Progress
from ..cleaning import Cleaned, clean
from ..fitting import Fits, fit
from ..modes.analysis import Modes, modes
from ..panel import Panel
from ..standardised import DataError
from ..testing.lags import LagScan, LagTest, lag_scan, lag_test
from ..testing.leads import Leads, leads
from ..testing.signals import Signals, signals

_LATER_LAGS = 2  # at which leads are looked for too; each costs as much as the first


class Failed(ValueError):
    """Why an analysis has no result. `error` is what it raised."""

    def __init__(self, error: Exception) -> None:
        super().__init__(error)
        self.error = error

    @property
    def is_our_fault(self) -> bool:
        return not isinstance(self.error, DataError | NotConverged | NoTheory | MemoryError)

    def __str__(self) -> str:
        if isinstance(self.error, MemoryError):
            return "There is not enough memory. Choose fewer series or a shorter time."
        if self.is_our_fault:
            return f"This is a fault in rmtcov, not in your data: {self.error!r}."
        text = str(self.error).rstrip(".")
        return f"The {text}." if text.startswith("data ") else f"{text}."


def attempt(analysis: Callable[..., Any], panel: Panel, **options: Any) -> Any:
    """The result, or a `Failed` in its place."""
    try:
        return analysis(panel, **options)
    except Exception as error:
        return Failed(error)


@dataclass
class Findings:
    """An attribute whose analysis fails raises `Failed`. The page passes a `run` that caches."""

    panel: Panel
    lag: int = 1
    seed: int = 0
    method: str = "auto"
    progress: Progress = False
    run: Callable[..., Any] = attempt
    outcomes: dict[tuple[str, object], Any] = field(default_factory=dict)

    @property
    def signals(self) -> Signals:
        return self._result(signals, seed=self.seed, progress=self.progress)

    @property
    def lag_test(self) -> LagTest:
        return self._result(lag_test, lag=self.lag, seed=self.seed)

    @property
    def scan(self) -> LagScan:
        return self._result(lag_scan, seed=self.seed, progress=self.progress)

    @property
    def leads(self) -> Leads:
        return self._result(leads, lag=self.lag, seed=self.seed)

    @property
    def later_leads(self) -> list[Leads]:
        """Leads at other lags of the scan, where the lagged matrix is most lopsided."""
        scan = self.scan
        padded = np.pad(scan._asymmetry, 1)
        peaks = (padded[1:-1] >= padded[2:]) & (padded[1:-1] > padded[:-2])
        lags = [lag for lag in scan.significant if peaks[lag - 1] and lag != self.lag]
        lags = sorted(lags, key=lambda lag: -padded[lag])[:_LATER_LAGS]
        return [self._result(leads, lag=lag, seed=self.seed) for lag in lags]

    @property
    def modes(self) -> Modes:
        return self._result(modes, seed=self.seed, progress=self.progress)

    @property
    def fits(self) -> Fits:
        return self._result(fit, progress=self.progress)

    @property
    def cleaned(self) -> Cleaned:
        missing = "model" if self.panel.settings.get("missing") == "model" else "refuse"
        options = {"method": self.method, "missing": missing, "seed": self.seed}
        return self._result(clean, **options, progress=self.progress)

    def optional(self, name: str) -> Any:
        """The attribute of that name, or None if its analysis fails: its own section says why."""
        try:
            return getattr(self, name)
        except Failed:
            return None

    @property
    def failures(self) -> list[Failed]:
        """Of the analyses that have run."""
        return [outcome for outcome in self.outcomes.values() if isinstance(outcome, Failed)]

    def _result(self, analysis: Callable[..., Any], **options: Any) -> Any:
        key = analysis.__name__, options.get("lag")
        if key not in self.outcomes:
            self.outcomes[key] = self.run(analysis, self.panel, **options)
        if isinstance(outcome := self.outcomes[key], Failed):
            raise outcome
        return outcome
