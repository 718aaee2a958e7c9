"""Test messages in `decode`, the trace table and filters."""

import json

import pytest

from cli.main import main
from core.filter import filter_for, parse_filter
from core.filter.names import decoded
from core.trace.events import Telegram, Traffic
from core.views.describe import describe
from testdb.recording import Recording, select
from tests.core.adaptor.test_codec import ON_SERIAL, ON_TCP


@pytest.fixture(scope="module")
def recording(tmp_path_factory):
    path = tmp_path_factory.mktemp("adaptor") / "run.stmrec"
    assert main(["run", "9b.2.0.1.1.0", "--side", "onboard", "--adaptor", "sim:", "--record", str(path)]) == 0
    with Recording.open(path) as opened:
        yield opened


def test_decode_reads_a_message_as_it_is_on_tcp_or_on_the_serial_line(capsys):
    assert main(["decode", "--layer", "adaptor", "--json", ON_TCP.hex(), ON_SERIAL.hex()]) == 0
    assert [json.loads(line)["summary"] for line in capsys.readouterr().out.splitlines()] == ["SIM-1 stop"] * 2
    assert main(["decode", ON_SERIAL.hex()]) == 0
    assert "M_STARTTEST" in capsys.readouterr().out
    assert main(["decode", "--layer", "adaptor", ON_TCP[:-1].hex()]) == 1
    assert main(["decode", ON_SERIAL.replace(b"75", b"00").hex()]) == 2
    assert "wrong checksum" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "each_says"),
    [
        ("test_message == TIU-2-O-1", "TIU-2-O-1 SB"),
        ("M_POWERUPEVC == up", "SIM-2 power up"),
        ("channel == adaptor and NID_STMSTATE == FA", "JRU-14 STM 20 STM-15 FA"),
        ("NID_MESSAGE == 21", "JRU-21 DMI symbols"),
        ("channel == adaptor and periodic and not test_message == SIM-4", "ODO-1"),
        ("signal == jru_texts and value contains failed", "recorder, texts: NTC-A failed"),
    ],
)
def test_a_filter_finds_test_messages_and_what_they_hold(recording, text, each_says):
    chosen = parse_filter(text)
    found = [event for event in recording.events() if chosen.matches(event)]
    assert found
    assert all(describe(event).text.startswith(each_says) for event in found)
    assert list(select(recording, chosen)) == [event.seq for event in found]


def test_a_filter_made_from_any_part_of_a_test_message_finds_it(recording):
    kinds = {describe(each).text[:9]: each for each in recording.events() if isinstance(each.body, Telegram)}
    for event in kinds.values():
        message = decoded(event)
        for subject in (event, *message.packets, *message.fields):
            assert parse_filter(filter_for(subject, message)).matches(event)


def test_each_signal_of_the_adaptor_names_the_message_that_carried_it(recording):
    signals = [each.body for each in recording.events() if isinstance(each.body, Traffic)]
    carriers = {
        each.frame.json()["name"]: describe(recording[each.carrier]).text.split()[0]
        for each in signals
        if each.channel == "adaptor" and each.carrier is not None
    }
    wanted = {"power": "SIM-2", "cab": "TIU-1-I-1", "motion": "ODO-1", "emergency_brake": "TIU-2-O-1"}
    assert carriers.items() >= wanted.items()
