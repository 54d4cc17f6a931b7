"""The jobs that the data page asks for. Each gives the properties to set on the page."""

from collections.abc import Callable
from typing import Any

from layouts.data import results
from layouts.data.options import guesses
from layouts.data.pieces import Props
from layouts.data.preview import preview
from rmtcov import NotConverged
from rmtcov.data.fitting import fit
from rmtcov.data.lags import lag_scan, lag_test, longest_lag
from rmtcov.data.reading import ReadError
from rmtcov.data.signals import signals
from rmtcov.service import Busy, Refused

from .request import Request

_SLIDER_LAGS = 50


def _read(request: Request) -> dict[str, Any]:
    panel = request.panel
    return {
        "props": preview(panel),
        "guesses": guesses(panel.settings, panel.offers),
        "longestLag": min(_SLIDER_LAGS, longest_lag(len(panel.frame))),
    }


def _signals(request: Request) -> Props:
    found = request.analysis(signals)
    return results.show_signals(found, request.law(found.noise))


def _lag(request: Request) -> Props:
    test = request.analysis(lag_test, request.lag)
    return results.show_lag(test, request.law(test.noise))


def _scan(request: Request) -> Props:
    return results.show_scan(request.analysis(lag_scan), request.analysis(signals))


def _fit(request: Request) -> Props:
    fits = request.analysis(fit)
    return results.show_fits(fits, request.law(fits[0].scenario), request.law(fits[0].lagged))


def _clean(request: Request) -> Props:
    return results.show_cleaned(request.cleaned(), request.panel)


_ANALYSES: dict[str, Callable[[Request], Props]] = {
    "signals": _signals,
    "lag": _lag,
    "scan": _scan,
    "fit": _fit,
    "clean": _clean,
}


def answer(ask: Any) -> dict[str, Any]:
    """`props` to set; or a `problem`, with the `option` that may solve it; or `busy`."""
    ask = ask if isinstance(ask, dict) else {}
    reply = {"id": ask.get("id")}
    try:
        job, request = str(ask.get("job")), Request.parse(ask)
        if job == "read":
            return reply | _read(request)
        if job not in _ANALYSES:
            raise Refused(f"The jobs are read, {', '.join(_ANALYSES)}.")
        return reply | {"props": _ANALYSES[job](request)}
    except Busy:
        return reply | {"busy": True}
    except ReadError as error:
        return reply | {
            "problem": str(error),
            "option": error.option,
            "guesses": guesses(error.log.settings, error.log.offers),
        }
    except (ValueError, NotConverged) as error:
        return reply | {"problem": str(error)}
