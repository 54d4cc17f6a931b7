"""A file up, and the cleaned covariance or the report down."""

from flask import Response, request

from layouts.data.options import in_labels
from rmtcov import NotConverged
from rmtcov.data.examples import EXAMPLES, printer
from rmtcov.data.report.export import covariance_csv
from rmtcov.plots.report import Origin
from rmtcov.plots.style import Json
from rmtcov.service import Refused, uploads

from ..api import answer, as_response
from .request import Request

_MIMETYPES = {"covariance": "text/csv", "report": "text/html"}


def upload() -> Response:
    """The token of the file in the body, as text."""
    # Another site's page cannot send this type unasked, and so cannot fill the store.
    if request.mimetype != "application/octet-stream":
        return as_response({"problem": "Send the file as application/octet-stream."}, 415)
    try:
        return Response(uploads.put(request.get_data()), mimetype="text/plain")
    except Refused as refusal:
        return as_response({"problem": str(refusal)}, 413)


def download(what: str) -> Response:
    """The file; or, as JSON, why there is none or none yet."""

    def file(sent: Json) -> Json:
        try:
            asked = Request.parse(sent)
            if what == "covariance":
                return {"file": covariance_csv(asked.findings.cleaned.covariance)}
            return {"file": asked.report(_origin(asked, str(sent.get("name", ""))))}
        except (ValueError, NotConverged) as error:
            raise Refused(in_labels(str(error))) from None

    made = answer(file, request.get_json(silent=True))
    if "file" in made:
        headers = {"Content-Disposition": "attachment"}
        return Response(made["file"], mimetype=_MIMETYPES[what], headers=headers)
    return as_response(made, 400 if "problem" in made else 200)


def _origin(asked: Request, name: str) -> Origin:
    """`name` is that of the uploaded file, which only the browser knows."""
    if not asked.example:
        return Origin(name or "Your data", name or "FILE", asked.options)
    example = EXAMPLES[asked.example]
    return Origin(example.title, "-", asked.options, example.source, printer(asked.example))
