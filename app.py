"""Builds the dashboard. `server` is what gunicorn serves; `python app.py` runs it locally."""

import mimetypes
from pathlib import Path

from callbacks import api, data, explorer, gallery, pages
from callbacks.loading import Dashboard
from layouts import shell
from rmtcov.cli.serve import serve_app
from rmtcov.service import install, settings

# On Windows these come from the registry, and a browser refuses a script that is called plain text.
for suffix, kind in {".js": "javascript", ".mjs": "javascript", ".css": "css"}.items():
    mimetypes.add_type(f"text/{kind}", suffix)

app = Dashboard(
    __name__,
    title="rmtcov",
    update_title=None,
    index_string=shell.index(settings().path_prefix),
    assets_folder=str(Path(__file__).parent / "assets"),
    assets_path_ignore=["data", "explorer", "shared"],  # modules, which start.js imports
    requests_pathname_prefix=settings().path_prefix,
    routes_pathname_prefix="/",
    suppress_callback_exceptions=True,  # a page's components exist only while it is shown
    enable_mcp=False,
    shared_storage=None,
)
app.layout = shell.frame()
for wiring in (pages, explorer, gallery, data):
    wiring.register(app)

server = app.server
api.register(server, {"ping": lambda _: {}, **explorer.ROUTES, **data.ROUTES})
install(server, warm=gallery.warm)

if __name__ == "__main__":
    serve_app(server)
