"""Where a page puts its blocks. Any that is not placed takes the whole width of the body."""

from components.drawing.blocks import Block, Chart, Prose, Table


def as_lead(chart: Chart) -> Chart:
    """`chart`, large at the top of a main page."""
    return chart.but(region="lead")


def with_reason(finding: Chart | Table, reason: Prose) -> list[Block]:
    """One row: a finding, and the words beside it."""
    return [finding.but(width="two-thirds"), reason.but(width="third")]


def in_halves(*blocks: Block) -> list[Block]:
    """`blocks`, two to a row."""
    return [block.but(width="half") for block in blocks]


def in_thirds(*blocks: Block) -> list[Block]:
    """`blocks`, three to a row."""
    return [block.but(width="third") for block in blocks]


def as_steps(*charts: Chart) -> list[Chart]:
    """`charts`, one to a row, each with its title and caption beside the plot."""
    return [chart.but(width="story") for chart in charts]


def folded(*tables: Table) -> list[Table]:
    """`tables`, which show only their titles until they are opened."""
    return [table.but(folded=True) for table in tables]


def under_method(*blocks: Block) -> list[Block]:
    """`blocks`, folded away under "How this is measured"."""
    return [block.but(region="method") for block in blocks]
