import io
import queue

from commands.progress import progress_line
from tests.commands.support import HUNG


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.frames = queue.Queue()

    def isatty(self):
        return True

    def flush(self):
        self.frames.put(self.line)

    @property
    def line(self):
        """What is left on screen when each carriage return has overwritten the text before."""
        line = ""
        for part in self.getvalue().split("\r"):
            line = part + line[len(part) :]
        return line.strip()


def test_a_terminal_sees_compilation_then_the_solve_then_nothing(monkeypatch):
    terminal = Terminal()
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr("commands.progress.compilation_progress", lambda: 0.25)
    with progress_line(terminal) as report:
        assert terminal.frames.get(timeout=HUNG) == "25% Compiling, on the first run only"
        report("Solving", 0.5)
        monkeypatch.setattr("commands.progress.compilation_progress", lambda: None)
        assert terminal.frames.get(timeout=HUNG) == "50% Solving"
        report("x" * 200, 1)
        assert len(terminal.frames.get(timeout=HUNG)) == 79
    assert terminal.line == ""


def test_nothing_is_drawn_on_a_file(monkeypatch):
    started, file = [], io.StringIO()
    monkeypatch.setattr("threading.Thread.start", lambda thread: started.append(thread))
    with progress_line(file) as report:
        report("Solving", 0.5)
    assert (started, file.getvalue()) == ([], "")
