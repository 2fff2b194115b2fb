"""Part of `load`: clients who arrive together, each with settings of its own, and who goes first.

A client sees the server only through its replies. So one event counts as before another only if
the first one's reply came before the second one's request left, and no check depends on a speed.
"""

import itertools
from collections.abc import Sequence

from benchmarks.client import Move
from cache.workers import FOR_PAGES as WORKERS
from components.formats.scenarios import write_query
from pages.server.warming import Link

GAP = 0.05  # seconds between arrivals


def own_link(number: int) -> Link:
    """Between the sliders' stops, so that it shares no economy with any other link."""
    theta, gamma = (525 + number % 20 * 50) / 1000, (2005 + 10 * number) / 10_000
    return "/", write_query({"theta": theta, "gamma": gamma})


def _still_lacked_chart(move: Move, when: float) -> bool:
    return any(reply.sent > when for reply in move.before_the_chart)


def served_out_of_turn(moves: Sequence[Move]) -> int:
    """How many had their first chart ahead of more earlier arrivals than run beside them."""

    def overtaken(move: Move) -> int:
        earlier = (one for one in moves if one.replies[0].received < move.replies[0].sent)
        return sum(_still_lacked_chart(one, move.first_chart.received) for one in earlier)

    return sum(overtaken(move) >= WORKERS for move in moves)


def finished_early(moves: Sequence[Move]) -> int:
    """How many pages were whole while somebody still stood in line for a first chart."""
    in_line = [reply.sent for move in moves for reply in move.before_the_chart if reply.place]
    return sum(move.replies[-1].received < max(in_line, default=0) for move in moves)


def sent_back(moves: Sequence[Move]) -> int:
    """How many were told of a place further back than before, as they waited for a first chart."""
    places = ([reply.place for reply in move.before_the_chart if reply.place] for move in moves)
    return sum(any(a < b for a, b in itertools.pairwise(told)) for told in places)


def faults(moves: Sequence[Move]) -> list[str]:
    """Those who found a free worker may finish their pages before a line has formed."""
    counts = {
        "were served out of turn": served_out_of_turn(moves),
        "had a whole page before others' first charts": max(finished_early(moves) - WORKERS, 0),
        "were sent back in line": sent_back(moves),
    }
    return [f"{count} clients {fault}." for fault, count in counts.items() if count]
