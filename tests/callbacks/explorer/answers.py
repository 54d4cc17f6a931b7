"""Ways to read the explorer's answers."""

import base64

import numpy as np


def array(packed):
    return np.frombuffer(base64.b64decode(packed["bdata"]), packed["dtype"])


def traces(panel):
    return {trace.get("name"): trace for trace in panel["figure"]["data"]}


def words(children):
    """The text in a tree of components."""
    if isinstance(children, dict):
        return words(children["props"].get("children"))
    if isinstance(children, list):
        return " ".join(filter(None, map(words, children)))
    return "" if children is None else str(children)
