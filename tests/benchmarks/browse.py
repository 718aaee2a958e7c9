"""A long recording beside a short one, in the window. Start it from the checkout: python -m tests.benchmarks.browse

All views are open. Each action is timed until the window has been painted again.
"""

import argparse
import random
import statistics
import sys
import time

from tests.benchmarks import desk, traffic
from tests.benchmarks.recording import SHORT, alone, peak_megabytes

OPENINGS, ACTIONS = 9, 61


def timed(window, action, done=lambda: True):
    began = time.perf_counter()
    action()
    if not done():
        desk.watch(done)
    window.repaint()
    return 1000 * (time.perf_counter() - began)


def measure(window, path):
    workbench, table, rng = window.workbench, window.trace.table, random.Random(1)

    def opened():
        before = workbench.opened
        desk.idle(0.05 * rng.random())  # The window takes the file over at its next tick.
        return timed(window, lambda: window.files.open(path), lambda: workbench.opened is not before)

    def scrolled(bar):
        return timed(window, lambda: bar.setValue(rng.randint(0, bar.maximum())))

    times = {"open": statistics.median(opened() for _ in range(OPENINGS))}
    began, plots = time.perf_counter(), window.view("plots")
    late = desk.watch(lambda: table.rows.searched == window.diagram.taken == workbench.count)
    rows = time.perf_counter() - began
    late += desk.watch(lambda: not plots.behind)
    print(
        f"{workbench.count:,} events: all rows after {rows:.1f} s, all plots after {time.perf_counter() - began:.1f} s"
    )
    print(f"  meanwhile the event loop is late by: {desk.spread(late)}")
    actions = {
        "scroll the table": lambda: scrolled(table.verticalScrollBar()),
        "scroll the diagram": lambda: scrolled(window.diagram.verticalScrollBar()),
        "select and rewind": lambda: timed(window, lambda: workbench.select(rng.randrange(workbench.count))),
    }
    return times | {name: statistics.median(action() for _ in range(ACTIONS)) for name, action in actions.items()}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("messages", nargs="?", type=int, default=1_000_000)
    counts = SHORT, parser.parse_args().messages
    with desk.open_window() as (window, home):
        paths = [alone(traffic.record, home / f"{count}.stmrec", count) for count in counts]
        short, long = (measure(window, path) for path in paths)
    for name, taken in long.items():
        print(f"{name}: {taken:.0f} ms, {taken / short[name]:.1f}x the {short[name]:.0f} ms for {SHORT:,} messages")
    print(f"peak memory: {peak_megabytes() or float('nan'):.0f} MB")
    return int(long["open"] > 2 * short["open"])


if __name__ == "__main__":
    sys.exit(main())
