"""Which page an address shows."""

from importlib import import_module

from dash import Dash, Input, Output, State

from layouts import shell


def register(app: Dash) -> None:
    @app.callback(
        Output("page", "children"), Input("location", "pathname"), State("location", "search")
    )
    def show(pathname: object, search: object) -> list[object]:
        path = str(pathname).removeprefix(app.config.requests_pathname_prefix).strip("/")
        if path == "data":
            return shell.framed(path, import_module("layouts.data").page())
        return shell.framed(path, shell.not_found(path))
