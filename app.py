"""Builds the dashboard. `server` is what gunicorn serves; `python app.py` runs it locally."""

from pathlib import Path

from dash import Dash

from callbacks import data, explorer, gallery, pages
from layouts import shell
from rmtcov.cli.serve import serve_app
from rmtcov.service import install, settings

app = Dash(
    __name__,
    title="rmtcov",
    update_title=None,
    index_string=shell.INDEX,
    assets_folder=str(Path(__file__).parent / "assets"),
    assets_path_ignore=["explorer"],  # modules, which explorer.js imports on demand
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
install(server, warm=gallery.warm)

if __name__ == "__main__":
    serve_app(server)
