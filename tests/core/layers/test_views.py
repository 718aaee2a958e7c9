"""Telegrams in words, in a tree, in filters and in `stmbench decode`."""

import json
import random

import pytest

from cli.main import main
from core.filter import FilterError, filter_for, parse_filter
from core.layers import fdl
from core.layers.lone import layer_of
from core.layers.sll import Command, Route
from core.trace.events import Telegram
from core.views.describe import describe
from core.views.layer_tree import telegram_nodes
from testdb.recording import Recording
from testdb.recording.selection import select
from tests.core.layers.test_imperfect import walk
from tests.core.layers.test_listener import CONTROL, REPORT, talk
from tests.core.layers.wire import Heard, Wire

FRAME = "6817176882da6321216a8914060f00cc00242700000477f9b0bf2d4416"


def decode(capsys, *arguments):
    status = main(["decode", "--json", *arguments])
    return status, json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(("given", "kind", "start"), [(FRAME, "fdl", 125), (FRAME[18:-4], "sll", 53)])
def test_decode_shows_one_tree_down_to_the_variable(capsys, given, kind, start):
    status, shown = decode(capsys, given)
    assert (status, shown["kind"], shown["summary"]) == (0, kind, "SL 4 Data: STM-15 FA")
    assert [shown[key] for key in ("source", "target", "sap", "sequence")] == [90, 2, 33, 0x0123456A]
    assert shown["message"] == decode(capsys, "14060f00cc00")[1]
    state = shown["tree"][-1]["children"][1]["children"][2]
    assert (state["name"], state["start"], state["bits"], state["value"]) == ("NID_STMSTATE", start, 4, "8")
    assert main(["decode", given]) == 0
    assert "low byte of 19088746" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "status", "codes"),
    [
        ([FRAME[:-4] + "4516"], 1, ["fdl-checksum"]),
        ([FRAME.replace("0477", "7704")], 1, ["sll-crc"]),
        (["--layer", "fdl", "dc025a"], 0, []),
        (["--layer", "sll", "01c914060f00cc0000000000"], 0, []),
        (["--layer", "message", FRAME], 1, None),
    ],
)
def test_decode_finds_the_faults_of_a_frame(capsys, arguments, status, codes):
    got, shown = decode(capsys, *arguments)
    assert got == status
    assert shown["kind"] == "message" if codes is None else [each["code"] for each in shown["findings"]] == codes


def test_damaged_messages_stay_messages():
    chance = random.Random(1)
    damaged = [bytes([20, 0x89, *chance.randbytes(chance.randrange(30))]) for _ in range(60)]
    assert {layer_of(data) for data in [*damaged, b"\xe5", b"\xdc\x02\x5a", b"\x68\x06\x0f\x00\xcc\x00"]} == {"message"}


@pytest.mark.parametrize("level", [0, 2, 4])
def test_the_fields_of_each_layer_cover_its_bytes_without_a_gap(level):
    for telegram in Heard(talk(level, tokens=True).frames, judge=False).bodies(Telegram):
        nodes = telegram_nodes(telegram)
        assert nodes[0].bits == range(8 * len(telegram.data))
        assert not any(node.wrong or node.name in ("Surplus", "Not read") for node in walk(nodes))
        for layer in nodes:
            assert [bit for child in layer.children for bit in child.bits] == list(layer.bits)


def test_telegrams_in_words():
    wire = Wire(tokens=True).data(CONTROL, REPORT).send(CONTROL, Command.IDLE, crc_error=1 << 40)
    wire.raw(b"\x00\x00").raw(fdl.encode(30, 2, 0x49)).disconnect(CONTROL.back, True, 3, b"a\x1b  ")
    said = [describe(each) for each in Heard(wire.frames, judge=False).events if isinstance(each.body, Telegram)]
    assert list(dict.fromkeys((each.text, each.source, each.target, each.periodic, each.minor) for each in said)) == [
        ("SL 4 Sync 0", "On-board", "", True, True),
        ("SL 4 Sync 0 (copy)", "On-board", "", True, True),
        ("SL 4 STL Startup", "On-board", "", True, True),
        ("SL 4 STL Startup (copy)", "On-board", "", True, True),
        ("SL 4 Data: STM-15 PO", "STM 20", "On-board", False, True),
        ("acknowledgement", "", "", True, True),
        ("token", "STM 20", "On-board", True, True),
        ("SL 4 Idle (wrong CRC)", "STM 20", "On-board", False, False),
        ("2 byte(s) of noise", "", "", False, False),
        ("status request", "On-board", "Station 30", True, True),
        ('SL 4 final Disconnect: authentication error, "a\\x1b"', "On-board", "STM 20", False, False),
        ("token", "On-board", "STM 20", True, True),
    ]


@pytest.fixture(scope="module")
def recording(tmp_path_factory):
    wire = Wire().connect(CONTROL, random=1000).connect(Route(91, 5, 4), 0, random=5000)
    for _ in range(300):
        wire.send(CONTROL, Command.IDLE).send(Route(91, 5, 4), Command.IDLE)
    with Recording.create(tmp_path_factory.mktemp("bus") / "bus.stmrec") as recording:
        for event in Heard(wire.frames, judge=False).events:
            recording.append(event)
        yield recording


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("address == 91", 304),
        ("source == 5 and target == 91 and sap == 4 and bus == 1", 2),
        ("safety_level == SL0 and command == idle", 300),
        ("safety_level > 2 and command in {0x80 Connect_Confirm}", 2),
        ("sequence in {1100..1109 5250}", 11),
        ("sequence == 1000 and not command == connect_request", 1),
        ("status == copy", 2),
        ("kind == telegram and not periodic", 10),
        ("text contains run", 5),
    ],
)
def test_a_filter_picks_the_same_by_shape_as_by_event(recording, text, count):
    wanted = parse_filter(text)
    one_by_one = [event.seq for event in recording.events(0, len(recording)) if wanted.matches(event)]
    assert (list(select(recording, wanted)), len(one_by_one)) == (one_by_one, count)


def test_a_filter_can_be_made_from_a_telegram(recording):
    assert len(select(recording, parse_filter(filter_for(recording[100])))) == 300
    with pytest.raises(FilterError, match="safety level"):
        parse_filter("safety_level == 3")
