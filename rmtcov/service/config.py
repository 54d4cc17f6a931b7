"""The server's settings, read from `RMTCOV_*` environment variables."""

import os
import re
from pathlib import Path

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from ..machine import cores

_MOST_DEFAULT_WORKERS = 4


class SettingsError(ValueError):
    """An environment variable holds a value that cannot be used."""


def _user_cache() -> Path:
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(base or os.path.expanduser("~/.cache")) / "rmtcov"


class Settings(BaseModel):
    """Each field is set by the variable `RMTCOV_<FIELD>`; docs/deployment.md explains them."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    host: str = "127.0.0.1"
    port: int = Field(default=8050, ge=1, le=65535)
    workers: int = Field(default_factory=lambda: min(cores(), _MOST_DEFAULT_WORKERS), ge=1, le=256)
    heavy_slots: int = Field(default=2, ge=1, le=256)
    path_prefix: str = "/"
    password: str = Field(default="", repr=False)
    cache_dir: Path = Field(default_factory=_user_cache)
    cache_mb: float = Field(default=512, ge=0)
    uploads_mb: float = Field(default=1024, ge=0)
    upload_minutes: float = Field(default=120, gt=0, le=525_600)
    redis_url: str = Field(default="", repr=False)
    scheduler: str = ""
    slow_seconds: float = Field(default=2, ge=0)
    warm: bool = True

    @field_validator("path_prefix")
    @classmethod
    def _between_slashes(cls, value: str) -> str:
        if not re.fullmatch(r"[A-Za-z0-9._~/-]*", value):
            raise ValueError("it should be a path such as /lab/rmt/")
        return "/" + "".join(f"{step}/" for step in value.split("/") if step)

    @field_validator("redis_url")
    @classmethod
    def _known_scheme(cls, value: str) -> str:
        if not value.startswith(("redis://", "rediss://", "unix://")):
            raise ValueError("it should start with redis://, rediss:// or unix://")
        return value


def variable(name: str) -> str:
    """The environment variable behind a setting."""
    return f"RMTCOV_{name.upper()}"


def settings() -> Settings:
    """Those in force. An empty variable counts as unset; a `SettingsError` names a bad one."""
    found = {name: os.environ.get(variable(name)) for name in Settings.model_fields}
    if (found["port"] or "").startswith("tcp://"):
        found["port"] = None  # Kubernetes sets this in every pod beside a service named rmtcov
    try:
        return Settings.model_validate({name: text for name, text in found.items() if text})
    except ValidationError as error:
        problem = error.errors()[0]
        name = str(problem["loc"][0])
        value = f" is {found[name]!r}" if Settings.model_fields[name].repr else ""
        reason = problem["msg"].removeprefix("Value error, ").replace("Input", "it", 1)
        raise SettingsError(f"{variable(name)}{value}: {reason}") from None
