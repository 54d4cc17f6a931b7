"""A dashboard page without a browser: the requests of assets/explorer/, in the same order."""

import base64
import gzip
import http.client
import json
import math
import random
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

import numpy as np

from rmtcov.plots.style import Json, typed

_IDLE_SECONDS = 60
_POLL_SECONDS = (0.15, 0.225)
# As in assets/explorer/drafts.mjs for a server that is near: a request is for the hand's position.
_FRAME, _LANES, _REST, _FIRST_PACE = 1 / 60, 2, 0.06, 0.1


@dataclass
class Record:
    """What some pages saw. Times are in seconds, from the first request to the answer."""

    drafts: list[float] = field(default_factory=list)
    pictures: list[float] = field(default_factory=list)
    first_dots: list[float] = field(default_factory=list)  # from the end of the drag; may be inf
    painted: list[float] = field(default_factory=list)  # pictures a second, for each drag
    finished: list[bool] = field(default_factory=list)  # whether a run ended before the next drag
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
    """Drags, shows the sharp picture, and then runs Monte Carlo until the next drag."""

    def __init__(self, port: int, record: Record) -> None:
        self._port, self._record = port, record
        self._idle: list[Connection] = []  # a browser takes the one that it used last
        self._threads = ThreadPoolExecutor(_LANES + 4)
        self._pace, self._latency = _FRAME, 0.0
        self._turn = 0  # counts the changes, each of which ends the work for the last
        self._run: Future | None = None

    def _ask(self, route: str, request: Json, times: list[float] | None = None) -> Json | None:
        turn = self._turn
        try:
            connection = self._idle.pop()
        except IndexError:
            connection = Connection(self._port, self._record)
        answer = connection.ask(route, request, lambda: self._turn == turn)
        if answer and times is not None:
            times.append(connection.seconds)
        self._idle.append(connection)
        return answer

    def drag(self, way: list[dict[str, str]], seconds: float) -> None:
        """Pass these positions of a slider at an even speed, with one move in every frame."""
        self._turn += 1
        self._pace = min(self._pace, _FIRST_PACE)
        began, last = time.monotonic(), len(way) - 1
        asked: dict[int, Future] = {}
        sent: dict[int, float] = {}
        shown, painted = 0, 0
        while (now := time.monotonic()) < began + seconds:
            under_way = [sent[index] for index, it in asked.items() if not it.done()]
            wait = max(self._latency, self._pace)
            allowed = 2 * wait + _REST if len(under_way) < len(asked) else 0
            has_room = len(under_way) < _LANES and now - min([now, *under_way]) <= allowed
            hand = math.ceil(last * (now - began) / seconds)
            since = now - max(sent.values(), default=now - self._pace)
            if has_room and since >= self._pace - _FRAME / 2 and hand not in asked:
                asked[hand], sent[hand] = self._threads.submit(self._draft, way[hand], since), now
            ready = [index for index, it in asked.items() if index > shown and it.done()]
            shown, painted = max([shown, *ready]), painted + bool(ready)
            time.sleep(_FRAME - (time.monotonic() - began) % _FRAME)
        self._record.painted.append(painted / seconds)
        self.show(way[-1])

    def _draft(self, values: dict[str, str], since: float) -> None:
        began = time.monotonic()
        request = {"links": [urlencode(values)], "since": round(1000 * since), "page": id(self)}
        if answer := self._ask("drafts", request):
            self._latency = time.monotonic() - began
            self._record.drafts.append(self._latency)
            self._record.errors += [it["problem"] for it in answer["drafts"] if "problem" in it]
            self._pace = max(_FRAME, answer["pace"] / 1000)

    def show(self, values: dict[str, str]) -> None:
        self._turn += 1
        began = time.monotonic()
        request = {"link": urlencode(values), "page": id(self)}
        if answer := self._ask("theory", request, self._record.pictures):
            self._threads.submit(self._ask, "lag", {"link": answer["link"]})
            if order := answer["run"]:
                self._run = self._threads.submit(self._sample, order, self._turn, began, self._run)

    def close(self) -> None:
        self._turn += 1
        self._threads.shutdown()
        if self._run:
            self._run.result()

    def _sample(self, order: Json, turn: int, began: float, earlier: Future | None) -> None:
        if earlier:
            earlier.result()
        held: list[list[np.ndarray]] = [[] for _ in range(order["sources"])]
        drawn, first_dots = 0, math.inf
        while self._turn == turn and drawn < order["samples"]:
            source = min(range(len(held)), key=lambda index: sum(map(len, held[index])))
            request = {"link": order["link"], "source": source, "k": len(held[source])}
            if not (batch := self._ask("batch", request)):
                break
            held[source].append(eigenvalues(batch))
            if drawn := min(sum(map(len, rows)) for rows in held):
                first_dots = min(first_dots, time.monotonic() - began)
        finished = self._turn == turn and drawn >= order["samples"]
        self._record.first_dots.append(first_dots)
        self._record.finished.append(finished)
        if finished and order["comparison"]:
            values = [_packed(np.concatenate(rows)[: order["samples"]].ravel()) for rows in held]
            self._ask("distance", {"link": order["link"], "values": values})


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
