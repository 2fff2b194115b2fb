"""Links and scenario files: what goes in comes out, and nothing else gets past the readers."""

import contextlib
import json
import re
from urllib.parse import urlencode

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from components.formats.links import read_link
from components.formats.scenarios import Pin, load, read_pins, save, write_query
from engine import InvalidInput
from pages.server.requests import KNOWN_NAMES, PageRequest
from pages.server.site import OPTIONS, PAGES
from tests.browser.driver import ROOT

names = st.text(st.characters(exclude_categories=("C", "Z")), min_size=1, max_size=40)
economies = st.fixed_dictionaries(
    {},
    optional={"preset": st.just("aer2026"), "theta": st.floats(0, 2), "n_k": st.integers(3, 60)},
)
pins = st.lists(st.builds(Pin, names, economies), max_size=4, unique_by=lambda pin: pin.name)
words = (
    st.sampled_from(["", "0", "1", "-1", "1e999", "nan", "1,2", "%", "name=%00", "v=5"]) | st.text()
)
anything = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | words,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(words, inner, max_size=3),
    max_leaves=6,
)
some_settings = st.dictionaries(st.sampled_from(KNOWN_NAMES), anything, max_size=3)

FILE_1 = '{"format": "credit-cycles-scenarios", "version": 1}'


def test_deep_nesting_is_named():
    with pytest.raises(InvalidInput, match="nested too deeply"):
        load(b"[" * 100_000, OPTIONS)


def test_the_documented_file_opens():
    example = re.search(
        r"```json(.*?)```", (ROOT / "docs/reference/formats.md").read_text("utf-8"), re.S
    )[1]
    assert PageRequest.read(*load(example.encode(), OPTIONS)).pins[0].name == "Mild"


@given(economies, pins, st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))
def test_a_saved_file_restores_everything(values, pinned, encoding):
    asked = PageRequest.read(*load(save("/values", values, pinned).encode(encoding), OPTIONS))
    assert (asked.page.path, asked.values, asked.pins) == (
        "/values",
        values,
        pinned,
    )


@given(pins)
def test_pins_survive_a_link(pinned):
    assert read_pins(read_link("/", write_query({}, pinned))[1]) == pinned


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"version": 5}, "version “5”"),
        ({"format": "x"}, "not a scenario file"),
        ({"settings": {"theta": 5}}, "from 0 to 2"),
        ({"settings": {"theta": True}}, "“settings.theta”: It must be a number"),
        ({"pinned": [{"name": "a", "settings": {"shock": 1}}]}, "Pinned scenario 1"),
        ({"pinned": [{"name": "a\nb", "settings": {}}]}, "one line"),
        ({"pinned": [{"name": "a", "settings": {}}] * 5}, "at most 4"),
        ({"made_by": "x" * 200_000}, "200,000 bytes"),
    ],
    ids=lambda value: str(value)[:25],
)
def test_a_bad_file_is_refused_with_its_cause(change, words):
    with pytest.raises(InvalidInput, match=words):
        load(json.dumps(json.loads(FILE_1) | change).encode(), OPTIONS)


@settings(max_examples=100)
@given(
    st.sampled_from(list(PAGES)),
    st.text() | st.dictionaries(st.sampled_from([*KNOWN_NAMES, "v"]), words).map(urlencode),
)
def test_any_link_is_read_or_refused_in_one_line(path, query):
    try:
        asked = PageRequest.read(path, query)
    except InvalidInput as refusal:
        assert str(refusal).isprintable()
    else:
        assert PageRequest.read(path, write_query(asked.values, asked.pins)) == asked


@settings(max_examples=100)
@given(
    st.binary()
    | st.fixed_dictionaries(
        {"format": st.just("credit-cycles-scenarios"), "version": st.just(1) | anything},
        optional={
            "settings": some_settings | anything,
            "pinned": st.lists(
                st.fixed_dictionaries({"name": words, "settings": some_settings}), max_size=5
            ),
        },
    ).map(lambda data: json.dumps(data).encode())
)
def test_any_file_that_is_accepted_gives_a_working_link(content):
    accepted = None
    with contextlib.suppress(InvalidInput):
        accepted = load(content, OPTIONS)
    assert accepted is None or PageRequest.read(*accepted).page is PAGES["/"]
