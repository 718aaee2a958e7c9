"""The session has a process of its own. Either process may die at any moment, and the other ends in good order."""

import os
import socket
import subprocess
import sys
from pathlib import Path

from core.trace.events import Note
from core.trace.verdict import Verdict
from gui.running import bridge
from stmbench.session.host import ORPHANED
from testdb.history import recordings_folder
from testdb.recording import Recording, writer
from tests.gui.desk import saved_runs
from tests.gui.dialogs import name_file
from tests.gui.play.playing import start
from tests.running import run_cases
from tests.troubles import Faulty, Noting, OnAFullDisk, Stuck

WINDOW = """
import sys
from cli.main import main
from gui.window import MainWindow

def show(window, event):
    window.runner.go()
    window.workbench.ticked.connect(lambda: window.runner.run.recording is not None and print("begun", flush=True))

MainWindow.showEvent = show
sys.exit(main(["--link", sys.argv[1]]))
"""


def test_the_window_has_the_same_events_as_the_file_and_as_a_run_within_one_process(passed):
    run, alone = passed.runner.run, run_cases("9f.2.0.2.0")
    assert run.process.pid != os.getpid()
    with Recording.open(run.recording.path) as saved:
        assert list(run.recording.events()) == list(saved.events())
        assert run.recording.summary == saved.summary and not saved.summary.interrupted
    assert list(run.recording.events(1)) == list(alone.events(1))
    assert run.recording.results == alone.results
    assert passed.workbench.state == alone.state_at(len(alone) - 1)
    passed.run()
    assert passed.runner.run.process is run.process, "one process serves run after run"


def test_events_that_the_window_has_let_go_of_come_from_the_file(desk, monkeypatch):
    monkeypatch.setattr(writer, "KEPT_BYTES", 0)
    desk.runner.perform(Noting(12_000))
    desk.finish()
    assert desk.workbench.count == 12_001
    assert len(desk.workbench.trace._rows) == 1
    assert [event.body.text for event in desk.workbench.trace.events(1)] == [f"note {n}" for n in range(12_000)]


def test_the_window_survives_its_session_and_goes_on_with_what_has_no_verdict(open_desk):
    desk = open_desk()
    desk.choose("8a.1", add=True)
    first, second = (each.key for each in desk.workbench.chosen)
    desk.runner.toggle_breakpoint((second, 0))
    desk.press("F5")
    desk.banner("Paused")
    run = desk.runner.run
    run.process.kill()
    assert desk.banner("Interrupted").startswith("No verdict for 1 execution.")
    with Recording.open(run.recording.path) as saved:
        assert saved.summary.interrupted
        assert [result.verdict for result in saved.results] == [Verdict.PASS, Verdict.INCONCLUSIVE]
        assert list(saved.events()) == list(run.recording.events()), "all that was on the screen is in the file"
    desk.runner.clear_breakpoints()
    desk.click(desk.window.banner.button)
    desk.finish()
    assert [result.plan.key for result in desk.workbench.trace.results] == [second]
    assert [desk.workbench.outcomes[key].verdict for key in (first, second)] == [Verdict.PASS] * 2

    start(desk)
    desk.runner.run.process.kill()
    desk.banner("Interrupted")
    assert not desk.window.play.desk.isEnabled()
    assert desk.window.commands["go_on"].isEnabled()


def test_a_session_that_dies_before_it_records_anything_is_told_too(desk):
    desk.runner.go()
    desk.runner.run.process.kill()
    desk.banner("Interrupted")
    assert desk.window.commands["go_on"].isEnabled()


def test_a_session_that_hears_no_stop_is_ended(desk, monkeypatch):
    monkeypatch.setattr(bridge, "PATIENCE", 0.1)
    desk.runner.perform(Stuck())
    desk.until(lambda: desk.workbench.count)
    desk.press("Shift+F5")
    desk.banner("Interrupted")
    assert not desk.runner.run.process.alive
    assert saved_runs() == [[]]


def test_an_error_of_the_session_reaches_the_handler_of_crashes_with_its_traceback(desk, qtbot, caplog):
    with qtbot.captureExceptions() as caught:
        desk.runner.perform(Faulty())
        desk.finish()
    ((_, error, _),) = caught
    assert "ZeroDivisionError" in str(error) and "1 / 0" in error.__notes__[0]
    assert "about to divide" in caplog.text
    desk.run()
    assert desk.verdict == "PASS"


def test_save_as_in_mid_run_moves_the_session_s_recording_off_a_full_disk(open_desk, tmp_path):
    desk = open_desk()
    desk.runner.perform(OnAFullDisk(tuple(desk.workbench.library.select(["8a.1"]))), stepping=True)
    desk.until(desk.window.disk.isVisible)
    desk.workbench.trace.annotations.set_comment(1, "mine")
    desk.click(desk.window.disk.button)
    name_file(desk, tmp_path / "moved.stmrec")
    desk.until(lambda: not desk.window.disk.isVisible() and desk.workbench.trace.path.name == "moved.stmrec")
    desk.run()
    with Recording.open(tmp_path / "moved.stmrec") as moved:
        assert (moved.summary.interrupted, moved.results[0].verdict) == (False, Verdict.PASS)
        assert moved.annotations.comments == {1: "mine"}


def test_a_killed_window_leaves_no_process_no_held_port_and_an_interrupted_recording():
    with socket.create_server(("127.0.0.1", 0)) as device:
        device.settimeout(60)
        command = [sys.executable, "-c", WINDOW, f"tcp://127.0.0.1:{device.getsockname()[1]}"]
        with subprocess.Popen(command, cwd=Path(__file__).parents[2], stdout=subprocess.PIPE) as window:
            try:
                peer = device.accept()[0]
                assert window.stdout.readline().strip() == b"begun"
            finally:
                window.kill()
            window.communicate(timeout=30)  # Every process that it has started holds this pipe too.
    with peer:
        peer.settimeout(5)
        while peer.recv(4096):
            pass
    (path,) = recordings_folder().glob("*.stmrec")
    with Recording.open(path) as recording:
        assert recording.summary.interrupted
        assert recording[-1].body == Note(ORPHANED)
        assert not any(result.ending for result in recording.results), "nobody has stopped it, so nothing says so"
