"""The service behind a few plain routes, so that tests can see what the dashboard would hide."""

import json
import os
import time
from pathlib import Path

import numpy as np
from flask import Flask, request

import rmtcov
from rmtcov.cli.serve import serve_app
from rmtcov.service import Busy, cached, install, offload, run_batch, uploads

server = Flask(__name__)


@server.errorhandler(Busy)
def busy(_):
    return "busy", 429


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


@server.get("/sleep")
def sleep():
    return str(offload(time.sleep, 600))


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
