"""`probe` against simulated, served, example and dead devices."""

import json
import socket
from functools import partial

import pytest

from cli.main import main
from core.reference import make_device
from core.trace.events import Answer, Note, Prompt
from core.trace.frames import Kind
from core.trace.trace import MemoryTrace
from stmbench.session.controls import Controls
from stmbench.session.jobs import Probe
from stmbench.session.session import Session, Settings
from testdb.profiles import load_profile, parse_profile
from testdb.recording import Recording
from tests.drivers.desk import listening
from tests.gui.dialogs import served


def probed(side="onboard", controls=None, listener=None, **settings):
    """The attempts by step, without the library."""
    session = Session(Settings(**settings), MemoryTrace(), controls, listener)
    Probe((), side).perform(session)
    return {each.step: each for each in session.controls.status.probe.attempts}


def having(attempts, outcome):
    return [step for step, each in attempts.items() if each.outcome == outcome]


def test_it_counts_the_executions_is_recorded_and_writes_a_profile_that_runs(tmp_path, capsys):
    first, record = str(tmp_path / "first.yaml"), tmp_path / "probe.stmrec"
    words = ["--side", "stm", "--without", "configure,national"]
    assert main(["probe", *words, "--json", "--write-profile", first, "--record", str(record)]) == 0
    told = json.loads(capsys.readouterr().out)
    assert "9a.1.0" in told["executions"]["automatic"]
    assert told["missing"] == {"national": len(told["executions"]["operator"])}
    assert load_profile(first)[0].nid_stm == 20
    recording = Recording.open(record)
    notes = [each.body.text for each in recording.events() if isinstance(each.body, Note)]
    assert (recording.results, len(notes)) == ([], 1 + len(told["steps"]))
    recording.close()
    assert main(["check", first]) == main(["run", "9a.1.0", *words, "--profile", first]) == 0
    assert main(["probe", "--write-profile", first]) == 2


DMI = ("driver", "dmi_window", "dmi_status")


@pytest.mark.parametrize(
    ("settings", "means"),
    [
        ({}, "preset"),
        ({"without": ("preset", "configure", "train_data")}, "start of mission"),
        ({"without": ("preset", "configure", *DMI), "bus": "sim:", "adaptor": "sim:"}, "sleeping"),
    ],
)
def test_every_step_works_on_a_sound_on_board_whatever_its_hooks(settings, means):
    attempts = probed(**settings)
    assert having(attempts, "works") == list(attempts)
    assert means in attempts["mode"].seen


@pytest.mark.parametrize(
    ("side", "fault", "step", "seen"),
    [
        ("onboard", "brake-command-ignored", "brake", "emergency_brake did not become true"),
        ("onboard", "brake-command-never-released", "brake", "emergency_brake did not become false"),
        ("stm", "stm-no-brake-command", "brake", "no STM-128 came to apply"),
    ],
)
def test_a_fault_fails_its_step_alone(side, fault, step, seen):
    attempts = probed(side, faults=(fault,))
    assert having(attempts, "fails") == [step]
    assert seen in attempts[step].seen
    assert attempts[step].advice


class Deaf:
    """A reference device that some frames never reach."""

    def __init__(self, lost, side):
        self._device, self._lost = make_device(side), lost

    def step(self, now, frame=None):
        return self._device.step(now, None if frame and self._lost(frame) else frame)

    def __getattr__(self, name):
        return getattr(self._device, name)


def is_power(value):
    return lambda frame: frame.kind == Kind.SIGNAL and frame.json() == {"name": "power", "value": value}


