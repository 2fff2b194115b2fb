import pytest

from commands.dispatch import dispatch


@pytest.fixture
def refusal(capsys):
    """`refusal(*words)` is the one line with which that command line is refused."""

    def refused(*words):
        assert dispatch(words) == 2
        out, err = capsys.readouterr()
        assert out == ""
        (line,) = err.splitlines()
        return line

    return refused
