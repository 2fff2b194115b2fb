import json

import pytest

from commands.dispatch import dispatch
from engine import run
from tests.commands.support import SMALL
from tests.engine.readers.support import text


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "spreads.csv"
    path.write_text(text(value="{},1".format, header=("date", "baa", "aaa")))
    return str(path)


def test_a_file_gives_the_result_of_its_window_means(file, capsys):
    words = ["--spreads", file, "--windows", "2001-2002,2003", "--column", "baa"]
    assert dispatch(["run", "crisis", *words, *SMALL]) == 0
    out, err = capsys.readouterr()
    found = json.loads(out)
    spreads = found.pop("data_spreads")
    assert spreads == pytest.approx([2.315, 4.315])
    grids = dict(word.split("=") for word in SMALL[1:])
    assert found == run("crisis", spreads=spreads, periods="2001-02,2003", **grids)
    assert [row["period"] for row in found["result"]] == ["2001-02", "2003"]
    assert "Unit: Percent, inferred" in err
    assert "2001-02: 2.3150% from 24 observations" in err


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("crisis --spreads FILE", "write A-B. Settle this with --column NAME."),
        ("crisis --spreads FILE --unit pct", "one of percent, bp, fraction"),
        ("crisis --spreads FILE --column baa --set spreads=1,2", "not both"),
        ("crisis --spreads FILE --column baa --set gamma=7", "(gamma)"),
        ("crisis --spreads missing.csv", "Cannot read “missing.csv”"),
        ("crisis --date-order dmy", "--date-order needs --spreads"),
        ("steady --spreads FILE", "belongs to crisis"),
        ("crisis --set periods==A1,b,c", "not starting with ="),
    ],
)
def test_refusals(file, refusal, words, said):
    assert said in refusal("run", *(file if word == "FILE" else word for word in words.split()))
