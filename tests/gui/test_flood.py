"""In a flood of events the views take turns at painting, and none may be left behind when it ends."""

from functools import partial

from core.trace.events import Event, Note
from testdb.recording import Recording


def test_views_take_turns_in_a_flood_and_show_everything_after_it(desk, tmp_path):
    workbench, window, painted = desk.workbench, desk.window, []
    paints = [partial(painted.append, name) for name in "abc"]
    with Recording.create(tmp_path / "flood.stmrec") as recording:
        workbench.show(recording, None)
        for _ in range(8):
            for _ in range(100):
                recording.append(Event(len(recording), len(recording), Note("busy")))
            workbench.tick()
        for paint in paints * 2:
            workbench.paint_in_turn(paint)
        assert not painted
        desk.until(lambda: painted == ["a", "b", "c"])
        table, bar = window.trace.table, window.diagram.verticalScrollBar()
        desk.until(lambda: table.rows.rowCount() == len(window.diagram.diagram) == 800)
        desk.until(lambda: bar.value() > 750 and table.verticalScrollBar().value() > 750)
