import os
import random
import tracemalloc
import zlib

import pytest

from core.signals.catalogue import SIGNALS, read_signal
from core.trace.frames import MAX_FRAME, Frame, FrameError, Hello, Kind
from drivers.framing import Deframer, StreamTransport, encode
from drivers.link import LinkError
from drivers.transport import Damage

ROUNDS = int(200 * float(os.environ.get("STMBENCH_FUZZ") or 1))
ONE, TWO = b"\x04\x14\x21\x14\x06\x0f\x00\xcc\x00", b"\x07\x00\x00"
DAMAGE = "damage"


def read(data, step=None):
    deframer, step = Deframer(), step or len(data)
    return [item for start in range(0, len(data), step) for item in deframer.feed(data[start : start + step])]


def outline(items):
    return [DAMAGE if isinstance(item, Damage) else item for item in items]


def test_the_crc_is_that_of_zlib_high_byte_first_inside_cobs():
    assert zlib.crc32(b"123456789") == 0xCBF43926
    assert encode(b"123456789") == b"\x0e123456789\xcb\xf4\x39\x26\x00"


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        pytest.param(encode(ONE) + encode(TWO), [ONE, TWO], id="two in a read"),
        pytest.param(b"\0\0" + encode(ONE) + b"\0\0\0" + encode(TWO), [ONE, TWO], id="empty frames are no damage"),
        pytest.param(b"boot v1.2\r\n\0" + encode(ONE), [DAMAGE, ONE], id="noise with a delimiter"),
        pytest.param(b"boot v1.2\r\n" + encode(ONE), [DAMAGE, ONE], id="noise directly before a frame"),
        pytest.param(encode(ONE)[:6] + encode(TWO), [DAMAGE, TWO], id="half a frame before a frame"),
        pytest.param(encode(ONE)[:-1] + encode(TWO), [DAMAGE, TWO], id="a lost delimiter"),
        pytest.param(encode(ONE).replace(b"\x21", b"\x20") + encode(TWO), [DAMAGE, TWO], id="wrong CRC"),
        pytest.param(encode(b"\x07\x00") + encode(b"") + encode(TWO), [DAMAGE, DAMAGE, TWO], id="too short"),
        pytest.param(encode(b"\x04" * MAX_FRAME), [b"\x04" * MAX_FRAME], id="longest frame"),
        pytest.param(encode(b"\x04" + bytes(MAX_FRAME)) + encode(TWO), [DAMAGE, TWO], id="one byte too long"),
        pytest.param(encode(b"\x04" * 9000) + encode(TWO), [DAMAGE, DAMAGE, TWO], id="far too long"),
        pytest.param(b"\x55" * 9000 + encode(ONE), [DAMAGE, DAMAGE, ONE], id="long noise directly before a frame"),
    ],
)
def test_the_same_frames_and_damage_however_the_bytes_are_split(data, expected):
    assert outline(read(data)) == expected
    for step in (1, 2, 7, 4096):
        assert read(data, step) == read(data)


def test_endless_bytes_with_no_delimiter_are_reported_at_once_and_not_kept():
    deframer, noise = Deframer(), b"\xa5" * 2**16
    assert outline(deframer.feed(noise)) == [DAMAGE]
    tracemalloc.start()
    try:
        assert not any(deframer.feed(noise) for _ in range(1000))
        assert tracemalloc.get_traced_memory()[1] < 2**18
    finally:
        tracemalloc.stop()
    assert not deframer.within_frame
    assert outline(deframer.feed(b"\0" + encode(ONE))) == [DAMAGE, ONE]


def test_a_frame_whose_write_failed_never_turns_out_whole():
    class Stalling(StreamTransport):
        line, room = b"", len(encode(ONE)) - 1
        read = close = None

        def write(self, data):
            self.line += data[: self.room]
            if len(data) > self.room:
                self.room = 1000
                raise LinkError("full")

    transport = Stalling()
    with pytest.raises(LinkError):
        transport.send(ONE)
    transport.send(TWO)
    assert outline(read(transport.line)) == [DAMAGE, TWO]


