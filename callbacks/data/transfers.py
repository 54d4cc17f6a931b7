"""A file up, and the cleaned covariance down."""

from flask import Response, request

from rmtcov.data.export import covariance_csv
from rmtcov.service import Busy, Refused, uploads

from .request import Request


def upload() -> Response:
    # Another site's page cannot send this type unasked, and so cannot fill the store.
    if request.mimetype != "application/octet-stream":
        return _text("Send the file as application/octet-stream.", 415)
    try:
        return _text(uploads.put(request.get_data()), 200)
    except Refused as refusal:
        return _text(str(refusal), 413)


def covariance() -> Response:
    try:
        cleaned = Request.parse(request.get_json(silent=True)).cleaned()
    except Busy:
        return _text("The server is busy. Try again in a moment.", 503)
    except ValueError as refusal:
        return _text(str(refusal), 400)
    return Response(covariance_csv(cleaned.covariance), mimetype="text/csv")


def _text(message: str, status: int) -> Response:
    return Response(message, status, mimetype="text/plain")
