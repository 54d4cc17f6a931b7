"""A file up, and the cleaned covariance or the report down."""

from collections.abc import Callable, Iterable

from flask import Response, request

from rmtcov import NotConverged
from rmtcov.data.examples import EXAMPLES, printer
from rmtcov.data.export import covariance_csv
from rmtcov.plots.report import Origin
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


def download(what: str) -> Response:
    """The file; or, as JSON, why there is none or none yet."""
    make, mimetype = _DOWNLOADS[what]

    def file(sent: Json) -> Json:
        try:
            return {"file": make(Request.parse(sent), str(sent.get("name", "")))}
        except (ValueError, NotConverged) as error:
            raise Refused(str(error)) from None

    made = answer(file, request.get_json(silent=True))
    if "file" in made:
        headers = {"Content-Disposition": "attachment"}
        return Response(made["file"], mimetype=mimetype, headers=headers)
    return as_response(made, 400 if "problem" in made else 200)


def _covariance(asked: Request, _: str) -> Iterable[str]:
    return covariance_csv(asked.findings.cleaned.covariance)


def _report(asked: Request, name: str) -> bytes:
    """`name` is that of the uploaded file, which only the browser knows."""
    origin = Origin(name or "Your data", name or "FILE", asked.options)
    if asked.example:
        example = EXAMPLES[asked.example]
        origin = Origin(example.title, "-", asked.options, example.source, printer(asked.example))
    return asked.report(origin)


_DOWNLOADS: dict[str, tuple[Callable[[Request, str], object], str]] = {
    "covariance": (_covariance, "text/csv"),
    "report": (_report, "text/html"),
}
