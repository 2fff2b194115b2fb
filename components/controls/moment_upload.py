"""Read a user's file of moments into the link. The browser hands it over."""

import base64
import binascii

from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component
from pydantic import validate_call

from components.drawing.render import action, fold, hint, shortcut
from components.page import Tool
from engine.base.errors import InvalidInput, quoted
from engine.estimation.moment_file import LARGEST_FILE, read_moments
from engine.estimation.options import spell
from engine.estimation.targets import MomentSet
from engine.readers.findings import counted


def _form() -> Component:
    advice = (
        "Choose a CSV, text or Excel file whose columns are headed moment, value and standard "
        "error. It may hold any of the moments, named as in the table below. If it has no standard "
        "errors, the published weights are used. The numbers go into the link, and the server "
        "keeps nothing of the file."
    )
    return fold(
        "Your own moments: upload a table",
        hint(advice),
        action("Choose a file", "moments"),
        html.Div(id="moments-report", role="status"),
        dcc.Store("moments-file"),
        id="own-moments",
        className="upload",
        data_limit=LARGEST_FILE,
    )


def examine(file: dict[str, str]) -> list[Component]:
    """`file` has a `name`, its `content` in base 64, and the `definitions` that are chosen."""
    measured_as: MomentSet = "nber2021" if file.get("definitions") == "nber2021" else "aer2026"
    name = quoted(file.get("name", ""))
    try:
        moments = read_moments(base64.b64decode(file.get("content", "")), measured_as)
    except (InvalidInput, binascii.Error) as fault:
        return [html.P(f"In {name}: {fault}", className="problem")]
    weighted = any(error for _, error in moments.values())
    weights = "by their standard errors" if weighted else "as the published ones are"
    changes = {"own_moments": spell(moments), "target_moments": measured_as}
    return [
        html.P(f"{name} holds {counted(len(moments), 'moment')}, to be weighted {weights}."),
        shortcut("Use these moments", changes),
    ]


def _connect(app: Dash) -> None:
    @app.callback(
        Output("moments-report", "children"),
        Input("moments-file", "data"),
        prevent_initial_call=True,
    )
    @validate_call
    def read(file: dict[str, str] | None) -> list[Component]:
        return examine(file) if file else []


MOMENT_UPLOAD = Tool(_form, _connect)
