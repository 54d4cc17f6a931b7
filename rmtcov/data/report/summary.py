"""The `summary` of any result, with the screening's refusal or caveats."""

from ..cleaning import Cleaned
from ..modes.analysis import Modes
from ..result import Result
from ..testing.lags import LagScan, LagTest
from ..testing.leads import Leads
from ..testing.signals import Signals
from . import covariance, dynamics, lags, leads, model, signals

_WORDING = {
    Signals: signals,
    LagTest: lags,
    LagScan: lags,
    Leads: leads,
    Modes: dynamics,
    Cleaned: covariance,
}


def summary(result: Result) -> str:
    if refusal := result.screening.refusal:
        return f"{refusal.refusal}. {refusal.text}"
    sentences = _WORDING.get(type(result), model).sentences(result)  # the fit has several kinds
    return " ".join(filter(None, [*sentences, *result.screening.caveats]))
