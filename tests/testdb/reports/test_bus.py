"""Exports of an imported bus: pcapng and its way back, the dissector, the sheets and the diagram."""

import csv
import json
import random
from itertools import count

import pytest

from core.filter import parse_filter
from core.layers import fdl, sll
from core.layers.sll import Command, Route
from core.trace.events import Finding, Telegram, Traffic
from core.trace.frames import Kind
from drivers.captures.files import examine
from drivers.captures.layout import Layout
from resources import samples
from stmbench.logs.importing import import_files
from tests.core.layers.wire import Wire
from tests.drivers.captures import forms
from tests.sample_capture import capture
from tests.testdb.reports.readers import tshark, written
from tests.testdb.runs import recorded

CONTROL = Route(90, 2, 33)
REPORT = bytes.fromhex("14060f00c900")


@pytest.fixture
def imported(tmp_path):
    names = count()

    def imported(content, **layout):
        path = tmp_path / f"log{next(names)}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return import_files([examine(path, Layout(**layout))], path.with_suffix(".stmrec"))

    return imported


def bodies(recording, kind):
    return [event.body for event in recording.events() if isinstance(event.body, kind)]


def gist(recording):
    return (
        [(each.sender, each.frame) for each in bodies(recording, Traffic)],
        bodies(recording, Telegram),
        [(each.rule, each.severity, each.culprit, each.text) for each in bodies(recording, Finding)],
    )


def troubled():
    wire = Wire(tokens=True).connect(CONTROL).data(CONTROL, REPORT).send(CONTROL, Command.IDLE, crc_error=1)
    wire.raw(b"\x00\x01").wait(2).send(CONTROL, Command.IDLE, skip=2).connect(Route(90, 2, 44), 2)
    return wire.data(Route(90, 2, 44), REPORT).disconnect(CONTROL.back, True, sll.Reason.IDLE_TIMEOUT, b"late")


def link_in_tcp():
    packets = [(time, forms.ethernet(packet)) for time, packet in forms.tcp_packets(forms.link_pieces())]
    return forms.pcap(packets, forms.ETHERNET)


def telegram_log():
    frames = [(time, fdl.decode(frame)) for time, frame in troubled().frames]
    lines = [f"{time / 1e6:.3f},{f.source},{f.target},{f.target_sap},{f.data.hex()}" for time, f in frames if f.data]
    return "\n".join(["time,source,target,sap,hex", *lines])


def message_log(senders=("stm", "onboard")):
    lines = [f"{at},{sender},{data.hex()}" for at, (sender, data) in enumerate(forms.MESSAGES) if sender in senders]
    return "\n".join(["time,source,hex", *lines[:2], "2,stm,14 06 0", *lines[3:]])


@pytest.mark.parametrize(
    ("content", "layout"),
    [
        pytest.param(lambda: samples.capture_path().read_bytes(), {}, id="sample"),
        pytest.param(lambda: forms.pcap(troubled().frames), {"saps": {44: "dmi1"}}, id="frames"),
        pytest.param(lambda: b"".join(frame for _, frame in troubled().frames), {}, id="no times"),
        pytest.param(link_in_tcp, {}, id="link"),
        pytest.param(telegram_log, {}, id="telegrams"),
        pytest.param(message_log, {}, id="messages with a torn line"),
        pytest.param(lambda: message_log(("stm",)), {}, id="one side"),
    ],
)
def test_an_import_of_the_pcapng_export_gives_the_same_messages_and_findings(imported, tmp_path, content, layout):
    first = imported(content(), **layout)
    again = imported(written(first, tmp_path / "a.pcapng").read_bytes())
    assert bodies(first, Traffic)
    assert gist(again) == gist(first)
    assert again.run.uncertainty == first.run.uncertainty


@pytest.mark.parametrize("text", ["STM-15", "source == 90", "not periodic and not duplicate"])
def test_a_filtered_export_keeps_the_telegram_of_each_message_and_blames_nobody_for_the_rest(imported, tmp_path, text):
    path = written(imported(capture(faults=())), tmp_path / "a.pcapng", filter=parse_filter(text))
    again = imported(path.read_bytes())
    messages = [each for each in bodies(again, Traffic) if each.frame.kind == Kind.DATA]
    assert messages
    assert all(each.carrier is not None for each in messages)
    assert [each for each in bodies(again, Finding) if each.culprit != "line"] == []


