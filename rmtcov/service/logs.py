"""One log line for each slow or failed request, with the scenario that it was about."""

import json
import logging
import time

from flask import Flask, Response, g, has_request_context, request

from ..scenario import Scenario
from .config import settings

log = logging.getLogger("rmtcov")

_FORMAT = "[%(asctime)s] [%(process)d] [%(levelname)s] %(message)s"
_LONGEST_SCENARIO = 2000


def note(scenario: Scenario) -> None:
    """Remember which scenario the current request is about."""
    if has_request_context():
        g.rmtcov_scenario = scenario


def note_failure(error: Exception) -> None:
    """Count the current request as failed, even if the page turns the error into a message."""
    if has_request_context():
        g.rmtcov_failure = error


def log_if_slow(seconds: float) -> None:
    """For a job, which outlasts the request that started it."""
    if seconds >= settings().slow_seconds:
        log.warning("slow job: %.2f s%s", seconds, _scenario())


def log_requests(server: Flask, slow_seconds: float) -> None:
    logging.basicConfig(format=_FORMAT)  # does nothing if logging is already set up
    log.setLevel(logging.INFO)

    @server.before_request
    def start_clock() -> None:
        g.rmtcov_started = time.perf_counter()

    @server.after_request
    def report(response: Response) -> Response:
        now = time.perf_counter()
        seconds = now - g.get("rmtcov_started", now)
        if "rmtcov_failure" in g or response.status_code in (400, 413, 415, 500):
            log.error("failed request: %s", _describe(response, seconds))
        elif seconds >= slow_seconds:
            log.warning("slow request: %s", _describe(response, seconds))
        return response


def _describe(response: Response, seconds: float) -> str:
    text = f"{request.method} {request.path[:200]!r} {response.status_code} in {seconds:.2f} s"
    if "rmtcov_failure" in g:
        text += f" error={g.rmtcov_failure!r}"
    return text + _scenario()


def _scenario() -> str:
    if "rmtcov_scenario" not in g:
        return ""
    return f" scenario={json.dumps(g.rmtcov_scenario.to_dict())[:_LONGEST_SCENARIO]}"
