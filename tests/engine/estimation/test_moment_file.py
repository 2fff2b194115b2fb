import contextlib
import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.base.errors import InvalidInput
from engine.estimation import targets
from engine.estimation.moment_file import read_moments

PLAIN = "moment,value,standard_error\ncov_debt_spread,-4e-05,0.00003\nmean_spread,0.025,0.005\n"
EXPECTED = {"cov_debt_spread": (-4e-5, 3e-5), "mean_spread": (0.025, 0.005)}


def workbook():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in [["Moment", "Value", "SE"], *([name, *pair] for name, pair in EXPECTED.items())]:
        book.active.append(row)
    book.save(buffer)
    return buffer.getvalue()


FORMS = {
    "plain": PLAIN.encode(),
    "utf-16 with tabs": PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "continental": ("Données 2024\n\n" + PLAIN.replace(",", ";").replace(".", ",")).encode(
        "cp1252"
    ),
    "as in a journal": "SE|Moment|Data\n(0.00003)|Covariance of debt and spread|−0.00004\n"
    "(50 bp)|Mean spread|2.5%\nSource: mine".encode("utf-8-sig"),
    "workbook": workbook(),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_that_people_have(form):
    assert read_moments(FORMS[form], "aer2026") == EXPECTED


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "No line holds"),
        ("mean_spread,0.02,0.01", "must be a header"),
        (PLAIN + "mean_spread,0.03,0.01", "Lines 3 and 4"),
        (PLAIN + "var_det,0.03,0.01", "Did you mean var_debt"),
        (PLAIN + "cov_error_debt,0.03,0.01", "one of the 2021"),
        (PLAIN + "var_debt,0.03", "Line 4: the standard error is missing"),
        (PLAIN + "var_debt,0.03,0.0000", "rounded to zero"),
        (PLAIN + "var_debt,-0.03,0.01", "cannot be negative"),
        (PLAIN + "var_debt,1e999,0.01", "must lie within"),
        (PLAIN + "var_debt,0,03,0,01", "more cells"),
        (PLAIN + "var_debt;0.03;0.01", "not divided"),
        (PLAIN.replace("0.025", "2.5"), "is a fraction"),
        (PLAIN.replace("standard_error", "weight"), "call it standard_error"),
        pytest.param(PLAIN + " " * 200_000, "at most 200,000 bytes", id="large"),
    ],
)
def test_faults_are_named(text, cause):
    with pytest.raises(InvalidInput, match=cause):
        read_moments(text.encode(), "aer2026")


def test_without_standard_errors_a_subset_keeps_its_published_ones():
    moments = read_moments(b"moment,value\nvar_debt,0.02\nvar_error,0.1\n", "aer2026")
    own, whole = targets.own("aer2026", moments), targets.published("aer2026")
    errors = dict(zip(whole.data, whole.standard_errors, strict=True))
    assert own.standard_errors == pytest.approx([errors[name] for name in own.data])


_PIECES = st.binary(max_size=4) | st.sampled_from(
    [b",", b";", b'"', b"\n", b"%", b"(", b"e400", b"-", b"#", b"value", b"var_debt", b"\0"]
)


@settings(max_examples=150)
@given(
    st.sampled_from(sorted(FORMS)),
    st.lists(st.tuples(st.integers(0, 5000), st.integers(0, 6), _PIECES), max_size=5),
)
def test_a_mangled_file_gives_usable_targets_or_a_message(form, edits):
    content = bytearray(FORMS[form])
    for at, length, piece in edits:
        at %= len(content)
        content[at : at + length] = piece
    with contextlib.suppress(InvalidInput):
        assert (
            targets.own("aer2026", read_moments(bytes(content), "aer2026")).standard_errors > 0
        ).all()
