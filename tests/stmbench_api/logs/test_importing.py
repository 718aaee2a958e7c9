import hashlib
import pickle
from datetime import datetime, timedelta

import pytest

import stmbench
from core.clock import MS, SECOND
from core.errors import InputError
from core.layers import fdl
from core.layers.sll import Route
from core.trace.events import Finding, Traffic
from core.trace.frames import Sap
from core.trace.trace import MemoryTrace
from drivers.captures.files import examine
from drivers.captures.layout import Layout
from resources import samples
from stmbench.logs import intake
from stmbench.logs.importing import import_files
from stmbench.logs.jobs import ImportFiles
from stmbench.session.session import Session, Settings
from testdb.history import past_run
from testdb.recording import Recording
from testdb.reports import export
from tests import sample_capture
from tests.core.layers.wire import Wire
from tests.drivers.captures import forms
from tests.drivers.captures.forms import MESSAGES

EXPECTED = [(sender == "stm", 20, Sap.CONTROL, data) for sender, data in MESSAGES]
BEGAN = datetime(2026, 3, 14, 9, 41, 7)


@pytest.fixture
def imported(tmp_path):
    """Imports files with these contents."""
    made = []

    def imported(*contents, stopped=lambda: False, **layout):
        paths = [tmp_path / f"log{number}" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        captures = [examine(path, Layout(**layout)) for path in paths]
        made.append(import_files(captures, tmp_path / f"{len(made)}.stmrec", stopped))
        return made[-1]

    yield imported
    for recording in made:
        recording.close()


def messages(recording):
    return [(m.from_stm, m.nid_stm, m.sap, m.data) for m in stmbench.open_recording(recording.path).messages()]


def found(recording):
    bodies = (recording[seq].body for seq in recording.findings)
    return {(each.rule, each.culprit) for each in bodies if each.severity != "note"}


def at(time):
    return BEGAN + timedelta(microseconds=time)


def gateway_log(
    frames, line="{at:%d.%m.%Y %H:%M:%S.%f} ({f.source}/{f.source_sap} -> {f.target}/{f.target_sap}) {hex}"
):
    decoded = ((time, fdl.decode(frame)) for time, frame in frames)
    return "".join(line.format(at=at(time), f=f, hex=f.data.hex(" ")) + "\n" for time, f in decoded if f.data)


def message_log(sides=("stm", "onboard"), time="{:%H:%M:%S.%f}", listed=MESSAGES):
    lines = [(at(n * 125 * MS), "TX" if who == "stm" else "RX", data) for n, (who, data) in enumerate(listed)]
    wanted = ["TX" if side == "stm" else "RX" for side in sides]
    return "".join(f"[{time.format(when)}] {way} {data.hex(' ')}\n" for when, way, data in lines if way in wanted)


@pytest.mark.parametrize(
    "form",
    [
        lambda: forms.pcap(forms.start_up()),
        lambda: b"".join(frame for _, frame in forms.start_up()),
        lambda: gateway_log(forms.start_up(2)),
        lambda: gateway_log(forms.start_up(), "{at:%H:%M:%S.%f} {hex}"),
        lambda: "time,source,hex\n" + gateway_log(forms.start_up(0), "{at:%S.%f},{f.source},{hex}"),
        message_log,
    ],
    ids=["pcap", "raw", "gateway", "bare telegrams", "csv without sap", "own log"],
)
def test_every_form_of_a_start_up_gives_the_same_messages_and_no_finding(imported, form):
    recording = imported(form())
    assert (messages(recording), found(recording)) == (EXPECTED, set())
    assert recording.judged == {"onboard", "stm"}
    assert not stmbench.open_recording(recording.path).passed


def test_the_recording_keeps_name_hash_wall_clock_and_skipped_lines(imported):
    text = "Gateway 7\n" + gateway_log(forms.start_up())
    with Recording.open(imported(text).path) as recording:
        capture = recording.capture
        (file,) = capture.files
        assert (file.name, file.sha256) == ("log0", hashlib.sha256(text.encode()).hexdigest())
        last = forms.start_up()[-1][0]
        assert datetime.fromisoformat(capture.wall_time(recording[-1].time)) == at(last)
        assert [(recording[seq].body.place, recording[seq].body.text) for seq in capture.skipped] == [
            ("line 1", "Gateway 7")
        ]
        assert (capture.ending.frames, capture.ending.messages, capture.ending.skipped) == (len(forms.start_up()), 7, 1)
    past = past_run(recording.path)
    assert (past.device, past.date.date(), past.summary.verdicts) == ("log0", BEGAN.date(), {})


def test_skipped_lines_beyond_the_limit_are_still_counted(imported, monkeypatch):
    monkeypatch.setattr(intake, "MOST_SKIPPED", 3)
    capture = imported(message_log() + "idle\n" * 10).capture
    assert (len(capture.skipped), capture.ending.skipped) == (3, 10)


def test_both_sides_are_judged_in_a_log_of_messages(imported):
    unordered = [each for each in MESSAGES if each != MESSAGES[4]]
    assert {culprit for _, culprit in found(imported(message_log(listed=unordered)))} == {"stm"}
    waiting = message_log(listed=MESSAGES[:4]) + f"[09:41:37.000] TX {MESSAGES[2][1].hex()}\n"
    assert {culprit for _, culprit in found(imported(waiting))} == {"onboard"}


def test_nobody_is_blamed_for_a_line_that_was_skipped_or_a_side_that_is_not_in_the_log(imported):
    order = MESSAGES[4][1].hex(" ")
    assert found(imported(message_log().replace(order, order[:-1]))) == set()
    assert found(imported(message_log(["stm"]))) == set()


def test_files_merge_by_time(imported):
    recording = imported(message_log(["onboard"]), message_log(["stm"], "{:%Y-%m-%d %H:%M:%S.%f}"))
    assert messages(recording) == EXPECTED
    assert recording.capture.wall_time(0) == "2026-03-14T09:41:07.000000"


def test_clocks_that_cannot_be_related_are_refused_with_the_option(imported):
    utc = message_log(["stm"], "{:%Y-%m-%dT%H:%M:%S.%f}+01:00")
    local, elapsed = message_log(["onboard"]), message_log(["onboard"], "{:%S.%f}")
    for other, option, answer in (
        (local, "--utc-offset", {"utc_offset": "+01:00"}),
        (elapsed, "--start", {"start": "2026-03-14T08:41:00+00:00"}),
    ):
        with pytest.raises(InputError, match=option):
            imported(utc, other)
        assert messages(imported(utc, other, **answer)) == EXPECTED
    with pytest.raises(InputError, match="no times"):
        imported(utc, b"".join(frame for _, frame in forms.start_up()))
    with pytest.raises(InputError, match="same bytes"):
        imported(utc, utc)


def test_a_time_that_goes_back_is_refused_and_leaves_no_recording(imported, tmp_path):
    by_sender = message_log(["stm"]) + message_log(["onboard"])
    with pytest.raises(InputError, match=r"line 6: the time goes back by 0.625 s.*--order"):
        imported(by_sender)
    assert not list(tmp_path.glob("*.stmrec*"))
    assert messages(imported(by_sender, order="time")) == EXPECTED
    set_back = imported(
        message_log()
        .replace("09:41:07.5", "08:41:07.5")
        .replace("09:41:07.6", "08:41:07.6")
        .replace("09:41:07.7", "08:41:07.7"),
        order="file",
    )
    assert (messages(set_back), set_back[-1].time) == (EXPECTED, 625 * MS)
    assert set_back.capture.wall_time(625 * MS) == "08:41:07.750000"


def test_an_implementers_sap_is_judged_as_the_function_that_it_is_given(imported):
    wire, route = Wire(), Route(90, 2, 44)
    wire.connect(route).data(route, MESSAGES[0][1]).data(route.back, MESSAGES[1][1]).data(route, MESSAGES[3][1])
    assert found(imported(forms.pcap(wire.frames))) == set()
    mapped = imported(forms.pcap(wire.frames), saps={44: "dmi1"})
    assert ({sap for _, _, sap, _ in messages(mapped)}, found(mapped)) == ({Sap.DMI1}, {("packet-connection", "stm")})


def traffic(recording):
    return [event.body for event in recording.events() if isinstance(event.body, Traffic)]


def test_the_benchs_own_export_comes_back_with_the_same_frames_and_findings(imported, tmp_path):
    run = stmbench.run("9a.1", "9f.2.0.2.0", faults=["stm-talks-in-fa"], record=tmp_path / "run.stmrec")
    with Recording.open(run.path) as original:
        export(original, tmp_path / "run.pcapng")
        recording = imported((tmp_path / "run.pcapng").read_bytes())
        assert traffic(recording) == traffic(original)
        assert found(recording) == found(original) != set()
        assert recording.simulated


def test_a_stop_keeps_what_was_read_and_says_so(imported):
    calls = iter(range(10**6))
    recording = imported(forms.pcap((n * MS, b"\xe5") for n in range(5000)), stopped=lambda: next(calls) > 5)
    ending = recording.capture.ending
    assert 0 < ending.frames < 5000
    assert "stopped" in ending.cut_short


def test_an_import_is_a_job_that_can_cross_to_another_process_and_tells_its_progress():
    session = Session(Settings(), trace := MemoryTrace())
    pickle.loads(pickle.dumps(ImportFiles((examine(samples.capture_path()),)))).perform(session)
    status = session.controls.status
    assert (status.state, status.done, status.total) == (
        "finished",
        status.total,
        samples.capture_path().stat().st_size >> 10,
    )
    assert trace[len(trace) - 1].body.frames > 1000


def test_the_sample_capture_can_be_made_again():
    assert sample_capture.capture() == samples.capture_path().read_bytes(), "run python -m tests.sample_capture"


def test_the_sample_names_its_fault_and_nothing_else_and_without_the_fault_it_is_clean(imported):
    recording = imported(samples.capture_path().read_bytes())
    (finding,) = (event.body for event in recording.events() if isinstance(event.body, Finding))
    assert (finding.rule, finding.severity, finding.culprit) == ("state-report-timeout", "error", "stm")
    assert "DA" in finding.text
    assert recording[finding.event].time > 30 * SECOND
    assert not imported(sample_capture.capture(faults=())).findings
