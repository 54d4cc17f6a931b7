"""The `summary` of any result, with the screening's refusal or caveats."""

from importlib import import_module

from ..result import Result

# The module that words each package's results, in its function `sentences`.
_WORDING = {
    "testing": "structure",
    "modes": "dynamics",
    "fitting": "model",
    "cleaning": "covariance",
}


def summary(result: Result) -> str:
    if refusal := result.screening.refusal:
        return f"{refusal.refusal}. {refusal.text}"
    package = type(result).__module__.split(".")[2]
    sentences = import_module(f".{_WORDING[package]}", __package__).sentences(result)
    caveats = [concern.caveat for concern in result.screening.concerns]
    return " ".join(filter(None, [*sentences, *caveats]))