@pytest.mark.parametrize(
    ("side", "lost", "step"),
    [
        ("onboard", lambda frame: frame.sap == 37, "version-tiu"),
        ("onboard", lambda frame: frame.sap == 33, "version-control"),
        ("onboard", lambda frame: frame.kind == Kind.BALISE, "balise"),
        ("onboard", is_power(True), "power-on"),
        ("onboard", is_power(False), "power-off"),
        ("stm", is_power(True), "power-on"),
        ("stm", is_power(False), "power-off"),
    ],
)
def test_an_adapter_that_loses_something_fails_that_step(side, lost, step):
    attempts = probed(side, device=partial(Deaf, lost))
    assert having(attempts, "fails") == [step]
    assert all(attempts[each].seen for each in having(attempts, "not_tried"))


def test_what_needs_a_missing_signal_or_an_unwilling_operator_is_not_tried():
    without = ("preset", "sleeping", "emergency_brake", "service_brake", *DMI)
    attempts = probed(without=without)
    assert (having(attempts, "not_tried"), having(attempts, "fails")) == (["mode", "brake"], [])
    assert "emergency_brake" in attempts["brake"].seen
    controls = Controls(attended=True)

    def refuse(event):
        if isinstance(event.body, Prompt):
            controls.obey(Answer(event.seq, "no"))

    mode = probed(controls=controls, listener=refuse, without=without)["mode"]
    assert (mode.outcome, "driver ID" in mode.seen) == ("not_tried", True)


def test_a_served_on_board_works_and_its_address_goes_into_the_profile():
    with served(partial(make_device, "onboard"), speed=3) as url:
        session = Session(Settings(url, speed=3), MemoryTrace())
        Probe(()).perform(session)
    report = session.controls.status.probe
    assert not report.having("fails")
    assert f"link: {url}" in report.profile


def test_the_example_stm_gets_as_far_as_co():
    with listening("-I", "-S", "docs/examples/example_stm.py", 0) as (_, url):
        controls = Controls()

        def stop_after_the_state(event):
            if isinstance(event.body, Note) and event.body.text.startswith("State orders"):
                controls.stop()

        attempts = probed(link=url, controls=controls, listener=stop_after_the_state)
    assert having(attempts, "works") == ["link", "power-on", "version-control", "state"]


@pytest.mark.parametrize("channel", ["link", "bus", "adaptor"])
def test_a_port_where_nothing_listens_fails_its_channel(channel, tmp_path, capsys):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        url = f"tcp://127.0.0.1:{unheard.getsockname()[1]}"
        assert main(["probe", f"--{channel}", url, "--json", "--write-profile", str(tmp_path / "first.yaml")]) == 1
    told = json.loads(capsys.readouterr().out)
    assert [(each["step"], each["outcome"]) for each in told["steps"]] == [(channel, "fails")]
    assert (told["device"], (tmp_path / "first.yaml").exists()) == (None, False)


def test_a_link_that_is_lost_fails_the_step_under_way_and_ends_the_probe():
    with listening("-I", "-S", "docs/examples/example_stm.py", 0) as (process, url):

        def end_after_the_link(event):
            if isinstance(event.body, Note) and event.body.text.startswith("Link"):
                process.kill()

        attempts = probed(link=url, listener=end_after_the_link)
    assert (having(attempts, "works"), having(attempts, "fails")) == (["link"], ["power-on"])
    assert attempts["power-on"].seen.startswith("The link failed")


def test_a_wire_that_cannot_be_opened_is_blamed_and_not_the_link(tmp_path):
    profile = parse_profile(f"format: 1\nwires: {{cab: {{port: {tmp_path / 'none'}, line: rts, active: A}}}}", "wires")
    with served(partial(make_device, "onboard")) as url:
        attempts = probed(link=url, profile=profile)
    assert (having(attempts, "fails"), having(attempts, "not_tried")) == (["wires"], ["link"])


def test_nothing_is_told_of_a_device_behind_a_silent_bus():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        session = Session(Settings("", bus=url, speed=10), MemoryTrace())
        Probe(()).perform(session)
    report = session.controls.status.probe
    assert [each.step for each in report.having("fails")] == ["power-on", "bus"]
    assert (report.hello, report.profile, report.executions) == (None, "", {})
