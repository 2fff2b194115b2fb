"""Blocks as Markdown, for docs that a command writes. A chart keeps its words alone."""

import textwrap
from collections.abc import Iterable, Iterator

from components.drawing.blocks import Block, Chart, Prose, Table


def markdown(title: str, blocks: Iterable[Block]) -> str:
    return "\n\n".join([f"# {title}", *(part for b in blocks for part in _parts(b) if part)]) + "\n"


def _parts(block: Block) -> Iterator[str]:
    if isinstance(block, Chart):
        yield _paragraph(f"{block.title}. {block.caption}".strip())
    elif isinstance(block, Prose):
        yield block.title and f"## {block.title}"
        yield from map(_paragraph, block.paragraphs)
    elif isinstance(block, Table):
        yield f"{'###' if block.folded else '##'} {block.title}"
        rule = ["--:" if numeric else "---" for numeric in block.numeric]
        lines = [block.columns, rule, *block.texts]
        yield "\n".join(
            "| " + " | ".join(c.replace("|", r"\|") for c in row) + " |" for row in lines
        )
        yield _paragraph(block.caption)


def _paragraph(text: str) -> str:
    return textwrap.fill(text, 100, break_on_hyphens=False)
