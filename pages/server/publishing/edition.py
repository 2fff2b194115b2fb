"""A coverage's views, drawn and packed, with the index by which a browser finds them."""

import base64
import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from components.downloads.exhibits import Record, as_csv, slide_words
from components.downloads.latex import as_latex
from components.drawing.blocks import Block, Buttons, Chart, Exhibit, Prose, Table, View
from components.drawing.changes import as_name, changes
from components.drawing.render import render
from components.formats.defaults import FORMAT_VERSION
from engine.base.errors import InvalidInput
from pages.server.application import ASSETS
from pages.server.publishing.coverage import Coverage
from pages.server.publishing.earlier_links import earlier_links
from pages.server.publishing.links import Link
from pages.server.publishing.packs import Scripts, pack
from pages.server.publishing.pruning import without_server
from pages.server.publishing.shell import published_shell
from pages.server.publishing.trees import as_data

MOST_SCRIPTS = 800
"""Of views, which share scripts if they are more. Some hosts take no more than 1,000 files."""


class _Packed(NamedTuple):
    link: Link
    name: str
    view: bytes
    files: bytes


class Packing(NamedTuple):
    """An edition's scripts, and the addresses of the two packs with which a browser starts."""

    scripts: Scripts
    code: str
    contents: str
    """The index of the views."""
    bare_code: bytes
    """The pack of code outside its script, where it is a quarter smaller."""


def _as_published(block: Block, works: Callable[[Any], bool]) -> Block:
    if isinstance(block, Exhibit):
        return block.model_copy(
            update={"source": block.source.replace("olved live", "olved ahead")}
        )
    if isinstance(block, Prose | Buttons):
        return block.model_copy(update={"buttons": [*filter(works, block.buttons)]})
    return block


def _latex(table: Table, record: Record) -> dict[str, str]:
    try:
        return {"tex": as_latex(table, record)}
    except InvalidInput as problem:
        return {"refusal": str(problem)}


def _downloads(blocks: list[Block], record: Record) -> Iterator[tuple[str, dict[str, Any]]]:
    """By exhibit: its files as the server writes them, and the words around a chart's picture."""
    for block in blocks:
        if isinstance(block, Table):
            yield block.id, {"csv": as_csv(block, record), **_latex(block, record)}
        elif isinstance(block, Chart):
            yield block.id, {"csv": as_csv(block, record), "slide": slide_words(block, record)}


class Edition:
    def __init__(self, coverage: Coverage) -> None:
        self.coverage = coverage
        self._views: dict[tuple[str, ...], _Packed] = {}

    def __len__(self) -> int:
        return len(self._views)

    def add(self, link: Link, view: View) -> None:
        coverage, asked = self.coverage, link.request

        def works(button: Any) -> bool:
            """A single file has only the buttons that are followed within it."""
            is_followed = len(coverage.paths) > 1 or bool(coverage.only_lesson)
            return is_followed and coverage.admits(link.after(button.changes, button.path))

        blocks = [_as_published(block, works) for block in view.blocks if block.id != "check"]
        drawn = without_server(as_data([*map(render, blocks)]), coverage)
        name = as_name(changes(asked.values, coverage.home.request.values, asked.page.companion))
        answer = {"blocks": drawn, "warnings": view.warnings, "automatic": asked.automatic}
        files = dict(_downloads(blocks, asked.record(view)))
        self._views[link.key] = _Packed(link, name, pack(answer), pack(files))

    def finish(self) -> Packing:
        """The views that have been added so far, with all else that a browser needs."""
        scripts, found = Scripts(), [self._views[key] for key in sorted(self._views)]
        counted = [*dict.fromkeys(one.link.counted for one in found)]
        views: dict[str, list[dict[str, Any]]] = {path: [] for path in self.coverage.paths}
        together = math.ceil(len(found) / MOST_SCRIPTS) or 1
        for start in range(0, len(found), together):
            group = found[start : start + together]
            addresses = iter(scripts.add([p for one in group for p in (one.view, one.files)]))
            for link, name, *_ in group:
                entry = {"query": link.query, "name": name, "counted": counted.index(link.counted)}
                views[link.path].append(entry | {"view": next(addresses), "files": next(addresses)})
        code, shell = published_shell(self.coverage, lambda link: link.key in self._views)
        home = self.coverage.home
        # What writes a PDF would add a third to a single file.
        vendor = sorted(ASSETS.glob("vendor/*")) if len(self.coverage.paths) > 1 else []
        index = {
            "vendor": {
                f.name: scripts.add([pack(base64.b64encode(f.read_bytes()).decode())])[0]
                for f in vendor
            },
            "home": home.query if home.entries else "",
            "version": FORMAT_VERSION,
            "earlier": earlier_links(self.coverage.paths),
            "stops": self.coverage.stops,
            "counted": counted,
            "views": views,
        }
        bare = pack(code)
        return Packing(scripts, scripts.add([bare])[0], scripts.add([pack(shell | index)])[0], bare)
