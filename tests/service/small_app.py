"""The service behind a few plain routes, so that tests can see what the dashboard would hide."""

import json
import os
import time
from functools import partial
from pathlib import Path

import numpy as np
from flask import Flask, request

import rmtcov
from rmtcov.cli.serve import serve_app
from rmtcov.service import Busy, Refused, cached, install, offload, run_batch, uploads
from tests.service import chores

server = Flask(__name__)


@server.errorhandler(Busy)
def busy(error):
    return str(error), 429


@server.errorhandler(Refused)
def refused(error):
    return str(error), 400


@server.get("/square")
def square():
    """Each computation adds a line to computed.txt."""
    x = int(request.args["x"])

    def compute():
        with Path("computed.txt").open("a") as file:
            file.write(f"{x} {os.getpid()}\n")
        time.sleep(float(request.args.get("seconds", 0)))
        return x * x

    return str(cached("square", x, compute))


@server.get("/spin")
def spin():
    """A job that keeps a core busy, or sleeps, and leaves a file that is named after its runner."""
    name, seconds, sleep = (request.args.get(key) for key in ("name", "seconds", "sleep"))
    work = partial(offload, chores.spin, name, float(seconds or 600), bool(sleep))
    return str(cached("spin", name, work, background=True))


@server.get("/batch")
def batch():
    scenario = rmtcov.Scenario.from_dict(json.loads(request.args["scenario"]))
    rows = run_batch(scenario, int(request.args["seed"]), int(request.args["k"]))
    return np.ascontiguousarray(rows).tobytes()


@server.post("/file")
def put_file():
    return uploads.put(request.get_data())


@server.get("/file")
def get_file():
    return uploads.get(request.args["token"]) or ("", 404)


if __name__ == "__main__":
    install(server)
    serve_app(server)
