"""A dashboard page without a browser: the requests of assets/explorer/, in the same order."""

import base64
import gzip
import http.client
import json
import random
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

import numpy as np

from rmtcov.plots.style import Json, typed

_IDLE_SECONDS = 60
_POLL_SECONDS = (0.15, 0.225)


@dataclass
class Record:
    """What some pages saw. Times are in seconds, from the first request to the answer."""

    drafts: list[float] = field(default_factory=list)
    pictures: list[float] = field(default_factory=list)
    batches: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


class Connection:
    """One request at a time over a kept-alive connection; failures are recorded, not retried."""

    def __init__(self, port: int, record: Record) -> None:
        self._http = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        self._record, self._headers = record, {"Accept-Encoding": "gzip"}
        self.seconds = self._last_used = 0.0

    def ask(
        self, route: str, request: Json, wanted: Callable[[], bool] = lambda: True
    ) -> Json | None:
        """Repeats the request while the server is working on it and it is `wanted`."""
        began = time.perf_counter()
        while (content := self.post(f"_api/{route}", json.dumps(request).encode())) is not None:
            self.seconds = time.perf_counter() - began
            answer = json.loads(content)
            if "problem" in answer or b"No curve is drawn" in content:
                return self._fail(answer.get("problem", "no curve"), request)
            if not answer.keys() & {"working", "busy"}:
                return answer
            time.sleep(random.uniform(*_POLL_SECONDS))
            if not wanted():
                break
        return None

    def post(self, path: str, body: bytes, kind: str = "json") -> bytes | None:
        if time.monotonic() - self._last_used > _IDLE_SECONDS:  # a browser would see it hang up
            self._http.close()
        self._last_used = time.monotonic()
        try:
            self._http.request(
                "POST", f"/{path}", body, self._headers | {"Content-Type": f"application/{kind}"}
            )
            response = self._http.getresponse()
            content = response.read()
        except (OSError, http.client.HTTPException) as error:
            self._http.close()
            return self._fail(repr(error), body[:200])
        if response.status != 200:
            return self._fail(f"HTTP {response.status}", body[:200])
        if cookie := response.getheader("Set-Cookie"):
            self._headers["Cookie"] = cookie.partition(";")[0]
        return gzip.decompress(content) if response.getheader("Content-Encoding") else content

    def _fail(self, what: str, request: object) -> Any:
        self._record.errors.append(f"{what} for {str(request)[:300]}")


class Page:
    """Shows one state after another. With `sampling` it has "keep running" switched on."""

    def __init__(self, port: int, record: Record, sampling: bool) -> None:
        self._record, self._sampling = record, sampling
        self._theory, self._batches = Connection(port, record), Connection(port, record)
        self._notices = Connection(port, record)
        self._order: Json | None = None
        self._run: threading.Thread | None = None

    def show(self, values: dict[str, str], draft: bool = False) -> None:
        self._order = None
        answer = self._theory.ask("theory", {"link": urlencode(values), "draft": draft})
        if answer is None:
            return
        (self._record.drafts if draft else self._record.pictures).append(self._theory.seconds)
        if not draft and "estimator.lag" in values:  # a page asks this once the picture is drawn
            self._notices.ask("lag", {"link": answer["link"]})
        if self._sampling and not draft and answer["run"]:
            self._order = answer["run"]
            self._run = threading.Thread(target=self._sample, args=(self._order, self._run))
            self._run.start()

    def close(self) -> None:
        self._order = None
        if self._run:
            self._run.join()

    def _sample(self, order: Json, earlier: threading.Thread | None) -> None:
        if earlier:
            earlier.join()
        held: list[list[np.ndarray]] = [[] for _ in range(order["sources"])]
        compared = 25
        while self._order is order:
            counts = [sum(map(len, batches)) for batches in held]
            drawn = min(counts)
            if drawn >= order["most"]:
                return
            if order["comparison"] and drawn >= 2 * compared:
                compared = drawn
                values = [_packed(np.concatenate(rows)[:drawn].ravel()) for rows in held]
                self._batches.ask("distance", {"link": order["link"], "values": values})
            source = counts.index(drawn)
            if (rows := self._batch(order, source, len(held[source]))) is None:
                return
            held[source].append(rows)

    def _batch(self, order: Json, source: int, k: int) -> np.ndarray | None:
        request = {"link": order["link"], "source": source, "k": k}
        if (answer := self._batches.ask("batch", request, lambda: self._order is order)) is None:
            return None
        self._record.batches.append(self._batches.seconds)
        return eigenvalues(answer)


def _packed(values: np.ndarray) -> Json:
    imaginary = typed(values.imag, "f8") if np.iscomplexobj(values) else None
    return {"re": typed(values.real, "f8"), "im": imaginary}


def eigenvalues(batch: Json) -> np.ndarray:
    """The rows in the answer to a batch request."""
    real, imaginary = (
        batch[part] and np.frombuffer(base64.b64decode(batch[part]["bdata"]), "<f8")
        for part in ("re", "im")
    )
    return (real if imaginary is None else real + 1j * imaginary).reshape(batch["count"], -1)
