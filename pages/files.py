"""Files in and out. `assets/files.js` posts a question here, and asks again while it gets 202."""

import json
from concurrent.futures import CancelledError

from flask import Blueprint, Response, jsonify, request
from pydantic import ValidationError

from cache.pool import Busy, Dropped
from components import scenarios
from components.blocks import Chart, Table, View
from components.downloads import as_csv, as_latex, as_picture
from components.export import export
from components.json_files import LARGEST_FILE
from components.links import read_query, read_settings
from engine.errors import InvalidInput, quoted
from pages.answers import Question
from pages.links import Wish
from pages.shell import TITLE
from pages.site import OPTIONS, PAGES
from pages.views import Asker, Progress, Views


class FileQuestion(Question):
    block: str = ""


def _file(form: str, wish: Wish, view: View, block_id: str) -> str:
    record = wish.record(view)
    blocks = {block.id: block for block in view.blocks}
    block = blocks.get(block_id) or blocks.get(wish.page.merged.get(block_id, ""))
    if form == "html":
        return export(f"{wish.page.name} · {TITLE}", view, record)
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
        wish = Wish.read(question.path, question.query)
        if form == "json":
            entries = {
                n: v for n, v in read_query(question.query).items() if n not in scenarios.PINS
            }
            return _text(
                scenarios.save(wish.page.path, read_settings(entries, OPTIONS, ()), wish.pins)
            )
        try:
            found = views.ask(
                Asker(question.client, question.turn, 2**30), wish.page, wish.cases, 1
            )
        except (Busy, Dropped, CancelledError):
            return _text("", 202)
        if isinstance(found, Progress):
            return _text("", 202)
        return _text(_file(form, wish, wish.view(found), question.block))

    @files.post("/scenarios")
    def load() -> Response:
        path, query = scenarios.load(request.stream.read(LARGEST_FILE + 1), OPTIONS)
        if path not in PAGES:
            raise InvalidInput(f"This scenario file names a page that is not here: {quoted(path)}.")
        return jsonify(path=path, query=query)

    files.register_error_handler(InvalidInput, lambda error: _text(str(error), 400))
    files.register_error_handler(ValidationError, lambda _: _text("The request is malformed.", 400))
    return files
