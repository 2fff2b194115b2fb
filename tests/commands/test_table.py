import io

import pytest

from commands.table import write_csv

SHAPES = {
    "dict of dicts": ({"x": {"a": 1}, "y": {"a": 2}}, "name,a\nx,1\ny,2\n"),
    "numbers": ({"a": 1, "b": 0.1 + 0.2}, "a,b\n1,0.30000000000000004\n"),
    "nested": ({"a": {"b": 1, "c": {"d": 2}}}, "a.b,a.c.d\n1,2\n"),
    "columns": ({"a": [1, 2], "b": [None, True]}, "a,b\n1,\n2,true\n"),
    "nested columns": ({"a": {"b": [1, 2]}, "c": "x"}, "a.b,c\n1,x\n2,x\n"),
    "a column of rows": ({"a": [{"b": 1}, {"b": 2}]}, "a.b\n1\n2\n"),
    "unequal lists": ({"a": [1], "b": [2, 3]}, "name,value\na.0,1\nb.0,2\nb.1,3\n"),
    "an empty list": ({"a": 1, "b": []}, "a\n1\n"),
    "uneven rows": ([{"a": 1}, {"a": 2, "b": [3, 4]}], "a,b.0,b.1\n1,,\n2,3,4\n"),
    "one number": (3, "value\n3\n"),
}


def as_csv(result, *warnings):
    stream = io.StringIO()
    write_csv(result, warnings, stream)
    return stream.getvalue()


@pytest.mark.parametrize("shape", SHAPES)
def test_any_shape_becomes_one_table(shape):
    result, expected = SHAPES[shape]
    assert as_csv(result) == expected


def test_warnings_are_in_every_row():
    assert as_csv({"a": [1, 2]}, "X, y.", "Z.") == 'a,warnings\n1,"X, y. Z."\n2,"X, y. Z."\n'
    assert as_csv([], "Nothing.") == "warnings\nNothing.\n"
