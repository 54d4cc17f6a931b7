"""The jobs that the data page asks for. Each gives the properties to set on the page."""

from typing import Any

from layouts.data.options import guesses, in_labels
from layouts.data.preview import preview, remedy_button
from layouts.data.results import JOBS
from rmtcov import NotConverged
from rmtcov.data.reading import ReadError
from rmtcov.data.testing.lags import longest_lag
from rmtcov.service import Refused

from .request import Request

_SLIDER_LAGS = 50


def _read(request: Request) -> dict[str, Any]:
    panel = request.panel
    return {
        "props": preview(panel),
        "guesses": guesses(panel.settings, panel.offers),
        "longestLag": min(_SLIDER_LAGS, longest_lag(len(panel.frame))),
    }


def answer(ask: dict[str, Any]) -> dict[str, Any]:
    """`props` to set; or a `problem`, with the `option` that may solve it."""
    try:
        job, request = str(ask.get("job")), Request.parse(ask)
        if job == "read":
            return _read(request)
        if job not in JOBS:
            raise Refused(f"The jobs are read, {', '.join(JOBS)}.")
        return {"props": JOBS[job](request.findings, request.law)}
    except ReadError as error:
        return {
            "problem": in_labels(str(error)),
            "option": error.option,
            "buttons": remedy_button(error.remedy),
            "guesses": guesses(error.log.settings, error.log.offers),
        }
    except (ValueError, NotConverged) as error:
        return {"problem": in_labels(str(error))}
