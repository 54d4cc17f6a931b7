"""The frame around every page. Links are relative, so any path prefix works."""

from html import escape

from dash import dcc, html

from .widgets import aria, button, notice, page_heading

PAGES = {"": "Explorer", "gallery": "Gallery", "lessons": "Lessons", "data": "Your data"}

_INDEX = """<!DOCTYPE html>
<html lang="en" data-root="ROOT"
  data-unloaded="A part of this page did not load. Reload it, and check the connection.">
<head>{%metas%}<title>{%title%}</title>{%css%}
<link rel="icon" type="image/svg+xml" href="ROOTassets/logo.svg"></head>
<body><noscript>This dashboard needs JavaScript.</noscript>
<div id="connection" role="alert"></div>
<script>
addEventListener("error", ({ target }) => {
  if (target.tagName !== "SCRIPT") return;
  document.getElementById("connection").textContent = document.documentElement.dataset.unloaded;
}, true);
</script>
{%app_entry%}{%config%}{%scripts%}{%renderer%}</body>
</html>"""


def index(prefix: str) -> str:
    """The HTML document. Its own few lines of script speak up if any other fails to load."""
    return _INDEX.replace("ROOT", escape(prefix))


def frame() -> html.Div:
    """What is sent before the page is known."""
    location = dcc.Location(id="location", refresh=False)
    return html.Div([location, html.Div(id="page")])


def framed(path: str, content: html.Div) -> list[object]:
    """A page under the header, with its own entry marked."""
    links = [
        html.A(
            title,
            href=f"./{target}",
            id=f"to-{target or 'explorer'}",
            **aria(current="page" if target == path else None),
        )
        for target, title in PAGES.items()
    ]
    logo = html.Img(src="assets/logo.svg", alt="", width=26, height=26)
    header = html.Header(
        [
            html.A("Skip to the content", href="#content", className="skip"),
            html.A([logo, html.Span("rmtcov")], href="./", className="brand", title="rmtcov"),
            html.Nav(links, **aria(label="Pages")),
            button("Switch between light and dark", "theme", "quiet icon-only", id="theme"),
        ],
        className="masthead",
    )
    return [header, html.Main(content, id="content")]


def not_found(path: str) -> html.Div:
    """The page for an address that names none."""
    heading = page_heading("No such page", f"There is nothing at “{path[:80]}”.")
    return html.Div([heading, notice(html.A("Open the explorer", href="./"))], className="page")
