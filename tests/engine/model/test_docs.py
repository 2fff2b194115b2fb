"""The docs' links, and their parameter tables, which running this module rewrites."""

import re

from engine import Parameters
from engine.base.settings import AUTOMATIC, NO_LIMIT, Automatic
from engine.model.parameters import ESTIMATES, FOLLOWS, PRESET
from tests.commands.support import ROOT
from tests.engine.cases import NUMBERS

PAGE = ROOT / "docs/reference/parameters.md"
START, END = "<!-- generated: python -m tests.engine.model.test_docs -->", "<!-- end generated -->"


def table(header, rows):
    lines = (header, ["---"] * len(header), *rows)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def default(name):
    if name in FOLLOWS:
        return f"as `{FOLLOWS[name]}`"
    value = Parameters.defaults()[name]
    if value is None:
        value = AUTOMATIC if isinstance(NUMBERS[name], Automatic) else NO_LIMIT
    return f"`{value}`" if isinstance(value, str) else f"{value:g}"


def choices(name):
    return "`paper`, `fine` or `finer`" if name == "grid" else "a [rule](../model/beliefs.md)"


def tables():
    declared = [
        (
            f"`{name}`",
            setting.symbol,
            setting.meaning,
            f"{setting.low:g} to {setting.high:g}" if name in NUMBERS else choices(name),
            default(name),
        )
        for name, setting in Parameters.declared().items()
    ]
    estimates = [
        (f"`{name}`", *(f"{value:.4g}" for value in values)) for name, values in ESTIMATES.items()
    ]
    return (
        table(("Name", "Symbol", "Meaning", "Range", "Default"), declared),
        table(("Estimate", *(f"`{preset}`" for preset in PRESET.options)), estimates),
    )


def refreshed(page):
    before, rest = page.split(START)
    _, after = rest.split(END)
    return "\n\n".join([before + START, *tables(), END + after])


def test_the_parameter_tables_are_current():
    page = PAGE.read_text(encoding="utf-8")
    assert page == refreshed(page), "Run: python -m tests.engine.model.test_docs"


def test_every_link_leads_somewhere_and_every_named_function_exists():
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for name, target, anchor in re.findall(
            r"\[([^]]*)]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
        ):
            file = page.parent / target if target else page
            assert file.exists(), (page.name, target)
            if anchor:
                titles = re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.M)
                slugs = [re.sub(r"[^\w -]", "", t).replace(" ", "-").lower() for t in titles]
                assert anchor in slugs, (page.name, target, anchor)
            elif file.suffix == ".py" and re.fullmatch(r"`\w+`", name):
                assert re.search(rf"(def|class) {name[1:-1]}\b", file.read_text("utf-8")), name


if __name__ == "__main__":
    PAGE.write_text(refreshed(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
