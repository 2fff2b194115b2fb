import io
import re

import numba

from commands.progress import progress_line


class Terminal(io.StringIO):
    def isatty(self):
        return True

    @property
    def line(self):
        """What is left on screen when each carriage return has overwritten the text before."""
        line = ""
        for part in self.getvalue().split("\r"):
            line = part + line[len(part) :]
        return line.strip()


def test_a_terminal_sees_compilation_then_the_solve_then_nothing():
    terminal = Terminal()
    with progress_line(terminal) as report:
        numba.njit(lambda: 1)()
        assert terminal.line.endswith("| Compiling, on the first run only")
        report("Solving", 0.5)
        assert re.fullmatch(r"50% \|\S{10} {10}\| Solving", terminal.line)
    assert terminal.line == ""


def test_nothing_is_drawn_on_a_file():
    file = io.StringIO()
    with progress_line(file) as report:
        report("Solving", 0.5)
    assert file.getvalue() == ""
