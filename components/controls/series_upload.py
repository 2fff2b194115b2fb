"""Read a user's file each time that they change how to read it. Only the browser keeps it."""

import base64
import binascii
from typing import Any

from dash import Dash, Input, Output, ctx, no_update
from pydantic import validate_call

from components.controls.series_form import DECLARED, FROM_THE_FILE, field_id, form, menu, report
from components.page import Tool
from engine.base.errors import InvalidInput, quoted
from engine.readers.findings import Findings, Unsettled
from engine.readers.series.options import FileOptions
from engine.readers.series.reader import read_periods

_OF_ONE_FILE = [option for option in DECLARED if option != "windows"]


def examine(file: dict[str, str], chosen: dict[str, Any]) -> dict[str, Any]:
    """`file` has a `name` and its `content` in base 64, or else the browser's `refusal`."""
    findings, periods, problem, unsettled = Findings(), [], file.get("refusal", ""), ""
    if "content" in file:
        try:
            options = FileOptions(**{option: value for option, value in chosen.items() if value})
            periods = read_periods(base64.b64decode(file["content"]), options, findings)
        except Unsettled as error:
            unsettled = error.names[0]
            problem = f"{error} Settle this under “{DECLARED[unsettled].label}”."
        except (InvalidInput, binascii.Error) as error:
            problem = str(error)
    name = quoted(file["name"]) if file.get("name") else "the pasted text"
    return {
        "problem": problem,
        "report": report(name, findings, periods),
        "hidden": "content" not in file,
        "errors": {option: option == unsettled for option in DECLARED},
        "menus": {
            option: menu({name: name for name in findings.choices.get(option, [])})
            for option in FROM_THE_FILE
        }
        | {"column": findings.choices.get("column", [])},
    }


def _connect(app: Dash) -> None:
    @app.callback(
        output={
            "problem": Output("upload-problem", "children"),
            "report": Output("upload-report", "children"),
            "hidden": Output("upload-choices", "hidden"),
            "errors": {option: Output(field_id(option), "error") for option in DECLARED},
            "menus": {option: Output(field_id(option), "data") for option in FROM_THE_FILE},
            "values": {option: Output(field_id(option), "value") for option in _OF_ONE_FILE},
        },
        inputs={
            "file": Input("upload-file", "data"),
            "chosen": {option: Input(field_id(option), "value") for option in DECLARED}
            | {"yearly": Input(field_id("yearly"), "checked")},
        },
        running=[(Output("upload-report", "className"), "reading", "")],
        prevent_initial_call=True,
    )
    @validate_call
    def read(file: dict[str, str] | None, chosen: dict[str, str | bool | None]) -> dict[str, Any]:
        # What settled the last file must not be applied unseen to the next.
        reset = (
            dict.fromkeys(_OF_ONE_FILE, "") if "upload-file.data" in ctx.triggered_prop_ids else {}
        )
        values = {option: reset.get(option, no_update) for option in _OF_ONE_FILE}
        return examine(file or {}, dict(chosen) | reset) | {"values": values}


UPLOAD = Tool(form, _connect)
