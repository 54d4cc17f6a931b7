"""A dashboard page without a browser: the requests of assets/explorer/, in the same order.

tests/browser/test_faults.py checks that they are the ones Chromium sends.
"""

import base64
import gzip
import http.client
import json
import random
import threading
import time
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

import numpy as np

from rmtcov.plots.style import Json, typed

_HEADERS = {"Content-Type": "application/json", "Accept-Encoding": "gzip"}
_IDLE_SECONDS = 60
_BUSY_PAUSE = (0.3, 0.45)


def dash_body(channel: str, request: Json) -> Json:
    """What the page posts to a channel's callback."""
    return {
        "output": f"{channel}-got.data",
        "outputs": {"id": f"{channel}-got", "property": "data"},
        "inputs": [{"id": f"{channel}-ask", "property": "data", "value": request}],
        "changedPropIds": [f"{channel}-ask.data"],
    }


@dataclass
class Record:
    """What some pages saw. Times are in seconds."""

    drafts: list[float] = field(default_factory=list)
    pictures: list[float] = field(default_factory=list)
    batches: list[float] = field(default_factory=list)  # with the waits for a slot
    errors: list[str] = field(default_factory=list)


class Connection:
    """One request at a time over a kept-alive connection; failures are recorded, not retried."""

    def __init__(self, port: int, record: Record) -> None:
        self._http = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        self._record = record
        self.seconds = self._last_used = 0.0

    def ask(self, channel: str, request: Json) -> Json | None:
        body = json.dumps(dash_body(channel, request)).encode()
        began = time.perf_counter()
        if began - self._last_used > _IDLE_SECONDS:  # a browser would see that the server hung up
            self._http.close()
        self._last_used = began
        try:
            self._http.request("POST", "/_dash-update-component", body, _HEADERS)
            response = self._http.getresponse()
            content = response.read()
        except (OSError, http.client.HTTPException) as error:
            self._http.close()
            return self._fail(repr(error), request)
        self.seconds = time.perf_counter() - began
        if response.status != 200:
            return self._fail(f"HTTP {response.status}", request)
        if response.getheader("Content-Encoding"):
            content = gzip.decompress(content)
        if b"did not converge" in content:
            return self._fail("no convergence", request)
        answer = json.loads(content)["response"][f"{channel}-got"]["data"]
        return self._fail(str(answer["problems"]), request) if "problems" in answer else answer

    def _fail(self, what: str, request: Json) -> Any:
        self._record.errors.append(f"{what} for {request['link']}")


class Page:
    """Shows one state after another. With `sampling` it has "keep running" switched on."""

    def __init__(self, port: int, record: Record, sampling: bool) -> None:
        self._record, self._sampling = record, sampling
        self._theory, self._batches = Connection(port, record), Connection(port, record)
        self._order: Json | None = None
        self._run: threading.Thread | None = None

    def show(self, values: dict[str, str], draft: bool = False) -> None:
        self._order = None
        answer = self._theory.ask("theory", {"link": urlencode(values), "draft": draft})
        if answer is None:
            return
        (self._record.drafts if draft else self._record.pictures).append(self._theory.seconds)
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
                values = [typed(np.concatenate(rows)[:drawn].ravel(), "f8") for rows in held]
                self._batches.ask("distance", {"link": order["link"], "values": values})
            source = counts.index(drawn)
            if (rows := self._batch(order, source, len(held[source]))) is None:
                return
            held[source].append(rows)

    def _batch(self, order: Json, source: int, k: int) -> np.ndarray | None:
        began = time.perf_counter()
        while self._order is order:
            answer = self._batches.ask("batch", {"link": order["link"], "source": source, "k": k})
            if answer is None:
                break
            if not answer.get("busy"):
                self._record.batches.append(time.perf_counter() - began)
                rows = eigenvalues(answer)
                return abs(rows) if answer["im"] else rows
            time.sleep(random.uniform(*_BUSY_PAUSE))
        return None


def eigenvalues(batch: Json) -> np.ndarray:
    """The rows in the answer to a batch request."""
    real, imaginary = (
        batch[part] and np.frombuffer(base64.b64decode(batch[part]["bdata"]), "<f8")
        for part in ("re", "im")
    )
    return (real if imaginary is None else real + 1j * imaginary).reshape(batch["count"], -1)
