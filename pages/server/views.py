"""A view is one page at one setting. It is the unit of work, and what the cache stores."""

import threading
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import cachetools

import components
import pages
from cache.results import Kind, make_key
from components.charts.checks import quality_table
from components.drawing.blocks import Block, View
from components.formats.links import in_full
from components.page import Page
from engine.base.fingerprint import fingerprint
from engine.experiments.study import Study

SOURCE = fingerprint(*map(Path, (*pages.__path__, *components.__path__)))
VIEWS = Kind(
    "view",
    dump=lambda view: view.model_dump_json().encode(),
    load=View.model_validate_json,
    size=lambda view: 8 * len(view.model_dump_json()),
    memory=50 * 1024**2,
)

Values = Mapping[str, Any]


@cachetools.cached(
    cachetools.LRUCache(1000),
    key=lambda page, values: (page.path, *page.settings, repr(values)),
    lock=threading.Lock(),
)
def view_key(page: Page, values: Values) -> str:
    return make_key(SOURCE, page.path, in_full(values, page.settings))


def compose(
    page: Page, study: Study, so_far: Callable[[list[Block]], None] = lambda _: None
) -> View:
    """Run a page to its end. `so_far` is told of each draft."""
    blocks: list[Block] = []
    for blocks in page.drafts(study):
        so_far(blocks)
    quality = [quality_table(study.diagnostics)] if study.diagnostics else []
    return View(blocks=[*blocks, *quality], warnings=study.warnings)
