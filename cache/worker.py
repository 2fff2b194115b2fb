"""A worker process, which takes orders on standard input and replies on standard output.

An order is (number, task), or (number, None) to stop that task. A reply is (is the answer, bytes).
"""

import os
import pickle
import queue
import signal
import sys
import threading
from functools import partial

_NICENESS = 5  # replies to browsers go first, and other programs still cannot starve a solve


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C ends the parent, and that ends this
    if sys.platform != "win32":
        os.nice(_NICENESS)
    # The pipes get other numbers, so that no library can print a reply or touch the orders.
    orders, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    tasks, stopped, turn = queue.SimpleQueue[tuple[int, bytes]](), [-1], threading.Lock()

    def listen() -> None:
        try:
            while True:
                number, packed = pickle.load(orders)
                if packed:
                    tasks.put((number, packed))
                else:
                    stopped[0] = max(number, stopped[0])
        finally:  # the parent has ended, in whatever way
            os._exit(0)

    def reply(is_last: bool, message: bytes) -> None:
        try:
            with turn:
                pickle.dump((is_last, message), replies)
                replies.flush()
        except OSError:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    from cache.tasks import answer  # late: it takes a second, and the parent may end meanwhile

    while True:
        number, packed = tasks.get()
        reply(True, answer(packed, partial(reply, False), partial(stopped.__contains__, number)))


if __name__ == "__main__":
    main()
