"""The load benchmark's checks of the order, on conversations whose order is known."""

from benchmarks import crowd
from benchmarks.client import Move, Reply


def conversation(arrives, chart, whole, places=(2, 1)):
    """A client is told of `places` in line, and waits until the times of its chart and its page."""
    times = [(arrives, False, places[0]), (chart - 2, False, places[1])]
    times += [(chart, True, 9), (whole, True, 0)]
    return Move(("/", ""), replies=[Reply(at, at + 0.25, *shown) for at, *shown in times])


def test_two_that_run_side_by_side_may_finish_in_either_order():
    charts = (20, 10, 40, 30)
    assert crowd.faults([conversation(n, at, 100) for n, at in enumerate(charts)]) == []


def test_each_breach_of_the_order_is_named():
    overtaking = [conversation(n, at, 100) for n, at in enumerate((20, 30, 10))]
    assert crowd.faults(overtaking) == ["1 clients were served out of turn."]
    page_by_page = [conversation(n, 10 * n + 10, 10 * n + 15) for n in range(5)]
    assert crowd.faults(page_by_page) == ["2 clients had a whole page before others' first charts."]
    assert crowd.faults([conversation(0, 10, 20, (1, 2))]) == ["1 clients were sent back in line."]
