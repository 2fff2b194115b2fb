"""`credit-cycles replicate`: the scorecard of what reproduces, for its page and its doc."""

import argparse
import dataclasses
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from cache.disk import DiskStore, default_folder
from cache.solutions import SolutionCache
from commands.progress import progress_line
from engine.base.errors import InvalidInput, quoted
from engine.experiments.study import Study

if TYPE_CHECKING:
    from engine.replication.scorecard import Scorecard

SUMMARY = "set each published number beside ours"

DOC, DATA = Path("docs/model/replication.md"), Path("pages/replication/scorecard.json")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Compute the replication scorecard, and print it as Markdown. It judges each number on "
        "the paper's grid, as the authors found it, and gives the fine grid's beside it."
    )
    parser.add_argument(
        "--into",
        metavar="CHECKOUT",
        type=Path,
        help=f"instead, write {DOC.as_posix()} and the page's data in this copy of the source",
    )


def document(card: "Scorecard") -> str:
    """The scorecard as Markdown."""
    from components.downloads.markdown import markdown
    from components.drawing.blocks import Prose
    from pages.replication import scorecard_blocks

    origin = "`credit-cycles replicate --into .` writes this page, and the dashboard's copy of it."
    return markdown("Replication", [*scorecard_blocks(card), Prose(id="", paragraphs=[origin])])


def execute(arguments: argparse.Namespace) -> None:
    from engine.replication.scorecard import scorecard

    root = arguments.into
    if root and not all((root / name).is_dir() for name in ("docs", "pages")):
        raise InvalidInput(f"--into needs a folder with docs and pages in it, not {quoted(root)}.")
    solver = SolutionCache(DiskStore(default_folder()))
    with progress_line(sys.stderr) as report:
        card = scorecard(lambda **values: Study(values, solver, report))
    if root is None:
        print(document(card), end="")
        return
    data = json.dumps(dataclasses.asdict(card), indent=1, ensure_ascii=False) + "\n"
    for file, text in ((DOC, document(card)), (DATA, data)):
        (root / file).parent.mkdir(parents=True, exist_ok=True)
        (root / file).write_text(text, encoding="utf-8", newline="\n")
