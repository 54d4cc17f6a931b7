"""Which page an address shows."""

from urllib.parse import unquote

from dash import Dash, Input, Output, State, html

from layouts import catalogue, shell
from layouts.explorer import page as explorer

from .explorer.opening import open_link


def _data_page() -> html.Div:
    from layouts import data  # it loads pandas, which the other pages need not wait for

    return data.page()


_PAGES = {"gallery": catalogue.gallery, "lessons": catalogue.lesson_list, "data": _data_page}


def register(app: Dash) -> None:
    @app.callback(
        Output("page", "children"), Input("location", "pathname"), State("location", "search")
    )
    def show(pathname: object, search: object) -> list[object]:
        root = app.config.requests_pathname_prefix
        path = unquote(str(pathname).removeprefix(root)).strip("/")
        if not path:
            opened = open_link(str(search or ""))
            page = explorer.page(opened)
            return [html.Main(page)] if opened["embedded"] else shell.framed(path, page)
        return shell.framed(path, _PAGES[path]() if path in _PAGES else shell.not_found(path))
