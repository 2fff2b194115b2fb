"""Files in and out. `assets/files.js` posts a question here, and asks again while it gets 202."""

import json
from concurrent.futures import CancelledError

from flask import Blueprint, Response, jsonify, request
from pydantic import ValidationError

from cache.pool import Busy, Dropped
from components.downloads.exhibits import as_csv, as_latex, as_picture
from components.downloads.export import export
from components.drawing.blocks import Chart, Table, View
from components.formats import scenarios
from components.formats.json_files import LARGEST_FILE
from components.formats.links import read_query, read_settings
from engine.base.errors import InvalidInput, quoted
from pages.server.answers import Question
from pages.server.requests import PageRequest
from pages.server.shell import TITLE
from pages.server.site import OPTIONS, PAGES
from pages.server.views import Asker, Progress, Views


class FileQuestion(Question):
    block: str = ""


def _file(form: str, asked: PageRequest, view: View, block_id: str) -> str:
    record = asked.record(view)
    blocks = {block.id: block for block in view.blocks}
    block = blocks.get(block_id) or blocks.get(asked.page.merged.get(block_id, ""))
    if form == "html":
        return export(f"{asked.page.name} · {TITLE}", view, record)
    if form == "csv" and isinstance(block, Chart | Table):
        return "\ufeff" + as_csv(block, record)  # the mark tells Excel that it is UTF-8
    if form == "tex" and isinstance(block, Table):
        return as_latex(block, record)
    if form == "picture" and isinstance(block, Chart):
        return json.dumps(as_picture(block, record))
    raise InvalidInput(f"This page has no {quoted(block_id)} to download as {quoted(form)}.")


def _text(content: str, status: int = 200) -> Response:
    return Response(content, status, {"X-Content-Type-Options": "nosniff"}, "text/plain")


def routes(views: Views) -> Blueprint:
    files = Blueprint("files", __name__)

    @files.post("/download/<form>")
    def download(form: str) -> Response:
        question = FileQuestion.model_validate_json(request.get_data())
        asked = PageRequest.read(question.path, question.query)
        if form == "json":
            entries = {
                n: v for n, v in read_query(question.query).items() if n not in scenarios.PINS
            }
            return _text(
                scenarios.save(asked.page.path, read_settings(entries, OPTIONS, ()), asked.pins)
            )
        try:
            found = views.ask(
                Asker(question.client, question.turn, 2**30), asked.page, asked.cases, 1
            )
        except (Busy, Dropped, CancelledError):
            return _text("", 202)
        if isinstance(found, Progress):
            return _text("", 202)
        return _text(_file(form, asked, asked.view(found), question.block))

    @files.post("/scenarios")
    def load() -> Response:
        path, query = scenarios.load(request.stream.read(LARGEST_FILE + 1), OPTIONS)
        if path not in PAGES:
            raise InvalidInput(f"This scenario file names a page that is not here: {quoted(path)}.")
        return jsonify(path=path, query=query)

    files.register_error_handler(InvalidInput, lambda error: _text(str(error), 400))
    files.register_error_handler(ValidationError, lambda _: _text("The request is malformed.", 400))
    return files
