"""`publish --assign`: the key equals the pages, and the site gives nothing away."""

import json

import pytest

from commands.assign import Marking
from commands.dispatch import dispatch
from components.teaching.exercises import EXERCISES
from components.teaching.problem_sets import Variant, variant_of
from engine.experiments.study import Study
from engine.readers.roster import Student
from pages.server.publishing import solving
from pages.server.publishing.links import Link
from pages.server.publishing.trees import nodes
from pages.server.requests import PageRequest
from pages.server.views import compose
from tests.publishing import IDS, key_of, packs_of


@pytest.fixture(scope="module")
def published(assigned_site):
    """The key's rows, the site's packs, and its views by their links."""
    packs = packs_of(assigned_site)
    (index,) = (json.loads(text) for text in packs.values() if '"counted":[[' in text)
    views = {
        Link.read(path, view["query"]).key: json.loads(packs[view["view"]])
        for path, found in index["views"].items()
        for view in found
    }
    return key_of(assigned_site), packs, views


def texts(tree, kind):
    found = (node["props"]["children"] for node in nodes(tree) if node["type"] == kind)
    return [one.replace("−", "-") for one in found if isinstance(one, str)]


def test_the_key_has_what_a_student_finds_by_following_the_buttons(published):
    (row, *_), _, views = published
    link = Link.read("/exercises", row["Link"].partition("?")[2])
    assert link.entries["n_k"] == "12"
    buttons = [n["props"] for n in nodes(views[link.key]["blocks"]) if n["props"].get("data-path")]
    story, start, booms, *_ = (
        views[link.after(json.loads(b["data-set"]), b["data-path"]).key] for b in buttons
    )
    now, before = (
        [float(text[:-1]) for text in texts(view["blocks"], "Strong") if text.endswith("%")][-4:]
        for view in (story, start)
    )
    assert now != before
    assert float(row["1a. Default rate, %"]) == now[0]
    assert float(row["3a. Debt over capital, %"]) == now[2]
    assert float(row["1c. Change in the mean spread, points"]) == pytest.approx(now[1] - before[1])
    assert (row["Tolerance for 1a"], row["Tolerance for 1c"]) == ("0.01", "0.02")
    table = next(b for b in booms["blocks"] if "by last year's shock" in str(b))
    first = next(node for node in nodes(table) if node["type"] == "Tr" and texts(node, "Td"))
    cells = [cell.lstrip("+") for cell in texts(first, "Td")]
    assert row["2b. Response after a boom, %"] == cells[-1]
    assert all(warning in row["Warnings"] for warning in story["warnings"] + booms["warnings"])


def test_the_site_has_every_variant_but_no_answer_and_no_student(published):
    _, packs, views = published
    assert sum(key[0] == "/exercises" for key in views) == 41
    secrets = ["zq-secret", "Zoë 李", *(one.why.format(size=one.size)[-30:] for one in EXERCISES)]
    assert [secret for secret in secrets if any(secret in text for text in packs.values())] == []
    teaching = [
        view["blocks"] for key, view in views.items() if key[0] in ("/exercises", "/lessons")
    ]
    assert "Answer" not in texts(teaching, "Summary")


def test_ids_stay_text_and_decide_the_variant(published):
    rows, *_ = published
    assert [row["Student id"] for row in rows] == [*(f'="{i}"' for i in IDS[:4]), IDS[4]]
    assert {row["Name"] for row in rows} == {"Zoë 李"}
    assert [int(row["Variant"]) for row in rows] == [*map(variant_of, IDS)]
    abc = 0xBA7816BF8F01CFEA414140DE5DAE2223B00361A396177A9CB410FF61F20015AD  # FIPS 180-2's example
    assert variant_of("abc") == abc % 40 + 1


@pytest.mark.parametrize(
    ("key", "why"),
    [
        ("site/key.csv", "published with the site"),
        ("shortcut/deep/key.csv", "published with the site"),
        ("class.csv", "that is the roster"),
        (".", "not a file"),
        ("nowhere/key.csv", "no such file"),
    ],
)
def test_a_bad_place_for_the_key_is_refused_unsolved(tmp_path, monkeypatch, capsys, key, why):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delattr(solving.Solving, "run")
    (tmp_path / "shortcut").symlink_to("site")
    (tmp_path / "class.csv").write_text("id\n1\n")
    assert dispatch(["publish", "site", "--assign", "class.csv", "--key", key]) != 0
    assert why in capsys.readouterr().err


EDITS = {
    "a mark in an empty cell": lambda key: key.replace(b",\r\n", b",7\r\n", 1),
    "a mark over a name": lambda key: key.replace(b"Ann", b"8.5"),
    "a mark after the checksum": lambda key: key[:-2] + b",7\r\n",
    "a column of marks": lambda key: key.replace(b"Checksum", b"Checksum,Mark"),
    "a row added": lambda key: key + b"late,Cy,3\r\n",
    "rows sorted": lambda key: b"".join(key.splitlines(True)[at] for at in (0, 2, 1)),
    "saved with semicolons": lambda key: key.replace(b",", b";"),
    "saved as UTF-16": lambda key: key.decode("utf-8-sig").encode("utf-16"),
    "saved with other line ends": lambda key: key.replace(b"\r\n", b"\n"),
    "written with no checksum": lambda key: key.rpartition(b"sha256-")[0],
    "emptied": lambda key: b"",
}


def write_key(folder, *ids):
    students = [Student(one, "Ann") for one in ids]
    marking = Marking(students, folder / "class.csv", folder / "key.csv", folder / "site")
    marking.write([Variant("exercises/", [])] * 40)


@pytest.mark.parametrize("edit", EDITS.values(), ids=EDITS)
def test_a_key_that_was_changed_in_any_way_is_kept(tmp_path, capsys, edit):
    key, new, newer = (tmp_path / f"key{ending}.csv" for ending in ("", "-new", "-new-2"))
    write_key(tmp_path, "first")
    write_key(tmp_path, "a", "b")
    assert ([*tmp_path.iterdir()], b"first" in key.read_bytes()) == ([key], False)
    assert "kept" not in capsys.readouterr().out

    key.write_bytes(marked := edit(key.read_bytes()))
    write_key(tmp_path, "a", "b", "late")
    write_key(tmp_path, "a", "b", "later")
    assert (key.read_bytes(), b"later" in new.read_bytes(), newer.exists()) == (marked, True, False)
    said = capsys.readouterr().out
    assert f"is in {new}" in said and f"{key} is kept" in said

    new.write_bytes(marked_again := edit(new.read_bytes()))
    write_key(tmp_path, "a", "last")
    assert (key.read_bytes(), new.read_bytes()) == (marked, marked_again)
    assert b"last" in newer.read_bytes()


def test_a_link_beside_the_key_is_not_written_through(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "key.csv").write_text("my marks")
    (tmp_path / "key-new.csv").symlink_to("site/public.csv")
    write_key(tmp_path, "a")
    assert ([*(tmp_path / "site").iterdir()], (tmp_path / "key-new-2.csv").exists()) == ([], True)


def test_the_live_dashboard_says_where_a_variant_is():
    asked = PageRequest.read("/exercises", "variant=7")
    first, *rest = compose(asked.page, Study(asked.values)).blocks
    assert "variant 7" in first.paragraphs[0]
    assert len(rest) == 1 + len(EXERCISES)