def test_fuzz_no_frame_is_invented_and_none_goes_missing_without_damage():
    rng = random.Random(74)
    for _ in range(ROUNDS * 3):
        sent = [bytes([rng.randint(1, 8), index]) + rng.randbytes(rng.choice([1, 9, 300])) for index in range(6)]
        blocks = [bytearray(encode(frame)) for frame in sent]
        spoilt = rng.sample(range(5), rng.randint(0, 3))
        for block in (blocks[index] for index in spoilt):
            at = rng.randrange(1, len(block))
            block[at : at + rng.choice([0, 1, 5, 999])] = rng.randbytes(rng.choice([0, 1, 40]))
        data = b"".join(blocks)
        found = read(data, rng.randint(1, 400))
        good = [item for item in found if isinstance(item, bytes)]
        assert found == read(data)
        assert good == [frame for frame in sent if frame in good]
        assert all(frame in good for index, frame in enumerate(sent) if index not in spoilt)
        assert good == sent or len(found) > len(good)


def test_fuzz_noise_alone_gives_no_frame():
    rng = random.Random(35)
    for _ in range(ROUNDS):
        alphabet = rng.choice([range(256), range(9), (1, 2, 255)])
        assert set(outline(read(bytes(rng.choices(alphabet, k=500)) + b"\1\0"))) == {DAMAGE}


ATOMS = ["null", "true", "0", "-1", "1e999", "NaN", "9" * 400, '""', '"A"', '"\\ud800"', '"NTC 20"', "[]", "{}"]
KEYS = ["mode", "level", "speed", "id", "stms", "nid_stm", "name", "event", "text", "buttons", "moved", "dial", "rect"]


def any_json(rng, depth=0):
    shape = rng.randrange(3 if depth < 3 else 1)
    if not shape:
        return rng.choice(ATOMS)
    parts = [any_json(rng, depth + 1) for _ in range(rng.randrange(4))]
    if shape == 1:
        return f"[{','.join(parts)}]"
    return "{" + ",".join(f'"{rng.choice(KEYS)}":{part}' for part in parts) + "}"


def mutated(rng, text):
    data = bytearray(text.encode())
    if rng.random() < 0.3:
        at = rng.randrange(len(data))
        data[at : at + rng.randrange(3)] = rng.randbytes(rng.randrange(3))
    return bytes(data)


def test_fuzz_a_signal_is_read_or_has_a_problem_and_no_value():
    rng, outcomes = random.Random(58), set()
    for _ in range(ROUNDS * 15):
        text = f'{{"name":"{rng.choice(list(SIGNALS))}","value":{any_json(rng)}}}'
        reading = read_signal(Frame(Kind.SIGNAL, payload=mutated(rng, text)))
        outcomes.add(bool(reading.problem))
        assert not reading.problem or reading.value is None
    assert outcomes == {True, False}


def test_fuzz_a_hello_is_read_or_refused_as_a_frame_error():
    rng, outcomes = random.Random(26), set()
    for _ in range(ROUNDS * 10):
        usual = {"link": "1", "role": '"stm"', "name": '"x"', "signals": '["power"]', "speed": "2", "options": "[]"}
        usual[rng.choice(list(usual))] = any_json(rng)
        text = "{" + ",".join(f'"{key}":{value}' for key, value in usual.items()) + "}"
        try:
            hello = Hello.parse(Frame(Kind.HELLO, payload=mutated(rng, text)))
        except FrameError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            assert hello.speed > 0
            assert all(isinstance(word, str) for word in (hello.name, *hello.signals, *hello.options))
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize("nest", ["[" * 4000, "[" * 2000 + "]" * 2000 + "}", '{"a":' * 800])
def test_deeply_nested_json_is_refused(nest):
    assert "nested deeper" in read_signal(Frame(Kind.SIGNAL, payload=b'{"name":"x","value":' + nest.encode())).problem
