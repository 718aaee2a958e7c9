"""Any damage to a capture gives a trace or a plain refusal. STMBENCH_FUZZ=20 makes it 20 times longer."""

import os
import random

import pytest

from core.errors import InputError
from core.layers import fdl
from core.trace.trace import MemoryTrace
from core.views.describe import describe
from drivers.captures.files import examine
from stmbench.logs.importing import Import
from stmbench.session.station import Station
from tests.drivers.captures import forms

ROUNDS = 25 * int(os.environ.get("STMBENCH_FUZZ", "1"))
WORDS = [*(b"\n", b",", b";", b'"', b" ", b":", b"->", b"0x", b"\0", b"\xff" * 4, b"9" * 30, b"e99", "²٣".encode())]


def telegrams():
    for time, frame in forms.start_up():
        part = fdl.decode(frame)
        route = f"{part.source}/{part.source_sap} -> {part.target}/{part.target_sap}"
        yield f"14.03.2026 09:41:{7 + time / 1e6:06.3f} bus A ({route}) len={len(part.data)} {part.data.hex(' ')}\n"


def candump():
    for time, each in forms.link_run()[:15]:
        for part in forms.iso_tp(each.frame.to_bytes())[:20]:
            yield f"({time / 1e6:.6f}) can0 {0x700 if each.by_bench else 0x708:03X}#{part.hex()}\n"


SOUND = {
    "pcap": lambda: forms.pcap(forms.start_up()),
    "pcapng": lambda: forms.pcapng(forms.start_up(2)),
    "tcp": lambda: forms.pcap(forms.tcp_packets(forms.link_pieces()[:20], size=60), 101),
    "raw": lambda: b"".join(frame for _, frame in forms.start_up(0)),
    "raw link": lambda: b"".join(data for _, _, data in forms.link_pieces()[:20]),
    "text": lambda: "".join(telegrams()).encode(),
    "candump": lambda: "".join(candump()).encode(),
    "csv": lambda: (
        b"time,source,sap,hex\n"
        + "".join(f"{n / 8},{who},33,{data.hex()}\n" for n, (who, data) in enumerate(forms.MESSAGES)).encode()
    ),
}


def damaged(data, chance):
    data = bytearray(data)
    for _ in range(chance.choice((1, 2, 8))):
        at, size = chance.randrange(len(data) + 1), chance.choice((0, 1, 1, 4, 30))
        other = chance.randrange(len(data) + 1)
        data[at : at + size] = chance.choice((chance.randbytes(size), chance.choice(WORDS), b"", data[other:][:40]))
    return data[: chance.randrange(len(data) + 1)] if chance.random() < 0.1 else data


@pytest.mark.parametrize("form", SOUND)
def test_damage_gives_an_ordered_trace_or_a_refusal(tmp_path, form):
    sound, path, imported = SOUND[form](), tmp_path / "capture", 0
    for seed in range(ROUNDS):
        path.write_bytes(damaged(sound, random.Random(seed)))
        trace = MemoryTrace()
        try:
            Import([examine(path)]).run(Station(trace))
        except InputError as error:
            assert "capture" in str(error), seed
            continue
        imported += 1
        times = [event.time for event in trace.events()]
        assert times == sorted(times), seed
        assert all(describe(event).text.isprintable() for event in trace.events()), seed
    assert imported > ROUNDS // 3
