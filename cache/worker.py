"""A worker process, which takes orders on standard input and replies on standard output.

An order is ("run", (number, task)), ("stop", number) or ("crowded", whether it is). A reply is a
task's news, or at last its answer, in bytes.
"""

import os
import pickle
import queue
import signal
import sys
import threading

_NICENESS = 8  # replies to browsers go first, and other programs still cannot starve a solve


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Windows sends Ctrl-C here too
    if sys.platform != "win32":
        os.nice(_NICENESS)
    # The pipes get other numbers, so that no library can print a reply or touch the orders.
    orders, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    tasks, turn = queue.SimpleQueue[tuple[int, bytes]](), threading.Lock()
    told = {"stop": -1, "crowded": False}

    def listen() -> None:
        try:
            while True:
                order, what = pickle.load(orders)
                if order == "run":
                    tasks.put(what)
                else:
                    told[order] = max(what, told[order]) if order == "stop" else what
        finally:  # the parent has ended, in whatever way
            os._exit(0)

    def reply(message: object) -> None:
        try:
            with turn:
                pickle.dump(message, replies)
                replies.flush()
        except OSError:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    # Late: it takes a second, and the parent may end meanwhile.
    from cache.tasks import Channel, answer

    channel = Channel(reply, lambda: told["stop"] == number, lambda: bool(told["crowded"]))
    while True:
        number, packed = tasks.get()
        reply(answer(packed, channel))


if __name__ == "__main__":
    main()
