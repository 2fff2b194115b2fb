"""Files in and out. `assets/js/features/files.js` asks here, and again while it gets 202."""

from flask import Blueprint, Response, jsonify, request
from pydantic import ValidationError

from cache.results import make_key
from cache.tasks import Dropped
from components.downloads.exhibits import as_csv, slide_words
from components.downloads.latex import as_latex
from components.drawing.blocks import Chart, Table, View
from components.formats import scenarios
from components.formats.json_files import LARGEST_FILE
from components.formats.links import PINS, read_link, read_settings
from engine.base.errors import InvalidInput, quoted
from pages.server.answers import Question
from pages.server.line import Busy
from pages.server.live import Asker, Progress, Views
from pages.server.publishing.coverage import one_page
from pages.server.publishing.documents import as_one_file
from pages.server.publishing.edition import Edition
from pages.server.publishing.gathering import gathered
from pages.server.publishing.links import Link
from pages.server.requests import PageRequest
from pages.server.site import OPTIONS, PAGES


class FileQuestion(Question):
    block: str = ""


def _file(form: str, asked: PageRequest, view: View, block_id: str) -> Response:
    record = asked.record(view)
    block = next((block for block in view.blocks if block.id == block_id), None)
    if form == "csv" and isinstance(block, Chart | Table):
        return _text("\ufeff" + as_csv(block, record))  # the mark tells Excel that it is UTF-8
    if form == "tex" and isinstance(block, Table):
        return _text(as_latex(block, record))
    if form == "slide" and isinstance(block, Chart):
        return jsonify(slide_words(block, record))
    raise InvalidInput(f"This page has no {quoted(block_id)} to download as {quoted(form)}.")


def _solved(views: Views, client: str, turn: int, asked: PageRequest) -> View | None:
    """The page, or None while it is being solved."""
    try:
        found = views.ask(Asker(client, turn, wants_drafts=False), asked.page, asked.cases, 1)
    except (Busy, Dropped):
        if views.executor.workers.trouble:
            raise InvalidInput(
                "This file needs the cluster that solves the model, which is away."
            ) from None
        return None
    return None if isinstance(found, Progress) else asked.view(found)


class _Pending(Exception):
    """A view is still being solved."""


def _one_file(views: Views, question: Question) -> Response:
    """Each request goes as far as the views are ready, and starts on the next."""

    def view_of(link: Link) -> View:
        # A client has one job at a time, so going over the earlier views would drop the latest.
        client = make_key(question.client, link.key)
        if not (found := _solved(views, client, question.turn, link.request)):
            raise _Pending
        return found

    covered = one_page(Link.read(question.path, question.query))
    try:
        found = [*gathered(covered, lambda links: map(view_of, links))]
    except _Pending:
        return _text("", 202)
    edition = Edition(covered)
    for link, view in found:
        edition.add(link, view)
    return _text(as_one_file(edition, covered.home.request.page.name))


def _text(content: str, status: int = 200) -> Response:
    return Response(content, status, {"X-Content-Type-Options": "nosniff"}, "text/plain")


def routes(views: Views) -> Blueprint:
    files = Blueprint("files", __name__)

    @files.post("/download/<form>")
    def download(form: str) -> Response:
        question = FileQuestion.model_validate_json(request.get_data())
        asked = PageRequest.read(question.path, question.query)
        if form == "json":
            _, entries = read_link(question.path, question.query)
            return _text(
                scenarios.save(asked.page.path, read_settings(entries, OPTIONS, PINS), asked.pins)
            )
        if form == "html":
            return _one_file(views, question)
        found = _solved(views, question.client, question.turn, asked)
        return _file(form, asked, found, question.block) if found else _text("", 202)

    @files.post("/scenarios")
    def load() -> Response:
        path, query = scenarios.load(request.stream.read(LARGEST_FILE + 1), OPTIONS)
        if path not in PAGES:
            raise InvalidInput(f"This scenario file names a page that is not here: {quoted(path)}.")
        return jsonify(path=path, query=query)

    files.register_error_handler(InvalidInput, lambda error: _text(str(error), 400))
    files.register_error_handler(ValidationError, lambda _: _text("The request is malformed.", 400))
    return files
