"""Seeded cases over everything that can be typed, and what it means for one to end well.

A case ends well with a sound result, or with one sentence in the user's terms. The cases follow the
declarations of the parameters, so a new kind or field is covered without a change here.
"""

import contextlib
import io
import json
import math
import random
import re
import sys
import traceback
import warnings
from dataclasses import replace
from unittest.mock import patch
from urllib.parse import urlencode

import numpy as np

import rmtcov
from rmtcov.cli import main
from rmtcov.scenario import KINDS, PARAMETERS
from rmtcov.service import Refused, batches, offload, patiently, solves
from rmtcov.service.jobs import slots
from rmtcov.service.jobs.runner_process import prepare_runners
from rmtcov.service.precompile import load_solver

SIZES = [
    5e-324,
    1e-300,
    1e-150,
    1e-30,
    1e-9,
    1e-4,
    0.01,
    1,
    2,
    100,
    1e4,
    1e6,
    1e9,
    1e30,
    1e150,
    9e299,
]
JUNK = ["", "x", "<b>", "1,", None, True, [], [[1]], {}, math.inf, math.nan, -1, 10**400]
# Words that give away an exception of Python, NumPy or the solver, in place of a sentence.
INTERNALS = re.compile(
    r"Traceback|arg is an empty|Numerical result|math (domain|range)|division by zero"
    r"|(?<!not )(?<![\[\'])\bnan\b"
    r"|could not (work this out|broadcast)|cannot convert|Unable to allocate|zero-size|too big"
    r"|Maximum allowed|must have different signs|lost the borderline from|infs or NaNs|LinAlg"
)
_LARGE_RUN = 2e6  # N × T from which a sample is slow for good reason, and is left out


def _number(rng, parameter, extreme):
    if not extreme:
        low, high, _ = parameter.slider
        value = rng.choice([parameter.start, rng.uniform(low, min(high, 40))])
        return round(value) if parameter.integer else value
    ends = [end for end in (parameter.low, parameter.high) if math.isfinite(end)]
    near = [end + step for end in ends for step in (0, 1e-12, -1e-12, 1e-4, -1e-4)]
    accepted = []
    for value in [*SIZES, *(-size for size in SIZES), *near]:
        with contextlib.suppress(ValueError):
            accepted.append(parameter.check(value))
    return rng.choice(accepted)


def _part(rng, kinds, extreme):
    """The first kind is likelier, so that most cases have a theory."""
    kind = rng.choice([next(iter(kinds)), *kinds])
    part, values, count = kinds[kind], {"kind": kind}, rng.choice([1, 1, 2, 3, 20])
    for name, field in part.model_fields.items():
        key, is_list = part.parameter(name), str(field.annotation).startswith("tuple")
        if field.annotation is bool:
            values[name] = rng.random() < 0.3 if not field.default else rng.random() < 0.7
        elif key and (field.is_required() or rng.random() < 0.5):
            numbers = [_number(rng, PARAMETERS[key], extreme()) for _ in range(count)]
            values[name] = numbers if is_list else numbers[0]
    # Fields that depend on each other are made to agree, or nearly every case would be refused.
    if "factors" not in values:
        values.pop("factor_tau", None)
        values.pop("factor_period", None)
    if "shares" in values:
        values["shares"] = [share / sum(values["shares"]) for share in values["shares"]]
        values.setdefault("variances", [1 + k for k in range(count)])
    if kind == "profile":
        values["variances"] = sorted(values.get("variances", [1] * count), reverse=True)
        values["ranks"] = [1, *sorted(set(values.get("ranks", range(2, count + 1))) - {1})][:count]
        values["variances"] = values["variances"][: len(values["ranks"])]
        values["cuts"] = sorted(
            {cut for cut in values.get("cuts", []) if cut < values["ranks"][-1]}
        )
        values["partials"] = values.get("partials", [])[:3] * (len(values["cuts"]) + 1)
    return values


def scenario_case(seed):
    """A scenario's JSON form, usually valid, with a few of its values extreme."""
    rng = random.Random(f"scenario {seed}")
    share = rng.choice([0.15, 0.3, 0.6])

    def extreme():
        return rng.random() < share

    case = {name: _number(rng, PARAMETERS[name], extreme()) for name in ("r", "n")}
    case |= {name: _part(rng, kinds, extreme) for name, kinds in KINDS.items()}
    if rng.random() < 0.3:
        case["estimator"] = _part(rng, {"lagged": rmtcov.Lagged}, extreme)
    if rng.random() < 0.1:
        owner = rng.choice([case, *(case[name] for name in KINDS)])
        owner[rng.choice(list(owner))] = rng.choice(JUNK)
    return case


def link_case(seed):
    """That scenario as a link, with a view and the other settings of the page."""
    from layouts.links import text
    from layouts.views import views
    from rmtcov.teaching.published import OVERLAYS

    def flat(case, prefix=""):
        for name, value in case.items():
            for field, entry in value.items() if isinstance(value, dict) else [("kind", value)]:
                yield prefix + (name if field == "kind" else f"{name}.{field}"), text(entry)

    def window():
        size, centre = rng.choice(SIZES[3:-2]), rng.choice([0, 0, 1, -1e6])
        return text([centre - size, centre + size, -size, size])

    rng = random.Random(f"link {seed}")
    values = dict(flat(scenario_case(seed)), view=rng.choice(list(views())))
    options = dict.fromkeys(("real", "independent", "log", "erfc", "lock"), "true")
    options |= {"zoom": window(), "zoom2": window(), "overlays": ",".join(OVERLAYS)}
    options |= {"samples": rng.choice([0, 1, 10**4, 10**9]), "seed": rng.choice([2**32 - 1, 2**32])}
    values |= {name: value for name, value in options.items() if rng.random() < 0.2}
    if rng.random() < 0.1:
        values |= flat(scenario_case(f"pin {seed}"), "pin.")
    return urlencode(values, safe=",")


