"""How exact the real links are, without the window: python -m tests.benchmarks.link_timing

Each figure stands beside the same measurement with no link at all, taken in the same run.
"""

import time
from contextlib import closing

from core.clock import MS
from drivers.handshake import greet
from drivers.links import open_link
from tests.drivers.desk import DATA, Echo, served, until

ROUNDS = 500
PAUSE = 3 * MS


def spread(times):
    ordered = sorted(times)
    return f"median {ordered[len(ordered) // 2] / MS:5.2f} ms, 99 % {ordered[len(ordered) * 99 // 100] / MS:5.2f} ms"


def measure(kind):
    slept, late, trips = [], [], []
    with served(kind, Echo) as url, closing(open_link(url)) as link:
        greet(link, 1, lambda: False)
        for _ in range(ROUNDS):
            due = link.now() + PAUSE
            time.sleep(PAUSE / 1e6)
            slept.append(link.now() - due)
            due = link.now() + PAUSE
            while link.wait(due):
                pass
            sent = link.now()
            late.append(sent - due)
            link.send(DATA)
            trips.append(until(link, DATA)[-1].time - sent)
        began = time.perf_counter()
        link.close()
        closed = time.perf_counter() - began
    print(f"{kind}\n  bare sleep is late by  {spread(slept)}\n  wait is late by        {spread(late)}")
    print(f"  there and back takes   {spread(trips)}\n  close takes            {closed * 1000:.0f} ms")


if __name__ == "__main__":
    for name in ("tcp", "serial", "can", "can-serial"):
        measure(name)
