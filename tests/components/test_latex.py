"""Tables fit the page whatever is in them. Each page's own tables are compiled in test_views.py."""

import random
import re

import pytest

from components.downloads.exhibits import Record
from components.downloads.latex import as_latex
from components.downloads.latex_text import PRINTABLE, escaped, words
from components.drawing.blocks import Amount, Table
from components.drawing.comparison import differences
from components.formats.scenarios import LONGEST_NAME, Pin
from engine.base.errors import InvalidInput
from engine.model.parameters import Parameters
from tests.typesetting import faults

BARE = Record("", [], [])


def table_of(columns, rows, **more):
    return Table(id="t", title="A table", columns=columns, rows=rows, **more)


def test_the_check_notices_a_table_that_is_too_wide_or_too_long():
    wide = r"\begin{tabular}{l}" + "word " * 40 + r"\end{tabular}" + "\n"
    long = r"\begin{table}" + r"word\par " * 80 + r"\end{table}" + "\n"
    assert [fault.split()[0] for fault in faults(wide, long)] == ["Overfull", "LaTeX"]


def test_every_letter_that_is_accepted_prints_and_is_no_wider_than_we_think():
    checks = [
        rf"\setbox0\hbox to {10 * words(letter)[0][0].width + 0.1}em"
        rf"{{{escaped(letter) * 10}\hfil}}"
        for letter in sorted(PRINTABLE | {*"ₖ₋₁ᵗ⁶"})
        if letter.strip() and letter not in "-,'`<>"  # which would join into other letters
    ]
    assert faults("\n".join(checks) + "\n") == []


@pytest.mark.parametrize("points", [10, 11, 12])
def test_tables_of_any_shape_fit_and_keep_every_number(points):
    draw = random.Random(points)
    vocabulary = ["a", "investment", "Autocorrelation", "WWW", "θ", "rational", "(%)", "W" * 40]

    def phrase(most):
        return " ".join(draw.choices(vocabulary, [9, 9, 9, 2, 2, 9, 2, 1], k=draw.randint(1, most)))

    texts = []
    for _ in range(12):
        width, length = draw.randint(1, 14), draw.choice([0, 3, 20, 70])
        numbers = [[-1000.5 - 20 * row - at for at in range(width)] for row in range(length)]
        rows = [[phrase(8), *(Amount(value=x, text=f"{x}") for x in row)] for row in numbers]
        table = table_of([phrase(4) for _ in range(width + 1)], rows, caption=phrase(60))
        texts.append(as_latex(table, Record("", [], [phrase(200)] * draw.randint(0, 6))))
        printed = re.findall(r"-\d{4}\.5", texts[-1])
        assert sorted(map(float, printed)) == sorted(x for row in numbers for x in row)
    assert faults(*texts, points=points) == []


def test_a_narrow_table_stays_plain():
    text = as_latex(table_of(["Year", "Spread"], [["2008", Amount(value=4.5, text="4.5")]]), BARE)
    assert r"{2008} & {4.5} \\" in text
    assert "parbox" not in text
    assert text.count(r"\begin{tabular}") == 1


def test_the_differences_between_scenarios_fit_with_the_longest_names():
    other = {"preset": "aer2026", "firm_belief": "ambiguity_averse", "leverage_cap": 0.7}
    names = [letter * LONGEST_NAME for letter in "WmΩ"] + ["Zakrajšek, Łódź & Ștefan: 50% ~^"]
    text = as_latex(differences({}, [Pin(name, other) for name in names]), BARE)
    assert faults(text) == []


def test_subscripts_are_set_as_subscripts():
    assert escaped("Cost, ηk") == r"Cost, $\ensuremath{\eta}_{k}$"
    assert escaped("σπ") == r"$\ensuremath{\sigma}_{\ensuremath{\pi}}$"
    assert escaped("Aₜ") == r"A\textsubscript{t}"
    assert "_" not in escaped("σπιτι")  # a Greek word is not a symbol
    symbols = [setting.symbol for setting in Parameters.declared().values()]
    assert all(("_" in escaped(symbol)) == (len(symbol) > 1) for symbol in symbols)


@pytest.mark.parametrize("name", ["Кризис", "危机", "أزمة", "Khủng hoảng", "Κρίση", "Boom 🚀"])
def test_a_name_that_would_not_print_is_refused(name):
    with pytest.raises(InvalidInput, match=r"standard fonts have no.*download the table as CSV"):
        as_latex(table_of(["Parameter", name], []), BARE)
