"""Builds the dashboard. `server` is what gunicorn serves; `python app.py` runs it locally."""

from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from dash import Dash

from callbacks import pages
from layouts import shell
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
pages.register(app)
if find_spec("callbacks.data"):
    import_module("callbacks.data").register(app)

server = app.server
install(server)

if __name__ == "__main__":
    app.run(host=settings().host, port=settings().port, debug=False)
