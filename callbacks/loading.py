"""How a browser gets the page's files: all at once on its first visit, and none on its second.

A script's or a style sheet's address holds a hash of its content, so a browser may keep it for
good. Modules import each other by plain names, which an import map turns into those addresses.
"""

import hashlib
import json
import re
from html import escape
from pathlib import Path
from typing import Any

from dash import Dash
from flask import Response, request

_PLOTLY = "_dash-component-suites/plotly/package_data/plotly.min.js"  # as in explorer/plots.mjs
_MODULES_OF = {"/": ("explorer", "shared"), "/data": ("data", "shared")}
_YEAR = 365 * 86400
# Style sheets name icons and fonts without a hash. An old one does no harm for a week.
_PICTURES, _WEEK = (".svg", ".woff2"), 7 * 86400


class Dashboard(Dash):
    """Dash, which would name its assets by their times and have each checked on every visit."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._assets = Path(self.config.assets_folder)
        self.server.after_request(self._allow_keeping)

    def interpolate_index(self, *arguments: Any, **parts: Any) -> str:
        page = super().interpolate_index(*arguments, **parts)
        page = re.sub(r"assets/([\w.-]+)\?m=[\d.]+", lambda found: self._address(found[1]), page)
        return page.replace("</head>", f"{self._early_loads()}</head>", 1)

    def _version(self, name: str) -> str:
        return hashlib.sha256((self._assets / name).read_bytes()).hexdigest()[:12]

    def _address(self, name: str) -> str:
        return f"assets/{name}?v={self._version(name)}"

    def _early_loads(self) -> str:
        """A browser would otherwise find these one round trip after another."""
        root = self.config.requests_pathname_prefix
        folders = _MODULES_OF.get(request.path, ())
        names = [f"{it}/{file.name}" for it in folders for file in self._assets.glob(f"{it}/*.mjs")]
        imports = {f"{root}assets/{name}": root + self._address(name) for name in sorted(names)}
        tags = [f'<script type="importmap">{json.dumps({"imports": imports})}</script>']
        tags += [f'<link rel="modulepreload" href="{escape(it)}">' for it in imports.values()]
        if "explorer" in folders:
            tags.append(f'<link rel="preload" as="script" href="{escape(root)}{_PLOTLY}">')
        return "\n".join(tags)

    def _allow_keeping(self, response: Response) -> Response:
        if not request.path.startswith("/assets/") or response.status_code not in (200, 304):
            return response
        name = request.path.removeprefix("/assets/")
        if name.endswith(_PICTURES):
            response.headers["Cache-Control"] = f"private, max-age={_WEEK}"
        elif "v" in request.args and request.args["v"] == self._version(name):
            response.headers["Cache-Control"] = f"private, max-age={_YEAR}, immutable"
        return response
