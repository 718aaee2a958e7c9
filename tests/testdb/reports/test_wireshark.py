"""pcapng and the dissector, read by tshark."""

import random
from datetime import datetime
from xml.etree import ElementTree

from core.filter import parse_filter
from core.language import MESSAGE_PACKETS, TELEGRAM_PACKETS, encode_message
from core.trace.events import Traffic
from core.trace.frames import Frame
from tests.core.language.generate import random_message, random_telegram
from tests.testdb.reports.readers import tshark, written
from tests.testdb.runs import every_kind, recorded


def capture(tmp_path, frames):
    return written(
        recorded(tmp_path / "a.stmrec", [Traffic.with_device(f, True, "onboard") for f in frames]),
        tmp_path / "a.pcapng",
    )


def ours(decoded):
    """Name, first byte and value of each variable, with the bytes of a text or of data as one."""
    found, last = [], None
    for field in decoded.fields:
        if field.variable.form.endswith("text"):
            piece = bytes([field.raw])
        elif field.variable.form == "hex":
            piece = (f"{field.raw:0{field.bits}b}" if field.name == "DATA" else f"{field.raw:02x}").encode()
        else:
            piece = str(field.value).encode()
        if last == (field.name, field.path):
            found[-1][2] += piece
        else:
            found.append([field.name, 3 + field.start // 8, piece])
        last = field.name, field.path
    return [(name, start, value.decode("utf-8")) for name, start, value in found]


def theirs(packet):
    fields = [(each.get("name").rpartition("."), each) for each in packet.iter("field")]
    variables = [(name, each) for (head, _, name), each in fields if head.startswith("stmbench") and name.isupper()]
    return [(name, int(each.get("pos")), each.get("show")) for name, each in variables if each.get("show")]


def test_a_stock_wireshark_shows_direction_time_and_packet_names(tmp_path):
    run = recorded(tmp_path / "a.stmrec", every_kind())
    path = written(run, tmp_path / "a.pcapng", filter=parse_filter("seq >= 8 and seq <= 9"))
    fields = ("frame.packet_flags_direction", "frame.time_epoch", "frame.comment", "data.data")
    shown = tshark(path, "-T", "fields", *(word for each in fields for word in ("-e", each)))
    request, order = (line.split("\t") for line in shown.splitlines())
    assert (int(request[0], 16), int(order[0], 16)) == (2, 1)
    assert request[2] == "STM 20 -> On-board (STM Control): STM-15 CS, STM-13 CO [#8]"
    assert float(order[1]) == datetime.fromisoformat(run.run.wall_time).timestamp() + 0.03
    assert bytes.fromhex(order[3]) == run[9].body.frame.to_bytes()


def test_the_dissector_reads_every_field_of_every_packet_as_our_decoder_does(tmp_path):
    rng = random.Random(1)
    messages = [random_message(rng, (nid,)) for nid in MESSAGE_PACKETS for _ in range(6)]
    messages += [random_message(rng) for _ in range(60)]
    messages.append(encode_message(20, [(200, {"DATA": "10110"}), (15, {"NID_STMSTATE": "DA"})]))
    frames = [Frame.data(20, 33, each) for each in messages] + [Frame.balise(random_telegram(rng)) for _ in range(60)]
    met = {(each.decoded.telegram, packet.nid) for each in frames for packet in each.decoded.packets}
    assert met >= {(False, nid) for nid in MESSAGE_PACKETS} | {(True, nid) for nid in TELEGRAM_PACKETS if nid}
    shown = tshark(capture(tmp_path, frames), "-T", "pdml", lua=True)
    assert "_ws.lua.error" not in shown
    assert "stmbench.malformed" not in shown
    for frame, packet in zip(frames, ElementTree.fromstring(shown).iter("packet"), strict=True):
        assert theirs(packet) == ours(frame.decoded), frame.decoded


def test_the_dissector_marks_broken_frames_and_never_fails_on_them(tmp_path):
    rng = random.Random(2)
    cut = [Frame.data(20, 33, random_message(rng)[: -rng.randint(1, 3)]) for _ in range(100)]
    noise = [Frame(rng.choice([4, 4, 5, *range(10)]), 20, 33, rng.randbytes(rng.randrange(30))) for _ in range(600)]
    fields = ("-T", "fields", "-e", "stmbench.malformed", "-e", "_ws.lua.error")
    lines = [line.split("\t") for line in tshark(capture(tmp_path, cut + noise), *fields, lua=True).splitlines()]
    assert len(lines) == 700
    assert all(marked for marked, _ in lines[:100])
    assert [line for line in lines if line[1]] == []


def test_wireshark_filters_by_label_and_names_the_sender(tmp_path):
    path = written(recorded(tmp_path / "a.stmrec", every_kind()), tmp_path / "a.pcapng")
    lines = tshark(path, "-Y", 'stmbench.NID_STMSTATEORDER == "FA"', lua=True).splitlines()
    assert len(lines) == 2
    assert lines[0].index("device") < lines[0].index("bench")
    assert lines[0].endswith("DATA, STM 20, STM Control: STM-14")
