"""The parameter tables of docs/model.md. Rewrite them with `python -m tests.engine.test_docs`."""

from pathlib import Path

from engine import Parameters
from engine.parameters import ESTIMATES, FOLLOWS, PRESET
from tests.engine.cases import NUMBERS

PAGE = Path(__file__).parents[2] / "docs" / "model.md"
START, END = "<!-- generated: python -m tests.engine.test_docs -->", "<!-- end generated -->"


def table(header, rows):
    lines = (header, ["---"] * len(header), *rows)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def short(value):
    return f"`{value}`" if isinstance(value, str) else f"{value:g}"


def choices(name):
    return "`paper` or `fine`" if name == "grid" else "a [rule](beliefs.md)"


def tables():
    defaults = Parameters.defaults()
    declared = [
        (
            f"`{name}`",
            setting.symbol,
            setting.meaning,
            f"{setting.low:g} to {setting.high:g}" if name in NUMBERS else choices(name),
            f"as `{FOLLOWS[name]}`" if name in FOLLOWS else short(defaults[name]),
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
    assert page == refreshed(page), "Run: python -m tests.engine.test_docs"


if __name__ == "__main__":
    PAGE.write_text(refreshed(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
