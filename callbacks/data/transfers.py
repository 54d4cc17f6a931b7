"""A file up, and the cleaned covariance down."""

from flask import Response, request

from rmtcov.data.export import covariance_csv
from rmtcov.plots.style import Json
from rmtcov.service import Refused, uploads

from ..api import answer, as_response
from .request import Request


def upload() -> Response:
    """The token of the file in the body, as text."""
    # Another site's page cannot send this type unasked, and so cannot fill the store.
    if request.mimetype != "application/octet-stream":
        return as_response({"problem": "Send the file as application/octet-stream."}, 415)
    try:
        return Response(uploads.put(request.get_data()), mimetype="text/plain")
    except Refused as refusal:
        return as_response({"problem": str(refusal)}, 413)


def covariance() -> Response:
    made = answer(_covariance, request.get_json(silent=True))
    if "csv" in made:
        return Response(made["csv"], mimetype="text/csv")
    return as_response(made, 400 if "problem" in made else 200)


def _covariance(sent: Json) -> Json:
    try:
        return {"csv": covariance_csv(Request.parse(sent).cleaned().covariance)}
    except ValueError as error:
        raise Refused(str(error)) from None