def _judge_sentence(sentence):
    assert sentence.strip() and "\n" not in sentence.strip(), f"not one sentence: {sentence}"
    assert not INTERNALS.search(sentence), f"internals: {sentence}"


def _is_large_run(case):
    """Sizes that no machine has room for are kept, since they must be refused."""
    with contextlib.suppress(ValueError):
        scenario = rmtcov.Scenario.from_dict(case)
        return _LARGE_RUN < scenario.n * max(scenario.n, scenario.n / scenario.r) < 1e13
    return False


def _use_theory(case):
    law = rmtcov.theory(rmtcov.Scenario.from_dict(case))
    x = np.array([1e-6, 0.5, 3, 1e6])
    cdf, density = law.cdf(x), law.density(x)
    assert np.all(np.diff([0, *cdf, 1]) > -1e-4), f"the distribution function is {cdf}"
    assert np.all(density >= 0), f"the density is {density}"


def _use_simulation(case):
    if not _is_large_run(case):
        run = rmtcov.simulate(rmtcov.Scenario.from_dict(case), samples=1)
        assert np.isfinite(run.eigenvalues).all(), "eigenvalues that are not finite"


def _library(case):
    for use in (_use_theory, _use_simulation):
        try:
            use(case)
        except (ValueError, rmtcov.NoTheory, rmtcov.NotConverged) as error:
            _judge_sentence(str(error))


def _command(case):
    lines = ["theory - --json", "theory -"] + ["simulate - --samples 1"] * (not _is_large_run(case))
    for line in lines:
        out, err = io.StringIO(), io.StringIO()
        stdin = io.TextIOWrapper(io.BytesIO(json.dumps(case).encode()))
        with patch.multiple(sys, stdin=stdin, stdout=out, stderr=err):
            status = main(line.split())
        if status:
            _judge_sentence(err.getvalue())
        elif line.endswith("json"):
            cdf = json.loads(out.getvalue())["cdf"]
            assert None not in cdf and 0.9 < cdf[-1] < 1.001, f"the cdf ends at {cdf[-1]}"
        else:
            assert not re.search(r"\bnan\b|Nonzero.*\binf\b", out.getvalue()), out.getvalue()


def _fault_of(door, *arguments):
    """A warning is a fault too: it is a line about internals on the user's terminal."""
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", RuntimeWarning)
            door(*arguments)
    except MemoryError:
        raise
    except Exception as error:
        frames = traceback.extract_tb((error.__context__ or error).__traceback__)
        own = [frame for frame in frames if "/rmtcov/" in frame.filename] or frames
        return f"{type(error).__name__}: {error} at {own[-1].filename}:{own[-1].lineno}"
    return next((f"Warning: {w.message} at {w.filename}:{w.lineno}" for w in caught), None)


def _capped(seconds):
    return replace(slots.SOLVE, most_seconds=seconds)


def prepare():
    """Compiling must not count against a case's cap."""
    load_solver()
    prepare_runners(load_solver)


def library_fault(seed, seconds):
    """What went wrong with a case in the library, or None."""
    return _in_runner(_library, seed, seconds)


def command_fault(seed, seconds):
    return _in_runner(_command, seed, seconds)


def _in_runner(door, seed, seconds):
    try:
        return offload(_fault_of, door, scenario_case(seed), kind=_capped(seconds))
    except Refused as refusal:
        return f"Over the cap: {str(refusal).partition(', ')[0]}"


def _page(link):
    from app import server
    from callbacks.explorer.exporting import FILES, export
    from callbacks.explorer.opening import open_link

    def ask(route, **request):
        response = client.post(f"/_api/{route}", json={"link": link, **request})
        assert response.status_code == 200, f"HTTP {response.status_code} from {route}"
        for text in _sentences(response.json):
            assert not INTERNALS.search(text), f"{route} says: {text}"
        return response.json

    client = server.test_client()
    message = open_link(link)["message"]
    assert not INTERNALS.search(message), message
    ask("lag")
    ask("theory", draft=True)
    order = ask("theory", draft=False).get("run")
    if order and order["n"] <= 200:
        rows = [ask("batch", source=source, k=0) for source in range(order["sources"])]
        if all("re" in each for each in rows):
            ask("distance", values=rows)
    for what in FILES:
        _, problem = export(what, {"link": link})
        assert not INTERNALS.search(problem), f"{what}: {problem}"


def _sentences(content):
    """Every text of an answer but its arrays, links and exported files."""
    if isinstance(content, dict):
        content = [
            it for key, it in content.items() if key not in ("bdata", "link", "text", "values")
        ]
    if isinstance(content, list):
        for each in content:
            yield from _sentences(each)
    elif isinstance(content, str):
        yield content


def page_fault(seed, seconds):
    """The server's own refusal at the cap is a good end here."""
    with (
        patiently(),
        patch.object(solves, "SOLVE", _capped(seconds)),
        patch.object(batches, "BATCH", replace(slots.BATCH, most_seconds=seconds)),
    ):
        return _fault_of(_page, link_case(seed))