def test_wireshark_reads_every_layer(imported, tmp_path):
    run = imported(forms.pcap(troubled().frames))
    names = ("source", "sap", "sll.level", "sll.sequence", "sll.command", "sll.idle_timeout", "sll.reason")
    fields = [*(f"stmbench_bus.{name}" for name in names), "stmbench.NID_STMSTATE", "_ws.col.Info", "_ws.lua.error"]
    options = [word for each in fields for word in ("-e", each)]
    shown = tshark(written(run, tmp_path / "a.pcapng"), "-T", "fields", *options, lua=True)
    lines = [line.split("\t") for line in shown.splitlines()]
    for line, telegram in zip(lines, bodies(run, Telegram), strict=True):
        numbers = [int(each, 0) if each else None for each in line[:5]]
        assert (numbers[:2], line[-1]) == ([telegram.source, telegram.sap], "")
        if telegram.command is not None:
            level, sequence, command = numbers[2:]
            assert (sll.command_byte(level, command), sequence % 256) == (telegram.command, telegram.sequence % 256)
    by_words = {line[-2]: line[5:8] for line in lines}
    assert by_words["STM Control, SL 4 Connect Request"] == ["3000", "", ""]
    assert by_words["STM Control, SL 4 Data: STM-15"] == ["", "", "2"]
    assert by_words["STM Control, SL 4 Disconnect: idle time-out"] == ["", "0x05", ""]
    assert {"token", "acknowledgement", "STM Control, SL 4 Idle (crc)"} <= set(by_words)


def test_the_dissector_never_fails_on_a_broken_telegram(tmp_path):
    rng, telegrams = random.Random(3), []
    for _, frame in troubled().frames * 8:
        layer = rng.choice(["fdl", "sll"])
        data = bytearray(frame if layer == "fdl" else fdl.decode(frame).data or frame)
        data[rng.randrange(len(data))] = rng.randrange(256)
        data = bytes(data[: rng.randint(1, len(data) + 9)])
        telegrams.append(Telegram(data, layer, "stm", "onboard", target=rng.choice([2, 2, 127]), command=0))
    path = written(recorded(tmp_path / "a.stmrec", telegrams), tmp_path / "a.pcapng")
    lines = tshark(path, "-T", "fields", "-e", "stmbench_bus.content", "-e", "_ws.lua.error", lua=True).splitlines()
    assert [line.split("\t")[1] for line in lines] == [""] * len(telegrams)


def test_a_message_has_the_addresses_and_level_of_its_telegram_in_csv_and_json_lines(imported, tmp_path):
    run = imported(forms.pcap(troubled().frames))
    with written(run, tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    objects = [json.loads(line) for line in written(run, tmp_path / "a.jsonl").read_text("utf-8").splitlines()]
    message = next(each for each in objects if each["kind"] == "message")
    keys = ("source_address", "target_address", "sap", "safety_level", "status")
    assert [message[key] for key in keys] == [90, 2, 33, 4, "sound"]
    assert [rows[message["seq"]][key] for key in keys] == ["90", "2", "33", "4", "sound"]
    assert rows[message["carrier"]]["hex"] == "0x" + run[message["carrier"]].body.data.hex()
    assert message["wall_time"].startswith("2026-03-14T")


def test_the_exported_diagram_folds_the_routine_unless_a_filter_asks_for_it(imported, tmp_path):
    run = imported(forms.pcap(troubled().frames))
    folded = written(run, tmp_path / "a.svg").read_text("utf-8")
    assert "final Disconnect: idle time-out" in folded
    assert [word for word in ("token", "Sync", "SL 4 Data", "under test", "final disconnect") if word in folded] == []
    assert "token" in written(run, tmp_path / "b.svg", filter=parse_filter("periodic")).read_text("utf-8")


def test_the_report_of_a_long_capture_draws_what_surrounds_its_error(imported, tmp_path):
    wire = Wire(tokens=True)
    for number in range(700):
        wire.data(CONTROL, REPORT, crc_error=1 if number == 350 else 0).wait(0.1)
    page = written(imported(forms.pcap(wire.frames)), tmp_path / "a.html").read_text("utf-8")
    drawing = page[page.index("Sequence diagram of the capture") :]
    assert "(wrong CRC)" in drawing
    assert drawing.count("rows left out here") == 2
