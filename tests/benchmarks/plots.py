"""What the lanes cost beside the bench state alone, and how long one refresh holds the event loop.

python -m tests.benchmarks.plots [EVENTS]
"""

import sys
from time import perf_counter, process_time

from PySide6.QtWidgets import QApplication

from core.trace.state import BenchState
from core.views.lanes import fold_lanes
from gui.plots import PlotsView
from gui.plots.view import BUDGET
from tests.benchmarks import need_display
from tests.gui.plots.runs import Run, odometer, report, signal


def long_run(count):
    """Every event changes some lane."""
    speeds = [odometer(n % 160, n) for n in range(1000)]
    others = [signal("emergency_brake", True), report(20, "HS"), signal("emergency_brake", False), report(20, "DA")]
    run = Run()
    for n in range(count):
        run.add(n / 100, others[n // 10 % 4] if n % 10 == 0 else speeds[n % 1000])
    return run


def main(count=1_000_000):
    need_display()
    app, run, state = QApplication([]), long_run(count), BenchState()
    began = process_time()
    for event in run.events():
        state.apply(event)
    alone, began = process_time() - began, process_time()
    lanes = fold_lanes(run)
    print(f"lanes / state alone: {(process_time() - began) / alone:.1f}")
    print(f"points kept of {count:,} events: {sum(len(lane.times) for lane in lanes.lanes):,}")

    view, turns = PlotsView(), []
    view.resize(1200, 240)
    view.show()
    view.show_range(run, 0, None)
    app.processEvents()
    while view.behind:
        began = perf_counter()
        view.refresh()
        app.processEvents()
        turns.append((perf_counter() - began) / BUDGET)
    turns.sort()
    print(f"refresh and paint / budget: median {turns[len(turns) // 2]:.1f}, worst {turns[-1]:.1f}, {len(turns)} turns")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
