"""Compressed responses, with Dash's large scripts compressed once and not once per visitor."""

import re

from dash.fingerprint import check_fingerprint
from flask import Flask, Request, request
from flask_compress import Compress


class _Scripts(dict[str, bytes]):
    """flask-compress's cache. Its keys are "<algorithm>;<name>", with no name for other content."""

    def set(self, key: str, value: bytes) -> None:
        if not key.endswith(";"):
            self[key] = value


def _script_name(asked: Request) -> str:
    route = asked.view_args or {}
    if "fingerprinted_path" not in route:
        return ""
    return f"{route['package_name']}/{check_fingerprint(route['fingerprinted_path'])[0]}"


def _restore_etag() -> None:
    """flask-compress adds ":<algorithm>" to an ETag, which the view would then never recognise."""
    if tags := request.environ.get("HTTP_IF_NONE_MATCH"):
        request.environ["HTTP_IF_NONE_MATCH"] = re.sub(r':(zstd|gzip|deflate)"', '"', tags)


def compress(server: Flask) -> None:
    server.before_request(_restore_etag)
    server.config.update(
        COMPRESS_LEVEL=3,  # gzip's default of 6 takes twice the time to save a tenth more
        COMPRESS_ALGORITHM=["zstd", "gzip"],
        COMPRESS_ALGORITHM_STREAMING=["zstd", "deflate"],
        COMPRESS_CACHE_BACKEND=_Scripts,
        COMPRESS_CACHE_KEY=_script_name,
    )
    Compress(server)
