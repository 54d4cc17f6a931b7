"""Where the dashboard's code is, and a hash that changes whenever any code does."""

import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_SUFFIXES = (".py", ".json", ".toml")
_DEPENDENCIES = ("numpy", "scipy", "numba", "pandas", "pydantic", "plotly", "dash")


def webapp_root() -> Path:
    """The directory of app.py: inside the package when installed, beside it in a checkout."""
    installed = _PACKAGE / "_webapp"
    return installed if (installed / "app.py").is_file() else _PACKAGE.parent


@cache
def code_version() -> str:
    """A hash of our code and of the versions of the libraries that shape or pickle a result."""
    digest = hashlib.sha256(" ".join(map(version, _DEPENDENCIES)).encode())
    for folder in (_PACKAGE, webapp_root() / "layouts", webapp_root() / "callbacks"):
        for path in sorted(folder.rglob("*")):
            if path.suffix in _SUFFIXES and path.is_file():
                digest.update(path.relative_to(folder).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()
