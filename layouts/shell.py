"""The frame around every page. Links are relative, so any path prefix works."""

from dash import dcc, html

from .widgets import aria, button, notice, page_heading

PAGES = {"": "Explorer", "gallery": "Gallery", "lessons": "Lessons", "data": "Your data"}

INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>{%css%}
<link rel="icon" type="image/svg+xml" href="assets/logo.svg"></head>
<body><noscript>This dashboard needs JavaScript.</noscript>
{%app_entry%}{%config%}{%scripts%}{%renderer%}</body>
</html>"""


def frame() -> html.Div:
    """What is sent before the page is known."""
    location = dcc.Location(id="location", refresh=False)
    return html.Div([location, html.Div(id="connection", role="alert"), html.Div(id="page")])


def framed(path: str, content: html.Div) -> list[object]:
    """A page under the header, with its own entry marked."""
    links = [
        html.A(title, href=f"./{target}", **aria(current="page" if target == path else None))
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
    return html.Div(
        [
            page_heading("No such page", f"There is nothing at “{path[:80]}”."),
            notice(html.A("Open the explorer", href="./")),
        ],
        className="page",
    )
